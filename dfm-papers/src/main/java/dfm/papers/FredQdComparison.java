package dfm.papers;

import dfm.api.Estimators;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.Execution;
import dfm.eval.Results;
import dfm.eval.Sample;
import dfm.eval.Table;
import dfm.io.Panels;
import dfm.io.ReadOptions;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One estimator of each family on fev-bench's FRED-QD task, beside some entries of the leaderboard. */
final class FredQdComparison {
    /** The published MASE of the best entry, the best without pretraining, and some well-known ones. */
    static final Map<String, Double> LEADERBOARD = Map.of(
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

    static final String NOTE =
            "On FRED-QD, the families get first differences, of logarithms where the file's codes take them, and their forecasts are mapped back.";

    private static final Set<Transform> LOGARITHMS = Set.of(Transform.LOG, Transform.LOGDIFF, Transform.LOGDIFF2);
    private static final List<String> FAMILIES = List.of("spectral", "spectral-plus", "pca", "em", "periodic", "cva");

    private FredQdComparison() {}

    /** Takes the scores of the estimators that were handed the levels. */
    static Table table(Path file, Map<String, FevTask.Score> onLevels, Execution execution) {
        Transforms codes = Panels.load(List.of(file), ReadOptions.defaults()).transforms();
        Transforms changes = Transforms.byName(FevTask.MACRO.stream()
                .collect(Collectors.toMap(
                        name -> name,
                        name -> LOGARITHMS.contains(codes.of(name)) ? Transform.LOGDIFF : Transform.DIFF)));
        List<String> families = FAMILIES.stream()
                .filter(Estimators.installed()::has)
                .map(name -> name + "(outliers=4)")
                .toList();
        Sample sample = Sample.builder(FevTask.FRED_QD.read(file).levels())
                .transforms(changes)
                .build();
        Results results =
                FevTask.FRED_QD.backtest(sample, families).levels().build().run(execution);
        Map<String, Double> ours = new LinkedHashMap<>();
        families.forEach(
                name -> ours.put(name, FevTask.FRED_QD.score(results, name).mase()));
        onLevels.forEach((name, score) -> ours.put(name, score.mase()));
        List<List<Table.Cell>> rows = Stream.concat(
                        ours.keySet().stream(), LEADERBOARD.keySet().stream().sorted())
                .distinct()
                .sorted(Comparator.comparingDouble(
                        entry -> ours.getOrDefault(entry, LEADERBOARD.getOrDefault(entry, Double.NaN))))
                .map(entry -> List.of(
                        Table.Cell.of(entry),
                        Table.Cell.of(LEADERBOARD.getOrDefault(entry, Double.NaN), 3),
                        Table.Cell.of(ours.getOrDefault(entry, Double.NaN), 3)))
                .toList();
        return new Table(
                "FRED-QD, 51 series in levels, 1 to 8 quarters ahead: MASE",
                List.of("entry", "published", "ours"),
                rows,
                List.of());
    }
}
