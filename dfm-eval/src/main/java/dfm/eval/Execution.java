package dfm.eval;

import dfm.api.InputException;
import dfm.eval.run.Harness;
import dfm.eval.run.LocalRunner;
import dfm.eval.run.RunFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** How a study runs: where, with what, and on how many threads. None of it changes a result. Immutable. */
public final class Execution {
    /** Hears how far a study has come. It is called from one thread at a time. */
    @FunctionalInterface
    public interface Progress {
        /** Reports that {@code done} of {@code total} fits are finished. Each stage of a study starts from 0. */
        void update(int done, int total);
    }

    private final Optional<Path> folder;
    private final boolean overwrite;
    private final int threads;
    private final Duration timeLimit;
    private final Progress progress;

    private Execution(Optional<Path> folder, boolean overwrite, int threads, Duration timeLimit, Progress progress) {
        this.folder = folder;
        this.overwrite = overwrite;
        this.threads = threads;
        this.timeLimit = timeLimit;
        this.progress = progress;
    }

    /** Runs on all processors, with 5 minutes for each fit, and keeps no files. */
    public static Execution defaults() {
        return new Execution(
                Optional.empty(),
                false,
                Runtime.getRuntime().availableProcessors(),
                Duration.ofMinutes(5),
                (done, total) -> {});
    }

    /** Writes the results to a folder. A run that was killed there goes on from its finished fits. */
    public Execution into(Path runFolder) {
        return new Execution(Optional.of(runFolder), overwrite, threads, timeLimit, progress);
    }

    /** Allows another run in that folder to be replaced. */
    public Execution overwriting() {
        return new Execution(folder, true, threads, timeLimit, progress);
    }

    /** Sets the number of fits that run at once. */
    public Execution threads(int count) {
        if (count < 1 || count > 1024) {
            throw new InputException("The number of threads must be from 1 to 1024, not " + count + ".");
        }
        return new Execution(folder, overwrite, count, timeLimit, progress);
    }

    /** Sets the time that one fit may take. An estimator that outlasts it is dropped from the study. */
    public Execution timeLimit(Duration limit) {
        if (limit.isNegative() || limit.isZero()) {
            throw new InputException("The time limit must be above zero.");
        }
        return new Execution(folder, overwrite, threads, limit, progress);
    }

    /** Sets who hears of the progress. */
    public Execution reportingTo(Progress listener) {
        return new Execution(folder, overwrite, threads, timeLimit, listener);
    }

    /** Opens the run folder, and wires a harness to it. */
    Harness open(Catalog catalog, RunFolder.Header header) {
        return Harness.wire(
                catalog,
                new LocalRunner(catalog, threads, timeLimit),
                progress,
                RunFolder.open(folder, overwrite, header));
    }
}
