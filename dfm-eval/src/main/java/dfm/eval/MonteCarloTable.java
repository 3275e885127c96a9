package dfm.eval;

import dfm.api.Warning;
import dfm.eval.Table.Cell;
import dfm.eval.run.Attendance;
import dfm.eval.run.TaskStore;
import dfm.eval.simulation.MonteCarloPlan;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Averages the replications of a Monte Carlo study. */
final class MonteCarloTable {
    private MonteCarloTable() {}

    static Table of(MonteCarloPlan plan, List<List<Cell>> rows) {
        return new Table(
                plan.design() + ", " + plan.replications() + " replications, relative to " + plan.benchmark(),
                List.of(
                        "series",
                        "periods",
                        "estimator",
                        "horizon",
                        "mse",
                        "mse_se",
                        "relative_mse",
                        "relative_se",
                        "factor_r2",
                        "factor_se",
                        Attendance.TIME_COLUMN),
                rows,
                List.of(
                        "mse is that of the standardized series; factor_r2 is the trace R^2 of the true factors; se is a standard error."));
    }

    /** Names the estimator whose relative MSE has the lowest geometric mean over the sizes and horizons. */
    static String finding(Table table, MonteCarloPlan plan) {
        int label = table.header().indexOf("estimator");
        int ratio = table.header().indexOf("relative_mse");
        return table.rows().stream()
                .collect(Collectors.groupingBy(
                        row -> row.get(label).text(),
                        LinkedHashMap::new,
                        Collectors.averagingDouble(
                                row -> Math.log(row.get(ratio).value().orElseThrow()))))
                .entrySet()
                .stream()
                .filter(mean -> !mean.getValue().isNaN())
                .min(Map.Entry.comparingByValue())
                .map(best -> best.getKey().equals(plan.benchmark())
                        ? "No estimator beats " + plan.benchmark() + " over all sizes and horizons."
                        : best.getKey() + " has the lowest error over all sizes and horizons: "
                                + Cell.of(Math.exp(best.getValue()), 3).text() + " times the MSE of " + plan.benchmark()
                                + ".")
                .orElse("No estimator could be compared with " + plan.benchmark() + ".");
    }

    /** Returns the rows of one size, and adds its warnings to a list. */
    static List<List<Cell>> rows(MonteCarloPlan plan, int size, TaskStore store, List<Warning> warnings) {
        Map<String, String> specs = new LinkedHashMap<>();
        plan.estimators().forEach(spec -> specs.put(spec, spec));
        int first = size * plan.replications();
        Attendance attendance = Attendance.of(
                store,
                specs,
                IntStream.range(first, first + plan.replications()).boxed().toList(),
                "replications of " + plan.series(size) + " x " + plan.periods(size),
                index -> "number " + (index - first + 1));
        warnings.addAll(attendance.warnings());
        BiFunction<String, Integer, double[]> column =
                (label, at) -> attendance.specs().containsKey(label)
                        ? attendance.read(store, label, at, 1)[0]
                        : Vectors.of(attendance.indices().size(), r -> Double.NaN);
        List<List<Cell>> rows = new ArrayList<>();
        for (String label : attendance.labels()) {
            double[] recovery = column.apply(label, plan.horizons().size());
            for (int k = 0; k < plan.horizons().size(); k++) {
                double[] own = column.apply(label, k);
                double[] base = column.apply(plan.benchmark(), k);
                double unit = Vectors.mean(base);
                double ratio = Vectors.mean(own) / unit;
                // The delta method: the ratio varies as the mean of these terms does.
                double[] terms = Vectors.of(own.length, r -> (own[r] - ratio * base[r]) / unit);
                rows.add(List.of(
                        Cell.of(plan.series(size), 0),
                        Cell.of(plan.periods(size), 0),
                        Cell.of(label),
                        Cell.of(plan.horizons().get(k), 0),
                        Cell.of(Vectors.mean(own), 3),
                        error(own),
                        Cell.of(ratio, 3),
                        error(terms),
                        Cell.of(Vectors.mean(recovery), 3),
                        error(recovery),
                        Cell.of(1000 * attendance.seconds().getOrDefault(label, Double.NaN), 1)));
            }
        }
        return rows;
    }

    private static Cell error(double[] draws) {
        return Cell.of(Math.sqrt(Vectors.variance(draws) / (draws.length - 1)), 3);
    }
}
