package dfm.kalman;

import dfm.api.Panel;
import dfm.kalman.NowcastProblem.Cell;
import dfm.kalman.NowcastProblem.Conditioned;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Splits the change of a nowcast between two vintages into revisions by series and news by release.
 *
 * <p>Each part is the response to undoing it, with the weights that the model gave the data held fixed. In a linear model the
 * parts add up. Otherwise the new data also moved those weights, and that effect is shared among the parts by their size.
 */
final class Attribution {
    /** A step below this share of a series' standard deviation would show only rounding error. */
    private static final double SMALLEST_STEP = 1e-4;

    private final NowcastProblem problem;
    private final Conditioned older;
    private final Conditioned newer;

    /** The older vintage's cells with the newer one's values. */
    private final Panel revised;

    private final Nowcaster.Expectations afterRevisions;

    Attribution(NowcastProblem problem, Conditioned older, Conditioned newer) {
        this.problem = problem;
        this.older = older;
        this.newer = newer;
        Panel before = older.values();
        revised = before.withValues(
                (t, i) -> isOpen(t, i) ? before.get(t, i) : newer.values().get(t, i));
        afterRevisions = problem.given(revised);
    }

    /** Tells whether the older vintage lacked a value, or had only a part of its month. */
    private boolean isOpen(int row, int series) {
        return Double.isNaN(older.values().get(row, series))
                || older.partErrors()
                        .containsKey(new Cell(row, older.values().series().get(series)));
    }

    News news() {
        double previous = problem.nowcast(older.expected());
        double between = problem.nowcast(afterRevisions);
        List<News.Release> releases = new ArrayList<>();
        for (int t = 0; t < revised.periods(); t++) {
            for (int i = 0; i < revised.seriesCount(); i++) {
                Cell cell = new Cell(t, revised.series().get(i));
                double value = newer.values().get(t, i);
                if (isOpen(t, i)
                        && !Double.isNaN(value)
                        && value != revised.get(t, i)
                        && !problem.isLeftOut(cell.series())) {
                    double actual = newer.expected().mean(t, cell.series());
                    double expected = afterRevisions.mean(t, cell.series());
                    releases.add(new News.Release(
                            cell.series(),
                            problem.label(cell),
                            problem.block(cell.series()),
                            actual,
                            expected,
                            weight(cell, actual, expected)));
                }
            }
        }
        double[] impacts = releases.stream().mapToDouble(News.Release::impact).toArray();
        double[] shared = summingTo(problem.nowcast(newer.expected()) - between, impacts);
        for (int k = 0; k < impacts.length; k++) {
            News.Release own = releases.get(k);
            double weight = impacts[k] == 0 ? own.weight() : own.weight() * shared[k] / impacts[k];
            releases.set(
                    k, new News.Release(own.series(), own.period(), own.block(), own.actual(), own.expected(), weight));
        }
        boolean anyNews = Arrays.stream(impacts).anyMatch(impact -> impact != 0);
        return new News(previous, (anyNews ? between : problem.nowcast(newer.expected())) - previous, releases);
    }

    /** Returns the nowcast's slope between a release and its expectation, or a point nearby if those coincide or are clipped alike. */
    private double weight(Cell cell, double actual, double expected) {
        if (isPublished(newer.values())) {
            return cell.equals(problem.wanted()) ? 1 : 0;
        }
        double spread =
                Math.sqrt(Vectors.variance(Vectors.observed(newer.values().column(cell.series()))));
        for (double other : new double[] {expected, actual - spread, actual + spread}) {
            Nowcaster.Expectations undone = newer.expected().with(cell.set(newer.values(), other));
            double step = actual - undone.mean(cell.row(), cell.series());
            if (Math.abs(step) > SMALLEST_STEP * spread) {
                return (problem.nowcast(newer.expected()) - problem.nowcast(undone)) / step;
            }
        }
        return 0;
    }

    private boolean isPublished(Panel values) {
        return !Double.isNaN(values.get(problem.wanted().row(), problem.wanted().series()));
    }

    /** Splits the total effect of the revisions among the series that have any, the largest first. */
    Map<String, Double> revisions(double total) {
        List<String> changed = revised.series().stream()
                .filter(name ->
                        !Arrays.equals(revised.column(name), older.values().column(name)))
                .toList();
        double[] effects =
                summingTo(total, changed.stream().mapToDouble(this::revision).toArray());
        Map<String, Double> bySeries = new LinkedHashMap<>();
        IntStream.range(0, effects.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.abs(effects[k])))
                .forEach(k -> bySeries.put(changed.get(k), effects[k]));
        return Collections.unmodifiableMap(bySeries);
    }

    private double revision(String series) {
        if (isPublished(revised) && !series.equals(problem.wanted().series())) {
            return 0;
        }
        int column = revised.indexOf(series);
        Panel undone = revised.withValues((t, i) -> (i == column ? older.values() : revised).get(t, i));
        return problem.nowcast(afterRevisions) - problem.nowcast(afterRevisions.with(undone));
    }

    private static double[] summingTo(double total, double[] parts) {
        double size = Arrays.stream(parts).map(Math::abs).sum();
        double rest = total - Vectors.sum(parts);
        return Vectors.of(
                parts.length, k -> parts[k] + rest * (size > 0 ? Math.abs(parts[k]) / size : 1.0 / parts.length));
    }
}
