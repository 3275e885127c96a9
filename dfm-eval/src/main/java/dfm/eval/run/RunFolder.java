package dfm.eval.run;

import dfm.api.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where a study keeps its finished fits while it runs, and its results afterwards. */
public final class RunFolder implements AutoCloseable {
    public static final String KIND = "dfm run";
    public static final String MANIFEST = "run.json";

    private static final String TASKS = "tasks.bin";
    private static final List<String> RESULTS =
            List.of("forecasts.csv", "scores.csv", "summary.csv", "subperiods.csv", "montecarlo.csv", "report.html");

    /**
     * What repeats a run.
     *
     * @param version the release that ran it
     * @param checksum that of the data
     * @param source the command line's arguments that give the data, if it came from there
     * @param settings all that decides the results
     */
    public record Header(String version, String checksum, List<String> source, Map<String, Object> settings) {
        public static Header of(String checksum, List<String> source, Object settings) {
            return new Header(
                    Resources.text(RunFolder.class, "version.txt").strip(), checksum, source, Json.fields(settings));
        }
    }

    private final Optional<Path> folder;
    private final Header header;
    private final FileChannel channel;
    private final TaskStore store;
    private boolean started;

    private RunFolder(Optional<Path> folder, Header header, FileChannel channel, boolean resumes) throws IOException {
        this.folder = folder;
        this.header = header;
        this.channel = channel;
        this.store = new TaskStore(resumes ? channel : channel.truncate(0));
    }

    /**
     * Opens a folder, or a temporary file if there is none. Nothing in it changes before {@link #start()}.
     *
     * @throws InputException if it holds another run that may not be overwritten, or is in use
     */
    public static RunFolder open(Optional<Path> folder, boolean overwrite, Header header) {
        try {
            if (folder.isEmpty()) {
                Path file = Files.createTempFile("dfm-", "-" + TASKS);
                return new RunFolder(
                        folder,
                        header,
                        FileChannel.open(
                                file,
                                StandardOpenOption.READ,
                                StandardOpenOption.WRITE,
                                StandardOpenOption.DELETE_ON_CLOSE),
                        false);
            }
            Path path = folder.get();
            if (Files.exists(path) && !Files.isDirectory(path)) {
                throw new InputException(path + " is a file. Give a folder for the results.");
            }
            boolean resumes = !overwrite && holdsThisRun(path, header);
            FileChannel channel = FileChannel.open(
                    Files.createDirectories(path).resolve(TASKS),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.CREATE);
            if (!lock(channel)) {
                channel.close();
                throw new InputException(path + " is in use by another run. Wait for it, or choose another folder.");
            }
            return new RunFolder(folder, header, channel, resumes);
        } catch (IOException e) {
            throw new InputException(
                    folder.map(Path::toString).orElse("The temporary folder") + " cannot be written (" + e
                            + "). Check its permissions.",
                    e);
        }
    }

    private static boolean lock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private static boolean holdsThisRun(Path path, Header header) {
        String advice = ". Choose another folder, or add --overwrite to replace it.";
        if (!Files.exists(path.resolve(MANIFEST))) {
            RESULTS.stream()
                    .filter(name -> Files.exists(path.resolve(name)))
                    .findFirst()
                    .ifPresent(name -> {
                        throw new InputException(path + " already holds " + name + advice);
                    });
            return false;
        }
        Header stored = Json.read(path.resolve(MANIFEST), KIND, Header.class);
        List<String> changes = new ArrayList<>(Json.differences(stored.settings, header.settings));
        if (!stored.checksum.equals(header.checksum)) {
            changes.add(0, "the data");
        }
        if (!stored.version.equals(header.version)) {
            changes.add("the version of dfm");
        }
        if (!changes.isEmpty()) {
            throw new InputException(
                    path + " holds another run, which differs in " + String.join(", ", changes) + advice);
        }
        return true;
    }

    public TaskStore store() {
        return store;
    }

    public Header header() {
        return header;
    }

    /** Returns the place of a result, unless no files are kept. */
    public Optional<Path> file(String name) {
        return folder.map(path -> path.resolve(name));
    }

    /** Claims the folder for this run, once its estimators are known to take the data. */
    public void start() {
        if (!started) {
            RESULTS.forEach(this::delete);
            file(MANIFEST).ifPresent(file -> Json.write(file, KIND, header, Map.of("finished", false)));
            started = true;
        }
    }

    /** Records the run as finished, with what it found beside its scores. */
    public void finish(Object findings) {
        file(MANIFEST).ifPresent(file -> Json.write(file, KIND, header, Map.of("finished", true), findings));
        started = false;
    }

    private void delete(String name) {
        try {
            if (folder.isPresent()) {
                Files.deleteIfExists(folder.get().resolve(name));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Keeps the finished fits only if the run has started and is not finished. */
    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (!started) {
            delete(TASKS);
        }
    }
}
