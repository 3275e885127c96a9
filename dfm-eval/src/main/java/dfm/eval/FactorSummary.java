package dfm.eval;

import dfm.api.FactorModel;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.eval.Table.Cell;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How much of its data a factor model explains. It is measured on the observed values, so alike for every estimator. */
public final class FactorSummary {
    private static final int STRONGEST = 4;
    private static final int EXTREMES = 5;

    private final FactorModel model;
    private final Panel factors;
    private final List<String> series;
    private final double[] explained;

    /** Factors by series. */
    private final double[][] correlations;

    private FactorSummary(FactorModel model, Panel data) {
        this.model = model;
        this.factors = model.factors();
        Panel common = model.commonComponents();
        this.series = common.series();
        Panel window = data.select(series).last(common.periods());
        double[][] paths = factors.series().stream().map(factors::column).toArray(double[][]::new);
        this.explained = new double[series.size()];
        this.correlations = new double[paths.length][series.size()];
        for (int i = 0; i < explained.length; i++) {
            double[] values = window.column(i);
            double[] fitted = common.column(i);
            double[] errors = Vectors.observed(Vectors.of(values.length, t -> values[t] - fitted[t]));
            double[] seen = Vectors.observed(values);
            double variance = Vectors.variance(seen);
            boolean varies = Arrays.stream(seen).anyMatch(value -> value != seen[0]);
            explained[i] = varies ? 1 - Vectors.dot(errors, errors) / errors.length / variance : Double.NaN;
            for (int k = 0; k < paths.length; k++) {
                correlations[k][i] = varies ? correlation(values, paths[k]) : Double.NaN;
            }
        }
    }

    /** Measures a model on the data that it was fitted to. */
    public static FactorSummary of(FactorModel model, Panel data) {
        return new FactorSummary(model, data);
    }

    /**
     * Returns the share of a series' variance that its common component explains; NaN for a constant series.
     *
     * @throws InputException if the model has no such series
     */
    public double rSquared(String name) {
        if (!series.contains(name)) {
            throw InputException.unknown("series", name, series);
        }
        return explained[series.indexOf(name)];
    }

    /** Returns the mean R^2 of the series that vary. */
    public double varianceExplained() {
        return Vectors.mean(Vectors.observed(explained));
    }

    /** Correlates two series that end in the same period, over the periods that both have. */
    private static double correlation(double[] a, double[] b) {
        int shift = b.length - a.length;
        int[] rows = IntStream.range(Math.max(0, -shift), a.length)
                .filter(t -> !Double.isNaN(a[t] + b[t + shift]))
                .toArray();
        Dense moments = Dense.of(rows.length, 2, (t, k) -> k == 0 ? a[rows[t]] : b[rows[t] + shift])
                .centred()
                .gram();
        return moments.get(0, 1) / Math.sqrt(moments.get(0, 0)) / Math.sqrt(moments.get(1, 1));
    }

    FactorModel model() {
        return model;
    }

    List<String> series() {
        return series;
    }

    /** Says in two sentences how much the factors explain. */
    String finding() {
        int count = factors.seriesCount();
        return String.format(
                        Locale.ROOT,
                        "%s %.0f%% of the variance of %d series, from %s to %s.",
                        count == 1 ? "One factor explains" : count + " factors explain",
                        100 * varianceExplained(),
                        series.size(),
                        factors.timeline().label(0),
                        factors.timeline().label(factors.periods() - 1))
                + ranked(explained).stream()
                        .findFirst()
                        .map(i -> String.format(
                                Locale.ROOT,
                                " The best explained is %s, with %.0f%%.",
                                series.get(i),
                                100 * explained[i]))
                        .orElse("");
    }

    List<String> facts() {
        return List.of(
                "sample: " + factors.timeline() + ", " + factors.periods() + " periods",
                "variance explained: " + Cell.of(varianceExplained(), 3).text());
    }

    /** Returns the positions of the defined values, largest first. */
    private static List<Integer> ranked(double[] values) {
        return IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(values[i]))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values[i]))
                .toList();
    }

    Table factors() {
        List<List<Cell>> rows = new ArrayList<>();
        for (int k = 0; k < correlations.length; k++) {
            double[] row = correlations[k];
            double[] squares = Vectors.of(row.length, i -> row[i] * row[i]);
            rows.add(List.of(
                    Cell.of(factors.series().get(k)),
                    Cell.of(Vectors.mean(Vectors.observed(squares)), 3),
                    Cell.of(ranked(squares).stream()
                            .limit(STRONGEST)
                            .map(i -> series.get(i) + " (" + Cell.of(row[i], 2).text() + ")")
                            .collect(Collectors.joining(", ")))));
        }
        return new Table(
                "Factors",
                List.of("factor", "share", "strongest series (correlation)"),
                rows,
                List.of(
                        "A share is the factor's mean squared correlation with the series. Shares add up only if the factors are uncorrelated."));
    }

    Table fits(boolean all) {
        List<Integer> order = ranked(explained);
        boolean whole = all || order.size() <= 2 * EXTREMES;
        return new Table(
                "R^2 of the common components" + (whole ? "" : ": the highest and lowest of " + order.size()),
                List.of("series", "R^2"),
                IntStream.range(0, order.size())
                        .filter(k -> whole || k < EXTREMES || k >= order.size() - EXTREMES)
                        .mapToObj(order::get)
                        .map(i -> List.of(Cell.of(series.get(i)), Cell.of(explained[i], 3)))
                        .toList(),
                List.of("The median is " + Cell.of(Vectors.median(explained), 3).text()
                        + ", and the mean is the variance explained. Outliers count unclipped."));
    }

    /** Returns the loadings and the R^2 of the first series. */
    Table loadings(int most) {
        Matrix loadings = model.loadings();
        List<List<Cell>> rows = IntStream.range(0, Math.min(most, series.size()))
                .mapToObj(i -> Stream.concat(
                                Stream.of(Cell.of(series.get(i)), Cell.of(explained[i], 3)),
                                Arrays.stream(loadings.row(i)).mapToObj(Cell::of))
                        .toList())
                .toList();
        return new Table(
                "Loadings, in each series' units",
                Stream.concat(Stream.of("series", "R^2"), factors.series().stream())
                        .toList(),
                rows,
                series.size() > most ? List.of("The first " + most + " of " + series.size() + " series. ") : List.of());
    }
}
