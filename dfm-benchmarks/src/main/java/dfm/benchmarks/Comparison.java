package dfm.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Param;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the benchmarks beside the peers, and prints Markdown tables. */
@Command(name = "compare", description = "Times dfm beside its peers. Exits with 1 unless every required ratio is met.")
final class Comparison implements Callable<Integer> {
    private static final List<String> PYTHONS = List.of("python3", "/usr/bin/python3");
    private static final int EM_STEPS = 20;
    private static final int PLAIN_ITERATIONS = 200;

    @Option(
            names = "--numpy",
            paramLabel = "PYTHON",
            description =
                    "The interpreter of the NumPy peer. Default: python3 or /usr/bin/python3, whichever has the newer NumPy.")
    List<String> numpyCandidates = PYTHONS;

    @Option(names = "--statsmodels", paramLabel = "PYTHON", description = "The same for statsmodels.")
    List<String> statsmodelsCandidates = PYTHONS;

    @Option(
            names = "--peer-limit",
            paramLabel = "SECONDS",
            description = "The time that a peer may take for a row. Default: ${DEFAULT-VALUE}.")
    int seconds = 90;

    @Option(names = "--ratios-only", description = "The same as --only peers.")
    boolean ratiosOnly;

    @Option(
            names = "--only",
            paramLabel = "TABLE",
            split = ",",
            description = "Some of the tables: peers, alone, commands, million. The last needs 8 GB.")
    Set<Part> parts = EnumSet.allOf(Part.class);

    @Option(
            names = "--release",
            paramLabel = "LAUNCHER",
            description = "The dfm of an earlier release, whose commands are timed in turn with ours.")
    Optional<Path> release = Optional.empty();

    enum Part {
        PEERS,
        ALONE,
        COMMANDS,
        MILLION
    }

    private final List<Ratio> ratios = new ArrayList<>();

    private interface Peer {
        double milliseconds() throws Child.Failure, IOException;
    }

    @Override
    public Integer call() throws IOException, ReflectiveOperationException, Child.Failure {
        if (!Files.exists(Workloads.fredMd())) {
            System.err.println("error: " + Workloads.fredMd()
                    + " does not exist. Set DFM_SHARED to the folder that holds peers and reference.");
            return 2;
        }
        boolean passed = true;
        for (Part part : ratiosOnly ? EnumSet.of(Part.PEERS) : EnumSet.copyOf(parts)) {
            switch (part) {
                case PEERS -> passed &= besidePeers();
                case ALONE -> withoutPeers().forEach(System.out::println);
                case COMMANDS -> Commands.table(release).forEach(System.out::println);
                case MILLION -> passed &= Scale.million();
            }
            System.out.println();
        }
        return passed ? 0 : 1;
    }

    /** Prints the table of ratios, and tells whether all are met. */
    private boolean besidePeers() throws IOException {
        Duration limit = Duration.ofSeconds(seconds);
        Optional<Python> numpy = Python.newest(numpyCandidates, "numpy", limit);
        Optional<Python> statsmodels = Python.newest(statsmodelsCandidates, "statsmodels", limit);
        spectral("spectral", Size.SMALL, numpy, 5, 10);
        spectral("spectral", Size.MEDIUM, numpy, 4, 15);
        spectral("spectral", Size.LARGE, numpy, 7, 15);
        spectral("lmdfm", Size.MEDIUM, numpy, 3, 10);
        spectral("lmdfm", Size.LARGE, numpy, 8, 15);
        Jmh.Cost white = iteration("white");
        add(
                "`em` iteration, white noise",
                white,
                "statsmodels",
                () -> found(statsmodels).iteration("white", limit),
                30,
                100);
        add(
                "`em` iteration, AR(1) noise",
                iteration("ar1"),
                "statsmodels",
                () -> found(statsmodels).iteration("ar1", limit),
                50,
                100);
        add(
                "`em` iteration, mixed frequencies",
                Jmh.measure(MixedEmBenchmark.class, "iterations", 1 + EM_STEPS)
                        .perStepBeyond(Jmh.measure(MixedEmBenchmark.class, "iterations", 1), EM_STEPS),
                "statsmodels",
                () -> found(statsmodels).mixedIteration(limit),
                30,
                100);
        add(
                "`em` iteration, white noise",
                white,
                "JDemetra+",
                () -> Double.parseDouble(Child.lastLine(Child.java(2048, JDemetra.class), limit)),
                3,
                10);
        add(
                "A backtest on 2 threads",
                Jmh.measure(BacktestBenchmark.class, "threads", 2),
                "dfm on 1",
                () -> Jmh.measure(BacktestBenchmark.class, "threads", 1).milliseconds(),
                1.7,
                1.9);
        add(
                "`spectral-filter` update, 471 series",
                Jmh.measure(UpdateBenchmark.class),
                "`spectral` fit, " + Size.MEDIUM.label(),
                () -> Jmh.measure(SpectralBenchmark.class, "name", "spectral", "size", Size.MEDIUM)
                        .milliseconds(),
                5,
                5);

        System.out.println(System.getProperty("os.name") + " " + System.getProperty("os.arch") + ", "
                + Runtime.getRuntime().availableProcessors() + " processors, Java "
                + Runtime.version().feature()
                + Stream.concat(numpy.stream(), statsmodels.stream())
                        .map(python -> ", " + python.library() + " " + python.version())
                        .collect(Collectors.joining())
                + ".\n\n" + Ratio.HEADER);
        ratios.forEach(ratio -> System.out.println(ratio.row()));
        return ratios.stream().allMatch(Ratio::isMet);
    }

    private static Python found(Optional<Python> python) throws Child.Failure {
        return python.orElseThrow(() -> new Child.Failure("no interpreter has it. See --help"));
    }

    private void spectral(String name, Size size, Optional<Python> numpy, double required, double aim)
            throws IOException {
        add(
                "`" + name + "` fit, " + size.label(),
                Jmh.measure(SpectralBenchmark.class, "name", name, "size", size),
                "NumPy",
                () -> found(numpy).fit(name, size, Duration.ofSeconds(seconds)),
                required,
                aim);
    }

    private static Jmh.Cost iteration(String noise) {
        return Jmh.measure(EmBenchmark.class, "noise", noise, "iterations", 1 + EM_STEPS)
                .perStepBeyond(Jmh.measure(EmBenchmark.class, "noise", noise, "iterations", 1), EM_STEPS);
    }

    private void add(String work, Jmh.Cost ours, String name, Peer peer, double required, double aim)
            throws IOException {
        double theirs = Double.NaN;
        try {
            theirs = peer.milliseconds();
        } catch (Child.Failure e) {
            System.err.println(name + " gave no time: " + e.getMessage());
        }
        Ratio ratio = new Ratio(work, ours, name, theirs, required, aim);
        System.err.println(ratio.row());
        ratios.add(ratio);
    }

    private static String[] specs(Class<? extends Timed> benchmark) throws ReflectiveOperationException {
        return benchmark.getField("spec").getAnnotation(Param.class).value();
    }

    private static List<String> withoutPeers() throws ReflectiveOperationException {
        Map<String, Jmh.Cost> costs = new LinkedHashMap<>();
        for (String backend : List.of("nd4j", "commons-math")) {
            costs.put(
                    "`spectral` fit, " + Size.MEDIUM.label() + ", `--backend " + backend + "`",
                    Jmh.measure(SpectralBenchmark.class, "name", "spectral", "size", Size.MEDIUM, "backend", backend));
        }
        for (String spec : specs(FamilyBenchmark.class)) {
            costs.put("`" + spec + "` fit and 12 steps, 120 x 480", Jmh.measure(FamilyBenchmark.class, "spec", spec));
        }
        costs.put("`bridge` fit and 12 steps, mixed frequencies", Jmh.measure(BridgeBenchmark.class));
        costs.put(
                "`em`, mixed frequencies, " + PLAIN_ITERATIONS + " iterations",
                Jmh.measure(MixedEmBenchmark.class, "iterations", PLAIN_ITERATIONS));
        int fewer = MixedEmBenchmark.acceleratedIterations(PLAIN_ITERATIONS);
        costs.put(
                "The same likelihood with `accelerate=true`, " + fewer + " iterations",
                Jmh.measure(MixedEmBenchmark.class, "iterations", fewer, "accelerate", true));
        for (String spec : specs(ScenarioBenchmark.class)) {
            costs.put(
                    "A scenario of `" + spec + "`, 500 series, 24 steps, 50 given values",
                    Jmh.measure(ScenarioBenchmark.class, "spec", spec));
        }
        costs.put("`ConjugateDft.transform`, 56 series, 13 lags", Jmh.measure(TransformBenchmark.class));
        costs.put("Reading FRED-MD, 1.1 MB", Jmh.measure(ReaderBenchmark.class));
        List<String> lines = new ArrayList<>(List.of("| Work | ms | Allocated, MB |", "| --- | ---: | ---: |"));
        costs.forEach((work, cost) ->
                lines.add(Ratio.row(work, Ratio.number(cost.milliseconds()), Ratio.number(cost.megabytes()))));
        return lines;
    }
}
