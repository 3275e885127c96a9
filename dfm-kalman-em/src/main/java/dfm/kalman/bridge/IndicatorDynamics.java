package dfm.kalman.bridge;

import dfm.api.Panel;
import dfm.core.data.Components;
import dfm.core.data.GapFiller;
import dfm.core.data.Outliers;
import dfm.core.data.Scaling;
import dfm.core.model.OwnAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How the standardized indicators move: each on its own lags and on lagged principal components, with correlated shocks.
 *
 * @param bounds those within which values count as ordinary
 * @param directions indicators by factors of unit variance
 * @param slopes indicators by regressors: the own lags, the last factors, and the mean of the two before
 * @param deviations the standard deviation of each indicator's shock
 * @param correlations the leading eigenvectors of the shocks' shrunk correlations, each times the root of its eigenvalue
 */
record IndicatorDynamics(
        Outliers bounds, Scaling scaling, Dense directions, Dense slopes, double[] deviations, Dense correlations) {
    static final int LAGS = 6;

    /** Three interquartile ranges are four standard deviations. */
    private static final double RANGES = 3;

    private static final int FACTORS = 6;

    /** The shocks share this many components, which bounds the cost of a wide panel. */
    private static final int SHOCKS = 30;

    /** Minnesota penalties: prior standard deviations of 0.7 / lag for own lags, and 0.13 and 0.09 for the factors. */
    private static final double OWN_PENALTY = 2;

    private static final double FACTOR_PENALTY = 60;

    /** Keeps the correlations regular when series repeat each other. */
    static final double LEAST_NOISE = 1e-4;

    static IndicatorDynamics fit(Panel indicators) {
        Outliers bounds = Outliers.of(indicators, RANGES);
        Panel clipped = bounds.clip(indicators);
        Scaling scaling = Scaling.of(clipped);
        Dense observed = scaling.standardize(clipped);
        int n = observed.columns();
        if (n == 0) {
            return new IndicatorDynamics(
                    bounds, scaling, new Dense(0, 0), new Dense(0, 0), new double[0], new Dense(0, 0));
        }
        Dense z = GapFiller.withZeros(observed);
        Components components = Components.of(z, Math.min(FACTORS, Math.min(n, z.rows() - 1)));
        Dense directions = components
                .directions()
                .scaledColumns(Arrays.stream(components.variances())
                        .map(variance -> variance > LEAST_NOISE ? 1 / Math.sqrt(variance) : 0)
                        .toArray());
        Dense factors = z.times(directions);
        int k = factors.columns();
        double[] penalties = Vectors.of(
                LAGS + 2 * k,
                j -> j < LAGS ? OWN_PENALTY * (j + 1) * (j + 1) : j < LAGS + k ? FACTOR_PENALTY : 2 * FACTOR_PENALTY);
        Dense slopes = new Dense(n, penalties.length);
        Dense shocks = new Dense(z.rows(), n);
        double[] deviations = new double[n];
        for (int series = 0; series < n; series++) {
            int i = series;
            int[] rows = IntStream.range(LAGS, z.rows())
                    .filter(t -> !Double.isNaN(observed.get(t, i)))
                    .toArray();
            Dense x = Dense.of(rows.length, penalties.length, (r, j) -> regressor(z, factors, rows[r], i, j));
            double[] y = Vectors.of(rows.length, r -> z.get(rows[r], i));
            double[] own = Regression.solve(x.gram().plus(Dense.diagonal(penalties)), x.transposeTimes(y));
            slopes.put(i, 0, Dense.ofRows(own));
            Vectors.addScaled(y, -1, x.times(own));
            // One period of the series' whole variance keeps a short series from seeming certain.
            deviations[i] = Math.sqrt((1 + Vectors.dot(y, y)) / (1 + Math.max(0, rows.length - LAGS)));
            IntStream.range(0, rows.length).forEach(r -> shocks.set(rows[r], i, y[r]));
        }
        return new IndicatorDynamics(bounds, scaling, directions, slopes, deviations, correlations(shocks));
    }

    /** Returns regressor j of an indicator in row t. */
    static double regressor(Dense values, Dense factors, int t, int i, int j) {
        int k = j - LAGS;
        int count = factors.columns();
        return k < 0
                ? values.get(t - 1 - j, i)
                : k < count
                        ? factors.get(t - 1, k)
                        : (factors.get(t - 2, k - count) + factors.get(t - 3, k - count)) / 2;
    }

    /** Shrinks the correlations by the share of their squares that chance explains (Schafer and Strimmer, 2005). */
    private static Dense correlations(Dense shocks) {
        int n = shocks.columns();
        Dense unit = shocks.unitColumns();
        Dense products = n <= shocks.rows() ? unit.gram() : unit.rowGram();
        double found = Vectors.dot(products.data(), products.data()) - products.trace();
        double chance = n * (n - 1.0) / shocks.rows();
        double shrinkage = found > chance ? Math.max(LEAST_NOISE, chance / found) : 1;
        Eigen eigen = Eigen.ofGram(unit, Math.min(SHOCKS, Math.min(n, shocks.rows())));
        return eigen.vectors()
                .scaledColumns(Arrays.stream(eigen.values())
                        .map(value -> Math.sqrt((1 - shrinkage) * Math.max(0, value) + shrinkage))
                        .toArray());
    }

    int size() {
        return deviations.length;
    }

    /** Returns the share of a shock's variance that the components leave. */
    double unshared(int i) {
        return Math.max(LEAST_NOISE, 1 - Vectors.dot(correlations.row(i), correlations.row(i)));
    }

    /** Returns the responses of all indicators to the shared shocks, a matrix for each lag from 0. */
    List<Dense> responses(int count) {
        int k = directions.columns();
        List<Dense> responses = new ArrayList<>(List.of(correlations.scaledRows(deviations)));
        List<Dense> factors = new ArrayList<>();
        for (int lag = 1; lag < count && size() > 0; lag++) {
            factors.add(directions.transposeTimes(responses.get(lag - 1)));
            Dense sum = slopes.columnRange(LAGS, LAGS + k).times(factors.get(lag - 1));
            for (int back = 2; back <= Math.min(3, lag); back++) {
                sum = sum.plusScaled(
                        0.5, slopes.columnRange(LAGS + k, LAGS + 2 * k).times(factors.get(lag - back)));
            }
            for (int back = 1; back <= Math.min(LAGS, lag); back++) {
                sum = sum.plus(responses.get(lag - back).scaledRows(slopes.column(back - 1)));
            }
            responses.add(sum);
        }
        return responses;
    }

    /** Returns an indicator's responses to a shock of its own, through its own lags. */
    double[] ownResponses(int i, int count) {
        double[] responses = new double[count];
        OwnAutoregression own = OwnAutoregression.centred(Arrays.copyOf(slopes.row(i), LAGS), 1, 1);
        for (int lag = 0; lag < count; lag++) {
            responses[lag] = lag == 0 ? 1 : own.lagged(responses, lag, 0);
        }
        return responses;
    }
}
