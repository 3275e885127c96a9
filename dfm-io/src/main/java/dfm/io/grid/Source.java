package dfm.io.grid;

import dfm.api.InputException;
import dfm.api.Warning;
import java.io.BufferedInputStream;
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
public final class Source {
    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final int CHUNK = 1 << 16;

    /** The bytes that tell a file's kind and encoding. */
    private static final int SAMPLE = 4096;

    /** A file beyond this size is not held in memory beside its cells. */
    private static final int LARGE = 1 << 24;

    private final String name;

    /** All the bytes, or only the first ones of a large file. */
    private final byte[] bytes;

    private final @Nullable Path large;

    private Source(String name, byte[] bytes) {
        this(name, bytes, null);
    }

    private Source(String name, byte[] bytes, @Nullable Path large) {
        this.name = name;
        this.bytes = bytes;
        this.large = large;
    }

    public String name() {
        return name;
    }

    /** Returns all the bytes, for a format that does not read them in order. */
    public byte[] bytes() {
        try {
            return large == null ? bytes : bytesOf(large);
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    /** Reads as {@link #read} does, but leaves a large file on disk. Its streams must then be closed. */
    public static Source open(Path file, Notes notes) {
        if (file.toString().equals("-")
                || !Files.isRegularFile(file)
                || file.toFile().length() < LARGE) {
            return read(file, notes);
        }
        try (InputStream in = Files.newInputStream(file)) {
            return unpacked(new Source(file.toString(), in.readNBytes(CHUNK), file), notes);
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    /** Returns the refusal of a file whose reading failed. */
    public static InputException unreadable(String name, IOException failure) {
        return new InputException(
                name + " cannot be read: " + reason(failure) + ". Check that it is whole and readable.", failure);
    }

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
            throw unreadable(name, e);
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
            try (InputStream packed = source.stream();
                    InputStream in = new GZIPInputStream(packed, CHUNK)) {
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

    /** Tells whether the first bytes hold a 0, which text of one byte a letter never does. */
    public boolean isBinary() {
        return IntStream.range(0, Math.min(bytes.length, SAMPLE)).anyMatch(k -> bytes[k] == 0);
    }

    /** Returns the bytes as a stream. */
    public InputStream stream() {
        try {
            return large == null ? new ByteArrayInputStream(bytes) : Files.newInputStream(large);
        } catch (IOException e) {
            throw unreadable(name, e);
        }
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
        int sample = Math.min(bytes.length, SAMPLE);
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
        ByteBuffer in = ByteBuffer.allocate(CHUNK);
        CharBuffer out = CharBuffer.allocate(CHUNK);
        long firstError = -1;
        long passed = 0;
        boolean multibyte = false;
        try (InputStream stream = stream()) {
            for (boolean ended = false; !ended; in.compact()) {
                int count = stream.readNBytes(in.array(), in.position(), in.remaining());
                ended = count < in.remaining();
                in.limit(in.position() + count).rewind();
                CoderResult result;
                do {
                    int start = in.position();
                    result = decoder.decode(in, out.clear(), ended);
                    multibyte |= in.position() - start > out.position();
                    if (result.isError()) {
                        firstError = firstError < 0 ? passed + in.position() : firstError;
                        in.position(in.position() + result.length());
                    }
                } while (!result.isUnderflow());
                passed += in.position();
            }
        } catch (IOException e) {
            throw unreadable(name, e);
        }
        if (firstError >= 0 && multibyte) {
            long line = lineAt(firstError);
            throw new InputException(
                    name + ", line " + line
                            + ": this is not UTF-8, though other parts of the file are. Save it in one encoding, or give --encoding.");
        }
        return firstError < 0;
    }

    private long lineAt(long position) {
        try (InputStream in = new BufferedInputStream(stream())) {
            long line = 1;
            for (long k = 0; k < position; k++) {
                line += in.read() == '\n' ? 1 : 0;
            }
            return line;
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }
}
