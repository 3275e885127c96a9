package dfm.eval.run;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.numerics.Backends;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where a study keeps its finished fits while it runs, and its results afterwards. */
public final class RunFolder implements AutoCloseable {
    public static final String KIND = "dfm run";
    public static final String MANIFEST = "run.json";

    /** The kind of the note that a run goes on from an earlier one's fits. */
    public static final String RESUMED = "resumed";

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
            return new Header(Resources.version(), checksum, source, Json.fields(settings));
        }
    }

    private final Optional<Path> folder;
    private final Header header;
    private final FileChannel channel;
    private final TaskStore store;
    private final Set<Warning> warnings;
    private boolean started;

    private RunFolder(
            Optional<Path> folder, Header header, FileChannel channel, boolean resumes, List<Warning> warnings)
            throws IOException {
        this.warnings = new LinkedHashSet<>(warnings);
        this.folder = folder;
        this.header = header;
        this.channel = channel;
        this.store = new TaskStore(resumes ? channel : channel.truncate(0));
        if (store.size() > 0) {
            this.warnings.add(new Warning(
                    RESUMED,
                    "The run in " + folder.orElseThrow() + " is resumed: " + store.size()
                            + " fits were already done."));
        }
    }

    /**
     * Opens a folder, or a temporary file if there is none. Nothing in it changes before {@link #start()}.
     *
     * @param plan the record of the settings
     * @throws InputException if it holds another run that may not be overwritten, or is in use
     */
    public static RunFolder open(Optional<Path> folder, boolean overwrite, Header header, Class<?> plan) {
        try {
            if (folder.isEmpty()) {
                return new RunFolder(folder, header, TaskStore.temporaryFile(), false, List.of());
            }
            Path path = folder.get();
            if (Files.exists(path) && !Files.isDirectory(path)) {
                throw new InputException(path + " is a file. Give a folder for the results.");
            }
            boolean resumes = !overwrite && holdsThisRun(path, header, plan);
            FileChannel channel = FileChannel.open(
                    Files.createDirectories(path).resolve(TASKS),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.CREATE);
            List<Warning> warnings = new ArrayList<>();
            if (!lock(path, channel::tryLock, warnings::add)) {
                channel.close();
                throw new InputException(path + " is in use by another run. Wait for it, or choose another folder.");
            }
            return new RunFolder(folder, header, channel, resumes, warnings);
        } catch (IOException e) {
            throw new InputException(
                    folder.map(Path::toString).orElse("The temporary folder") + " cannot be written (" + e
                            + "). Check its permissions.",
                    e);
        }
    }

    /** Tells whether the folder is ours. Where the file system has no locks, as on some network shares, it is taken to be. */
    static boolean lock(Path path, Callable<@Nullable FileLock> attempt, Consumer<Warning> warnings) {
        try {
            return attempt.call() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (Exception e) {
            warnings.accept(new Warning(
                    "file-system",
                    path + " cannot be locked (" + e.getMessage()
                            + "). Start no second run in it while this one lasts."));
            return true;
        }
    }

    private static boolean holdsThisRun(Path path, Header header, Class<?> plan) {
        String advice = ". Choose another folder, or add Execution.overwriting() to replace it.";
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
        List<String> changes =
                new ArrayList<>(Json.differences(Json.completed(stored.settings, plan), header.settings));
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

    /** Returns whether the run was resumed, and what the file system refused, though the run went on. */
    public List<Warning> warnings() {
        return List.copyOf(warnings);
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
            file(MANIFEST).ifPresent(file -> Json.write(file, warnings::add, KIND, header, progress(false)));
            started = true;
        }
    }

    /** Records the run as finished, with what it found beside its scores. */
    public void finish(Object findings) {
        file(MANIFEST).ifPresent(file -> Json.write(file, warnings::add, KIND, header, progress(true), findings));
        started = false;
    }

    /** The back end is no setting, since back ends agree up to rounding. */
    private record Progress(String backend, boolean finished) {}

    private static Progress progress(boolean finished) {
        return new Progress(Backends.current().name(), finished);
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
