package dfm.eval.run;

import com.google.common.hash.Hashing;
import dfm.api.InputException;
import dfm.api.Warning;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32;

/**
 * The outcomes of finished tasks, appended to one file as they come. Their numbers stay on disk.
 *
 * <p>A record holds the lengths of its note and of its numbers, their checksum, the note and the numbers. A record that
 * a kill has cut short is dropped when the file is opened, with all after it.
 */
public final class TaskStore {
    private static final int PREFIX = 3 * Integer.BYTES;
    private static final int LONGEST_TEXT = 2000;

    private record Entry(Outcome.Note note, long position) {}

    private final FileChannel file;
    private final Map<Task, Entry> entries = new ConcurrentHashMap<>();
    private final Map<List<Warning>, List<Warning>> sharedWarnings = new HashMap<>();
    private final Map<String, String> hashes = new ConcurrentHashMap<>();
    private long end;

    TaskStore(FileChannel file) throws IOException {
        this.file = file;
        boolean intact = true;
        while (intact && end + PREFIX <= file.size()) {
            intact = readRecord();
        }
        file.truncate(end);
    }

    /** Opens a file that is gone once it is closed. */
    public static FileChannel temporaryFile() throws IOException {
        return FileChannel.open(
                Files.createTempFile("dfm-", ".bin"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** A record holds 65,535 bytes of a spec at most, so a long one is stored as its hash. */
    private Task key(Task task) {
        return task.spec().length() <= LONGEST_TEXT
                ? task
                : new Task(
                        hashes.computeIfAbsent(
                                task.spec(), spec -> "#" + Hashing.sha256().hashString(spec, StandardCharsets.UTF_8)),
                        task.index());
    }

    private boolean readRecord() throws IOException {
        ByteBuffer prefix = read(end, PREFIX);
        int noteLength = prefix.getInt();
        int valuesLength = prefix.getInt();
        long length = (long) noteLength + valuesLength;
        if (noteLength <= 0 || valuesLength < 0 || length > Math.min(Integer.MAX_VALUE, file.size() - end - PREFIX)) {
            return false;
        }
        byte[] body = read(end + PREFIX, (int) length).array();
        if (checksum(body, 0) != prefix.getInt()) {
            return false;
        }
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(body));
        Task task = new Task(in.readUTF(), in.readInt());
        Outcome.Status status = Outcome.Status.valueOf(in.readUTF());
        String reason = in.readUTF();
        double seconds = in.readDouble();
        List<Warning> warnings = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) {
            warnings.add(new Warning(in.readUTF(), in.readUTF()));
        }
        if (status != Outcome.Status.TIMED_OUT) {
            entries.put(
                    task,
                    new Entry(new Outcome.Note(status, reason, seconds, shared(warnings)), end + PREFIX + noteLength));
        }
        end += PREFIX + length;
        return true;
    }

    private List<Warning> shared(List<Warning> warnings) {
        return sharedWarnings.computeIfAbsent(warnings, List::copyOf);
    }

    private static int checksum(byte[] bytes, int from) {
        CRC32 crc = new CRC32();
        crc.update(bytes, from, bytes.length - from);
        return (int) crc.getValue();
    }

    private static String cut(String text) {
        return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
    }

    synchronized void put(Task task, Outcome outcome) {
        Outcome.Note given = outcome.note();
        Outcome.Note note = new Outcome.Note(
                given.status(),
                cut(given.reason()),
                given.seconds(),
                shared(given.warnings().stream()
                        .map(warning -> new Warning(cut(warning.kind()), cut(warning.message())))
                        .toList()));
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            DataOutputStream out = new DataOutputStream(bytes);
            out.writeUTF(key(task).spec());
            out.writeInt(task.index());
            out.writeUTF(note.status().name());
            out.writeUTF(note.reason());
            out.writeDouble(note.seconds());
            out.writeInt(note.warnings().size());
            for (Warning warning : note.warnings()) {
                out.writeUTF(warning.kind());
                out.writeUTF(warning.message());
            }
            int valuesLength = Double.BYTES * outcome.values().length;
            ByteBuffer record = ByteBuffer.allocate(PREFIX + bytes.size() + valuesLength);
            record.putInt(bytes.size())
                    .putInt(valuesLength)
                    .putInt(0)
                    .put(bytes.toByteArray())
                    .asDoubleBuffer()
                    .put(outcome.values());
            record.putInt(2 * Integer.BYTES, checksum(record.array(), PREFIX)).clear();
            while (record.hasRemaining()) {
                file.write(record, end + record.position());
            }
            entries.put(key(task), new Entry(note, end + PREFIX + bytes.size()));
            end += record.capacity();
        } catch (IOException e) {
            throw new InputException(
                    "The finished fits cannot be written (" + e.getMessage() + "). Check the free space.", e);
        }
    }

    int size() {
        return entries.size();
    }

    boolean has(Task task) {
        return entries.containsKey(key(task));
    }

    public Outcome.Note note(Task task) {
        return Objects.requireNonNull(entries.get(key(task))).note();
    }

    /** Reads some of a finished task's numbers. */
    public double[] values(Task task, int from, int count) {
        double[] values = new double[count];
        try {
            read(
                            Objects.requireNonNull(entries.get(key(task))).position() + (long) Double.BYTES * from,
                            Double.BYTES * count)
                    .asDoubleBuffer()
                    .get(values);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return values;
    }

    private ByteBuffer read(long position, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(length);
        while (buffer.hasRemaining()) {
            if (file.read(buffer, position + buffer.position()) < 0) {
                throw new java.io.EOFException("The file of finished fits ends early.");
            }
        }
        return buffer.flip();
    }
}
