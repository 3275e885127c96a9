package dfm.papers;

import dfm.api.Estimators;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.Backtest;
import dfm.eval.Execution;
import dfm.eval.Results;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import dfm.io.Panels;
import dfm.io.ReadOptions;
import dfm.numerics.Vectors;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The task fred_qd_2025/macro of the public leaderboard fev-bench (AutoGluon), with our estimators beside its entries. */
final class FevBenchTable implements PublishedTable {
    private static final List<String> SERIES = List.of(
            "INDPRO",
            "IPFINAL",
            "IPCONGD",
            "IPDCONGD",
            "IPNCONGD",
            "IPBUSEQ",
            "IPMAT",
            "IPDMAT",
            "IPNMAT",
            "IPMANSICS",
            "CUMFNS",
            "UNRATE",
            "UEMPMEAN",
            "UEMPLT5",
            "UEMP5TO14",
            "UEMP15T26",
            "UEMP27OV",
            "PAYEMS",
            "USGOOD",
            "USCONS",
            "MANEMP",
            "DMANEMP",
            "NDMANEMP",
            "SRVPRD",
            "USTPU",
            "USTRADE",
            "USFIRE",
            "USGOVT",
            "AWHMAN",
            "HOUST",
            "PERMIT",
            "BUSINVx",
            "M2REAL",
            "TOTRESNS",
            "NONBORRES",
            "S&P 500",
            "FEDFUNDS",
            "TB3MS",
            "TB6MS",
            "GS1",
            "GS5",
            "GS10",
            "AAA",
            "BAA",
            "EXUSUKx",
            "PPICMM",
            "CPIAUCSL",
            "CPIMEDSL",
            "UMCSENTx",
            "INVEST",
            "VIXCLSx");
    private static final int ORIGINS = 20;
    private static final int STEPS = 8;
    private static final double TOLERANCE = 0.002;

    /** The published MASE of the best entry, the best without pretraining, and some well-known ones. */
    private static final Map<String, Double> LEADERBOARD = Map.of(
            "Toto-2.0-22m (pretrained)",
            4.030,
            "Statistical ensemble",
            4.229,
            "Chronos-2 (pretrained)",
            4.235,
            "drift",
            4.374,
            "AutoARIMA",
            4.484,
            "naive",
            4.912);

    private static final Set<Transform> LOGARITHMS = Set.of(Transform.LOG, Transform.LOGDIFF, Transform.LOGDIFF2);
    private static final List<String> ON_LEVELS = List.of("auto", "drift", "naive");
    private static final List<String> FAMILIES = List.of("spectral", "spectral-plus", "pca", "em", "periodic", "cva");

    @Override
    public String name() {
        return "fev-bench";
    }

    @Override
    public String summary() {
        return "The FRED-QD task of the fev-bench leaderboard. --data is the FRED-QD vintage that ends in 2025-Q2.";
    }

    @Override
    public Reproduction run(Request request) {
        Path file = request.requireData("the FRED-QD file that ends in 2025-Q2");
        Panel levels = read(file);
        Backtest direct = task(levels, ON_LEVELS).build();
        Transforms codes = Panels.load(List.of(file), ReadOptions.defaults()).transforms();
        Transforms transforms = Transforms.byName(SERIES.stream()
                .collect(Collectors.toMap(
                        name -> name,
                        name -> LOGARITHMS.contains(codes.of(name)) ? Transform.LOGDIFF : Transform.DIFF)));
        List<String> families = FAMILIES.stream()
                .filter(Estimators.installed()::has)
                .map(name -> name + "(outliers=4)")
                .toList();
        Execution execution = Execution.defaults().threads(request.threads());
        Map<String, Double> ours = scores(
                task(transforms.apply(levels), families)
                        .levels(levels, transforms)
                        .build()
                        .run(execution),
                families);
        ours.putAll(scores(direct.run(execution), ON_LEVELS));

        List<List<Cell>> rows = Stream.concat(
                        ours.keySet().stream(), LEADERBOARD.keySet().stream().sorted())
                .distinct()
                .sorted(Comparator.comparingDouble(
                        entry -> ours.getOrDefault(entry, LEADERBOARD.getOrDefault(entry, Double.NaN))))
                .map(entry -> List.of(
                        Cell.of(entry),
                        Cell.of(LEADERBOARD.getOrDefault(entry, Double.NaN), 3),
                        Cell.of(ours.getOrDefault(entry, Double.NaN), 3)))
                .toList();
        return new Reproduction(
                List.of(new Table(
                        "FRED-QD, 51 series in levels, 1 to 8 quarters ahead: MASE",
                        List.of("entry", "published", "ours"),
                        rows,
                        List.of())),
                List.of(
                        "There are 20 origins, 8 quarters apart, with an expanding window, in pseudo real time.",
                        "auto, drift and naive get the levels. The others get first differences, of logarithms where the file's codes take them, and their forecasts are mapped back.",
                        "naive and drift check the harness: the tolerance is " + TOLERANCE + "."),
                Stream.of("naive", "drift")
                        .allMatch(name -> Math.abs(ours.getOrDefault(name, Double.NaN)
                                        - LEADERBOARD.getOrDefault(name, Double.NaN))
                                <= TOLERANCE));
    }

    static Backtest.Builder task(Panel panel, List<String> estimators) {
        return Backtest.builder(panel)
                .estimators(estimators.toArray(String[]::new))
                .relativeTo("naive")
                .expanding()
                .test(ORIGINS)
                .step(STEPS)
                .horizons(IntStream.rangeClosed(1, STEPS).toArray());
    }

    /** An estimator that failed anywhere would change the origins of all, so then none has a score. */
    static Map<String, Double> scores(Results results, List<String> estimators) {
        Map<String, Double> scores = new LinkedHashMap<>();
        for (String name : estimators) {
            boolean whole = results.ranking().contains(name) && results.score(name, 1, "origins") == ORIGINS;
            scores.put(
                    name,
                    whole
                            ? Vectors.mean(Vectors.of(STEPS, step -> results.score(name, step + 1, "mase")))
                            : Double.NaN);
        }
        return scores;
    }

    static Panel read(Path file) {
        Panel all = Panels.load(List.of(file), ReadOptions.defaults()).levels();
        if (all.timeline().frequency() != Frequency.QUARTERLY
                || all.between("1959-Q1", "2025-Q2").periods() != 266
                || !all.series().containsAll(SERIES)) {
            throw new InputException(file + ": the task needs a FRED-QD file from 1959-Q1 to 2025-Q2.");
        }
        return all.between("1959-Q1", "2025-Q2").select(SERIES);
    }
}
