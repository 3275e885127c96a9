package dfm.eval;

import dfm.api.Estimator;
import dfm.api.InputException;
import dfm.eval.run.Cluster;
import dfm.eval.run.Harness;
import dfm.eval.run.LocalRunner;
import dfm.eval.run.RunFolder;
import dfm.eval.run.TaskRunner;
import dfm.eval.structural.FactorBootstrap;
import dfm.eval.structural.FactorSystemView;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** How a study runs: where, with what, and on how many threads. None of it changes a result. Immutable. */
public final class Execution {
    /** Hears how far a study has come. It is called from one thread at a time. */
    @FunctionalInterface
    public interface Progress {
        /** Reports that {@code done} of {@code total} fits are finished. Each stage of a study starts from 0. */
        void update(int done, int total);
    }

    /** Makes a catalog on another machine, to which it is serialized. */
    @FunctionalInterface
    public interface CatalogLoader extends Serializable {
        /** Returns the catalog, given that machine's copies of the plug-ins: one folder of jars for each. */
        Catalog load(List<Path> plugins);
    }

    private final Optional<Path> folder;
    private final boolean overwrite;
    private final int threads;
    private final Duration timeLimit;
    private final Progress progress;
    private final Optional<Cluster.Request> cluster;

    private Execution(
            Optional<Path> folder,
            boolean overwrite,
            int threads,
            Duration timeLimit,
            Progress progress,
            Optional<Cluster.Request> cluster) {
        this.folder = folder;
        this.overwrite = overwrite;
        this.threads = threads;
        this.timeLimit = timeLimit;
        this.progress = progress;
        this.cluster = cluster;
    }

    /** Runs on all processors, with 5 minutes for each fit, and keeps no files. */
    public static Execution defaults() {
        return new Execution(
                Optional.empty(),
                false,
                Runtime.getRuntime().availableProcessors(),
                Duration.ofMinutes(5),
                (done, total) -> {},
                Optional.empty());
    }

    /** Writes the results to a folder. A run that was killed there goes on from its finished fits. */
    public Execution into(Path runFolder) {
        return new Execution(Optional.of(runFolder), overwrite, threads, timeLimit, progress, cluster);
    }

    /** Returns the folder for the results, if there is one. */
    public Optional<Path> folder() {
        return folder;
    }

    /** Allows another run in that folder to be replaced. */
    public Execution overwriting() {
        return new Execution(folder, true, threads, timeLimit, progress, cluster);
    }

    /** Sets the number of fits that run at once. */
    public Execution threads(int count) {
        if (count < 1 || count > 1024) {
            throw new InputException("The number of threads must be from 1 to 1024, not " + count + ".");
        }
        return new Execution(folder, overwrite, count, timeLimit, progress, cluster);
    }

    /** Sets the time that one fit may take. An estimator that outlasts it is dropped from the study. */
    public Execution timeLimit(Duration limit) {
        if (limit.isNegative() || limit.isZero()) {
            throw new InputException("The time limit must be above zero.");
        }
        return new Execution(folder, overwrite, threads, limit, progress, cluster);
    }

    /** Sets who hears of the progress. */
    public Execution reportingTo(Progress listener) {
        return new Execution(folder, overwrite, threads, timeLimit, listener, cluster);
    }

    /**
     * Runs the fits on Apache Spark, with the installed estimators and designs. It needs dfm-spark on the class path.
     * Spark decides how many fits run at once.
     *
     * @param master a master URL, such as {@code local[2]} or {@code spark://host:7077}
     */
    public Execution onSpark(String master) {
        return onSpark(master, List.of(), plugins -> Catalog.installed());
    }

    /** Does the same with plug-ins: jars or folders that are copied to each executor, and handed to the loader there. */
    public Execution onSpark(String master, List<Path> plugins, CatalogLoader loader) {
        return new Execution(
                folder,
                overwrite,
                threads,
                timeLimit,
                progress,
                Optional.of(new Cluster.Request(master, List.copyOf(plugins), copies -> loader.load(copies)
                        .toolkit(Map.of()))));
    }

    /** Runs a bootstrap on this machine's threads. */
    <T> List<T> resample(FactorSystemView system, int draws, long seed, Function<FactorBootstrap.Draw, T> statistic) {
        if (draws < 20 || draws > 100_000) {
            throw new InputException("A bootstrap takes from 20 to 100000 draws, not " + draws + ".");
        }
        progress.update(0, draws);
        return new FactorBootstrap(system).run(draws, seed, threads, done -> progress.update(done, draws), statistic);
    }

    /** Refuses a cluster for an estimator that exists only as an object in this program. */
    void requireLocal(String estimator) {
        if (cluster.isPresent()) {
            throw new InputException(
                    "\"" + estimator
                            + "\" is an object of this program, so Spark cannot make it. Offer it through an EstimatorProvider, and name it by its spec.");
        }
    }

    /** Opens the run folder, and wires a harness to it. A cluster that is out of reach leaves the folder as it is. */
    Harness open(Catalog catalog, Map<String, Estimator> named, String checksum, List<String> source, Record plan) {
        TaskRunner runner = cluster.map(request -> Cluster.installed().connect(request, timeLimit))
                .orElseGet(() -> new LocalRunner(catalog.toolkit(named), threads, timeLimit));
        try {
            return Harness.wire(
                    catalog.metrics(),
                    runner,
                    progress::update,
                    RunFolder.open(folder, overwrite, RunFolder.Header.of(checksum, source, plan), plan.getClass()));
        } catch (RuntimeException e) {
            runner.close();
            throw e;
        }
    }
}
