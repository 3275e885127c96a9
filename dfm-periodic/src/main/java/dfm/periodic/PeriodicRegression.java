package dfm.periodic;

import dfm.api.InputException;
import dfm.api.Parameters;
import dfm.api.Warning;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Estimates periodic autoregressions in one of the forms of {@link SeasonalDynamics} (step 4), and notes what it had to mend. */
final class PeriodicRegression {
    private static final int MOST_LAGS = 4;
    private static final double LEAST_VARIANCE = 1e-8;
    /** The pull toward all seasons, in rows for each row of the season, where nothing speaks for a difference. */
    private static final double FULL_POOLING = 1e3;
    /** A shrunk fit adds this many average rows to each season's innovation covariance. */
    private static final int PRIOR_ROWS = 10;

    private final SeasonalDynamics form;
    private final int harmonics;
    private final double shrinkage;
    private final int period;
    private final int first;
    private final Set<String> thin = new LinkedHashSet<>();
    private final Set<String> explosive = new LinkedHashSet<>();

    /** Each season's slopes, regressors by targets; the parameters among them; and the degrees of freedom that a season loses. */
    private record Slopes(List<Dense> seasons, int parameters, double used) {}

    PeriodicRegression(SeasonalDynamics form, Parameters settings, int period, int first) {
        this.form = form;
        this.harmonics = Math.min(settings.get(PeriodicSettings.HARMONICS), period / 2);
        this.shrinkage = settings.get(PeriodicSettings.SHRINKAGE);
        this.period = period;
        this.first = first;
    }

    /**
     * Fits rows of centred values, which may have gaps.
     *
     * @param order the number of lags, or nothing to choose it
     * @param name what a warning calls the process
     */
    PeriodicVar fit(Dense values, Optional<Integer> order, String name) {
        int lags = order.orElseGet(() -> order(values));
        if (lags >= values.rows()) {
            throw new InputException("Too few rows: " + lags + " lags need more than the " + values.rows()
                    + " that there are. Give more data, or lower the lags.");
        }
        LaggedRows rows = LaggedRows.of(values, first, period, lags, lags);
        List<Products> seasons = rows.products();
        Products all = Products.sum(seasons);
        boolean few = isThin(seasons, all);
        if (few && (form != SeasonalDynamics.SHRUNK || all.isThin())) {
            thin.add(name);
        }
        Slopes slopes = form == SeasonalDynamics.SHRUNK || (few && !form.isSparse())
                ? shrunk(seasons, all)
                : form.isSparse() ? sparse(rows) : leastSquares(rows, seasons, all);
        List<Dense> innovations = innovations(values, seasons, slopes, few);
        PeriodicVar fitted = new PeriodicVar(
                IntStream.range(0, period)
                        .mapToObj(m ->
                                new VectorAutoregression(slopes.seasons.get(m).transpose(), innovations.get(m)))
                        .toList(),
                slopes.parameters);
        PeriodicVar stable = fitted.stabilized();
        if (!stable.equals(fitted)) {
            explosive.add(name);
        }
        return stable;
    }

    /** Fits each column by itself. */
    List<PeriodicVar> fitEach(Dense values, Optional<Integer> order, List<String> names) {
        return IntStream.range(0, values.columns())
                .mapToObj(i -> fit(values.columnRange(i, i + 1), order, names.get(i)))
                .toList();
    }

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        if (!thin.isEmpty()) {
            warnings.add(Warning.about(
                    "thin-season",
                    "A season has too few rows for plain least squares, so the fit is shrunk for",
                    List.copyOf(thin)));
        }
        if (!explosive.isEmpty()) {
            warnings.add(Warning.about(
                    "explosive", "An explosive root was shrunk to just below 1 in", List.copyOf(explosive)));
        }
        return warnings;
    }

    /** Returns the number of functions of the season that make up a coefficient. */
    private int functions() {
        return form.isConstant() ? 1 : form.isFourier() ? Math.min(period, 2 * harmonics + 1) : period;
    }

    private boolean isThin(List<Products> seasons, Products all) {
        return (form.isConstant() || form.isFourier())
                ? new Products(all.gram(), all.cross(), all.squares(), all.rows() / functions()).isThin()
                : seasons.stream().anyMatch(Products::isThin);
    }

    /** The BIC of Eq. 2.21, by least squares on the rows that the longest order leaves. */
    private int order(Dense values) {
        int width = values.columns();
        int most = (int) Math.min(MOST_LAGS, (values.rows() / (double) functions() - width - MOST_LAGS) / (2 * width));
        if (most <= 1) {
            return 1;
        }
        return 1
                + Vectors.argMin(Vectors.of(most, k -> {
                    LaggedRows rows = LaggedRows.of(values, first, period, k + 1, most);
                    List<Products> seasons = rows.products();
                    Products all = Products.sum(seasons);
                    if (isThin(seasons, all)) {
                        return Double.NaN;
                    }
                    Slopes slopes = leastSquares(rows, seasons, all);
                    List<Products> judged = form.isConstant() ? List.of(all) : seasons;
                    double fit = Vectors.mean(Vectors.of(judged.size(), m -> Cholesky.of(judged.get(m)
                                    .residuals(slopes.seasons.get(m))
                                    .scaled(1 / judged.get(m).rows()))
                            .map(Cholesky::logDeterminant)
                            .orElse(Double.NaN)));
                    return fit + Math.log(all.rows()) / all.rows() * slopes.parameters;
                }));
    }

    /** The functions of Eq. 2.22, seasons by functions, without the sine that is zero. */
    private Dense basis() {
        return Dense.of(period, functions(), (m, j) -> {
            double angle = 2 * Math.PI * Math.floorDiv(j + 1, 2) * (m + 1) / period;
            return j == 0 || j % 2 == 1 ? Math.cos(angle) : Math.sin(angle);
        });
    }

    private Slopes leastSquares(LaggedRows rows, List<Products> seasons, Products all) {
        if (form.isConstant()) {
            return combined(all.leastSquares());
        }
        return form.isFourier()
                ? combined(Products.of(rows.expanded(basis()), rows.now()).leastSquares())
                : separate(seasons.stream().map(Products::leastSquares).toList());
    }

    private Slopes sparse(LaggedRows rows) {
        return form == SeasonalDynamics.SPARSE_PVAR
                ? separate(Arrays.stream(rows.bySeason())
                        .map(own -> AdaptiveLasso.fit(
                                SeasonalWindow.select(rows.past(), own), SeasonalWindow.select(rows.now(), own)))
                        .toList())
                : combined(AdaptiveLasso.fit(rows.expanded(basis()), rows.now()));
    }

    private Slopes separate(List<Dense> seasons) {
        int parameters = seasons.stream().mapToInt(PeriodicRegression::nonzero).sum();
        return new Slopes(
                seasons,
                parameters,
                parameters / (double) (period * seasons.get(0).columns()));
    }

    private Slopes combined(Dense weights) {
        int regressors = weights.rows() / functions();
        Dense sums = basis().times(Dense.wrap(functions(), regressors * weights.columns(), weights.data()));
        return new Slopes(
                IntStream.range(0, period)
                        .mapToObj(m -> Dense.wrap(regressors, weights.columns(), sums.row(m)))
                        .toList(),
                nonzero(weights),
                nonzero(weights) / (double) (period * weights.columns()));
    }

    private static int nonzero(Dense slopes) {
        return (int) Arrays.stream(slopes.data()).filter(value -> value != 0).count();
    }

    /**
     * A ridge regression on all seasons, and then one of each season's departure from it. Both penalize lag k by k^2. The
     * departures are shrunk by 1 / F, where F compares them with their sampling noise, as in James and Stein's rule.
     */
    private Slopes shrunk(List<Products> seasons, Products all) {
        int width = all.cross().columns();
        int regressors = all.gram().rows();
        double crowding = all.isThin() ? regressors / Math.max(1, all.rows()) : 0;
        Dense pooled = Regression.ridge(
                all.gram(), all.cross(), Regression.lagPenalties(width, regressors / width, shrinkage + crowding));
        double pooling = form.isConstant() ? FULL_POOLING : pooling(seasons, all);
        double[] byLag = Regression.lagPenalties(width, regressors / width, 1);
        Dense prior = all.gram()
                .plus(Dense.diagonal(Vectors.of(
                        regressors, j -> (byLag[j] - 1 + shrinkage) * all.gram().get(j, j))))
                .scaled(pooling / period);
        if (pooling == FULL_POOLING) {
            return new Slopes(Collections.nCopies(period, pooled), nonzero(pooled), regressors / (double) period);
        }
        Dense drift = all.cross().minus(all.gram().times(pooled)).scaled(1.0 / period);
        Slopes slopes = separate(seasons.stream()
                .map(m -> pooled.plus(Regression.solve(
                        m.gram().plus(prior),
                        m.cross().minus(m.gram().times(pooled)).minus(drift))))
                .toList());
        return new Slopes(slopes.seasons, slopes.parameters, regressors * (1 + pooling / period) / (1 + pooling));
    }

    /** Returns 1 / (F - 1), for the F statistic of equal slopes in the seasons that have rows enough to tell. */
    private static double pooling(List<Products> seasons, Products all) {
        int regressors = all.gram().rows();
        List<Products> telling =
                seasons.stream().filter(m -> m.rows() > regressors + 1).toList();
        if (telling.size() < 2) {
            return FULL_POOLING;
        }
        Products joint = Products.sum(telling);
        double together = joint.residuals(joint.leastSquares()).trace();
        double apart = telling.stream()
                .mapToDouble(m -> m.squares().trace()
                        - Vectors.dot(m.leastSquares().data(), m.cross().data()))
                .sum();
        double ratio = (together - apart)
                / (regressors * (telling.size() - 1.0))
                / (Math.max(apart, LEAST_VARIANCE) / (joint.rows() - regressors * telling.size()));
        double least = seasons.stream().anyMatch(Products::isThin) ? 0.1 : 0;
        return ratio > 1 + 1 / FULL_POOLING ? Math.max(least, 1 / (ratio - 1)) : FULL_POOLING;
    }

    private List<Dense> innovations(Dense values, List<Products> seasons, Slopes slopes, boolean few) {
        int width = values.columns();
        List<Dense> squares = IntStream.range(0, period)
                .mapToObj(m -> seasons.get(m).residuals(slopes.seasons.get(m)))
                .toList();
        double[] degrees = Vectors.of(
                period, m -> Math.max(seasons.get(m).rows() / 2, seasons.get(m).rows() - slopes.used));
        double total = Vectors.sum(degrees);
        Dense sum = squares.stream().reduce(Dense::plus).orElseThrow();
        // Where the residuals are too few to span the variables, rows of the variables' own variances join them.
        double lacking = Math.max(0, width + 2 - total);
        Dense pooled = (lacking == 0
                        ? sum
                        : sum.plusScaled(lacking, Dense.diagonal(Vectors.of(width, i -> meanSquare(values.column(i))))))
                .scaled(1 / (total + lacking));
        Dense floor = Dense.identity(width).scaled(LEAST_VARIANCE);
        return IntStream.range(0, period)
                .mapToObj(m -> {
                    double added = few || form == SeasonalDynamics.SHRUNK || degrees[m] < width + 2 ? PRIOR_ROWS : 0;
                    return (form.isConstant()
                                    ? pooled
                                    : squares.get(m).plusScaled(added, pooled).scaled(1 / (degrees[m] + added)))
                            .plus(floor);
                })
                .toList();
    }

    private static double meanSquare(double[] values) {
        double[] seen = Vectors.observed(values);
        return Vectors.dot(seen, seen) / Math.max(1, seen.length);
    }
}
