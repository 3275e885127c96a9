package dfm.io.grid;

import dfm.api.InputException;
import dfm.api.Warning;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The unpacked bytes of a file or of standard input, with the name that messages use. */
public record Source(String name, byte[] bytes) {
    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final int CHUNK = 1 << 16;

    /** Reads a file, or standard input for {@code -}. */
    public static Source read(Path file, Notes notes) {
        boolean piped = file.toString().equals("-");
        String name = piped ? "standard input" : file.toString();
        if (!piped && Files.isDirectory(file)) {
            throw new InputException(name + " is a folder. Give the files in it.");
        }
        try {
            return unpacked(new Source(name, piped ? drain(name, System.in) : bytesOf(file)), notes);
        } catch (NoSuchFileException e) {
            throw new InputException(name + " does not exist. Check the name and the folder.", e);
        } catch (IOException e) {
            throw new InputException(
                    name + " cannot be read: " + reason(e) + ". Check that it is whole and readable.", e);
        }
    }

    /** Reads a member of an archive. */
    public static Source read(String name, InputStream in, Notes notes) throws IOException {
        return unpacked(new Source(name, drain(name, in)), notes);
    }

    private static Source unpacked(Source stored, Notes notes) throws IOException {
        Source source = stored;
        if (source.startsWith(0x1f, 0x8b)) {
            notes.decide("packing: gzip");
            try (InputStream in = new GZIPInputStream(source.stream(), CHUNK)) {
                source = new Source(stored.name, drain(stored.name, in));
            }
        }
        if (source.bytes.length == 0) {
            throw new InputException(stored.name + " is empty. Give a file that holds data.");
        }
        return source;
    }

    private static byte[] bytesOf(Path file) throws IOException {
        if (Files.isRegularFile(file)) {
            Limits.requireBytes(file.toString(), Files.size(file));
            requireHeap(file.toString(), Files.size(file));
            return Files.readAllBytes(file);
        }
        try (InputStream in = Files.newInputStream(file)) {
            return drain(file.toString(), in);
        }
    }

    private static byte[] drain(String name, InputStream in) throws IOException {
        List<byte[]> chunks = new ArrayList<>();
        int size = 0;
        for (byte[] chunk = in.readNBytes(CHUNK); chunk.length > 0; chunk = in.readNBytes(CHUNK)) {
            size += chunk.length;
            Limits.requireBytes(name, size);
            requireHeap(name, size);
            chunks.add(chunk);
        }
        ByteBuffer all = ByteBuffer.allocate(size);
        chunks.forEach(all::put);
        return all.array();
    }

    /** The bytes and the cells made from them are held together, so a file of half the heap cannot fit. */
    private static void requireHeap(String name, long bytes) {
        if (2 * bytes > Runtime.getRuntime().maxMemory()) {
            throw tooLarge(name);
        }
    }

    /** Runs a reader, and turns a lack of memory into a refusal. */
    public static <T> T withinHeap(String name, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (OutOfMemoryError e) {
            throw tooLarge(name);
        }
    }

    /** Returns the refusal of a file that does not fit into memory. */
    public static InputException tooLarge(String name) {
        return new InputException(
                name + " is too large for the " + (Runtime.getRuntime().maxMemory() >> 20)
                        + " MB that Java may use. Allow more, as in JAVA_OPTS=-Xmx4g, or use a smaller file.");
    }

    /** Says in plain words why reading or writing failed. */
    public static String reason(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "permission is denied";
        } else if (failure instanceof FileAlreadyExistsException inTheWay) {
            return inTheWay.getFile() + " is not a folder";
        }
        String reason = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        return reason == null ? "the system gives no reason" : reason;
    }

    /** Tells whether the file starts with the given bytes. */
    public boolean startsWith(int... magic) {
        return bytes.length >= magic.length
                && IntStream.range(0, magic.length).allMatch(k -> (bytes[k] & 0xff) == magic[k]);
    }

    /** Returns the bytes as a stream. */
    public InputStream stream() {
        return new ByteArrayInputStream(bytes);
    }

    /** Returns the text without its byte order mark. */
    public BufferedReader text(Charset charset) throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(stream(), charset), CHUNK);
        do {
            reader.mark(1);
        } while (reader.read() == '\uFEFF');
        reader.reset();
        return reader;
    }

    /** Returns the given encoding, or else the one that the bytes show. */
    public Charset charset(@Nullable Charset given, Notes notes) {
        Charset charset = given != null ? given : detect();
        notes.decide("encoding: " + charset.name());
        if (given == null && charset.equals(WINDOWS)) {
            notes.warn(new Warning(
                    "encoding",
                    name + " is not UTF-8, and is read as windows-1252. If names look wrong, give --encoding."));
        }
        return charset;
    }

    private Charset detect() {
        int sample = Math.min(bytes.length, 4096);
        int[] zeros = new int[2];
        for (int k = 0; k < sample; k++) {
            zeros[k % 2] += bytes[k] == 0 ? 1 : 0;
        }
        if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        } else if (startsWith(0xff, 0xfe) || (4 * zeros[1] > sample && 10 * zeros[0] < zeros[1])) {
            return StandardCharsets.UTF_16LE;
        } else if (startsWith(0xfe, 0xff) || (4 * zeros[0] > sample && 10 * zeros[1] < zeros[0])) {
            return StandardCharsets.UTF_16BE;
        } else if (zeros[0] + zeros[1] > 0) {
            throw new InputException(name + " is not text, a workbook or Parquet. Save it as CSV, .xlsx or Parquet.");
        }
        return isUtf8() ? StandardCharsets.UTF_8 : WINDOWS;
    }

    /** Text with some valid UTF-8 beyond ASCII and some invalid bytes would be garbled under either reading. */
    private boolean isUtf8() {
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(CHUNK);
        int firstError = -1;
        boolean multibyte = false;
        while (in.hasRemaining()) {
            int start = in.position();
            CoderResult result = decoder.decode(in, out.clear(), true);
            multibyte |= in.position() - start > out.position();
            if (result.isError()) {
                firstError = firstError < 0 ? in.position() : firstError;
                in.position(in.position() + result.length());
            }
        }
        if (firstError >= 0 && multibyte) {
            long line = 1
                    + IntStream.range(0, firstError)
                            .filter(k -> bytes[k] == '\n')
                            .count();
            throw new InputException(
                    name + ", line " + line
                            + ": this is not UTF-8, though other parts of the file are. Save it in one encoding, or give --encoding.");
        }
        return firstError < 0;
    }
}
