package dfm.spectral;

import dfm.core.data.GapFiller;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The linear model that the filtered moments imply. A standardized series is its own autoregression plus a rest, and the rest
 * is a projection on the last rests of all series plus an innovation.
 *
 * @param own the autoregressions, series by lags
 * @param lags the number of rows that the projection looks back
 * @param projections one for each half-life
 * @param shares for each half-life and component, the probability of that half-life with a rank that includes the component
 * @param gains the factor by which each series takes its projection
 * @param exposures the innovations' responses to common shocks
 * @param noise the variances of the rest of the innovations
 */
record FilterDynamics(
        Dense own,
        int lags,
        List<StackProjection> projections,
        Dense shares,
        double[] gains,
        Dense exposures,
        double[] noise) {
    /** The precision of a gain's prior, whose mean is 1. */
    private static final double GAIN_PRECISION = 10;

    /** A larger gain could make the dynamics explosive. */
    private static final double MOST_GAIN = 1.5;

    /** A half-life with a smaller probability is left out of the forecast, which saves its time. */
    private static final double LEAST_SHARE = 0.01;

    static FilterDynamics of(FilterMoments moments) {
        Dense sums = moments.gains();
        int n = sums.columns();
        double[] whitening = moments.innovations().whitening();
        int[] ranks = moments.ranks();
        Dense posterior = moments.posterior();
        return new FilterDynamics(
                moments.own().coefficients(),
                moments.lags(),
                moments.stacks().stream()
                        .map(stack -> StackProjection.of(stack, whitening))
                        .toList(),
                posterior.times(Dense.of(ranks.length, ranks[ranks.length - 1], (r, k) -> k < ranks[r] ? 1 : 0)),
                Vectors.of(n, i -> {
                    double gain = (sums.get(0, i) + GAIN_PRECISION) / (sums.get(1, i) + GAIN_PRECISION);
                    return Math.max(0, Math.min(MOST_GAIN, gain));
                }),
                moments.innovations().exposures(),
                moments.innovations().noise());
    }

    FilterDynamics with(List<StackProjection> newProjections, double[] newNoise) {
        return new FilterDynamics(own, lags, newProjections, shares, gains, exposures, newNoise);
    }

    /** Drops the first rows unless the last {@code count} depend on them, as they do where their lags have gaps. */
    Dense needed(Dense rows, int count) {
        Dense last = rows.rowRange(Math.max(0, rows.rows() - count - lags - OwnMoments.LAGS), rows.rows());
        return GapFiller.hasGaps(last) ? rows : last;
    }

    /**
     * Rows without gaps, after rows of zeros that serve as the first lags.
     *
     * @param values the standardized series
     * @param rests what their own lags leave of them
     */
    record Path(Dense values, Dense rests) {
        /** Returns a row for each of the last periods: its rests, then those of each lag. */
        Dense lastStacks(int count, int lags) {
            int end = rests.rows();
            return Dense.beside(IntStream.rangeClosed(0, lags)
                    .mapToObj(lag -> rests.rowRange(end - count - lag, end - lag))
                    .toList());
        }

        Dense last(int count) {
            return values.rowRange(values.rows() - count, values.rows());
        }
    }

    /** Returns the innovations' variances. */
    double[] variances() {
        double[] variances = exposures.transpose().columnSquares();
        Vectors.addScaled(variances, 1, noise);
        return variances;
    }

    /** Returns the scores of each half-life, for rows that each hold the rests of all lags. */
    List<Dense> scores(Dense lagged) {
        return projections.stream().map(projection -> projection.scores(lagged)).toList();
    }

    /** Averages the projections over half-lives and ranks. The gains are not yet applied. */
    Dense projected(IntFunction<Dense> scores, int rows) {
        return IntStream.range(0, projections.size())
                .filter(m -> shares.get(m, 0) >= LEAST_SHARE)
                .mapToObj(m -> scores.apply(m)
                        .scaledColumns(shares.row(m))
                        .timesTranspose(projections.get(m).loadings()))
                .reduce(new Dense(rows, gains.length), Dense::plus);
    }

    /** Returns the expected rests, for rows that each hold the rests of all lags. */
    Dense expected(Dense lagged) {
        return projected(m -> projections.get(m).scores(lagged), lagged.rows()).scaledColumns(gains);
    }

    /** Runs through standardized rows. A gap gets its expectation given the earlier rows and the rest of its own. */
    Path follow(Dense rows) {
        int n = noise.length;
        int start = Math.max(lags, OwnMoments.LAGS);
        Dense values = new Dense(start + rows.rows(), n);
        Dense rests = new Dense(start + rows.rows(), n);
        for (int t = start; t < values.rows(); t++) {
            double[] ownPart = new double[n];
            for (int i = 0; i < n; i++) {
                for (int lag = 1; lag <= OwnMoments.LAGS; lag++) {
                    ownPart[i] += own.get(i, lag - 1) * values.get(t - lag, i);
                }
            }
            double[] rest = rows.row(t - start);
            Vectors.addScaled(rest, -1, ownPart);
            if (Arrays.stream(rest).anyMatch(Double::isNaN)) {
                rest = completed(rest, expectedRest(rests, t));
            }
            for (int i = 0; i < n; i++) {
                rests.set(t, i, rest[i]);
                values.set(t, i, ownPart[i] + rest[i]);
            }
        }
        return new Path(values, rests);
    }

    private double[] expectedRest(Dense rests, int t) {
        Dense lagged = Dense.beside(IntStream.rangeClosed(1, lags)
                .mapToObj(lag -> rests.rowRange(t - lag, t - lag + 1))
                .toList());
        return expected(lagged).row(0);
    }

    /** Fills a row's gaps, from the posterior mean of the common shocks. */
    private double[] completed(double[] rest, double[] expected) {
        if (Arrays.stream(rest).allMatch(Double::isNaN)) {
            return expected;
        }
        double[] surprises = commonPart(exposures, Vectors.of(rest.length, i -> rest[i] - expected[i]));
        return Vectors.of(rest.length, i -> Double.isNaN(rest[i]) ? expected[i] + surprises[i] : rest[i]);
    }

    /** Returns the posterior mean of the part of an innovation that some shocks explain. It may have gaps. */
    double[] commonPart(Dense shockExposures, double[] innovation) {
        int n = innovation.length;
        Dense weighted = shockExposures.scaledRows(Vectors.of(n, i -> Double.isNaN(innovation[i]) ? 0 : 1 / noise[i]));
        return shockExposures.times(Regression.solve(
                weighted.transposeTimes(shockExposures).symmetrized().plus(Dense.identity(shockExposures.columns())),
                weighted.transposeTimes(Vectors.of(n, i -> Double.isNaN(innovation[i]) ? 0 : innovation[i]))));
    }

    /** Returns the responses to some innovations, one a row, in their own period and in those that follow. */
    List<Dense> responses(Dense innovations, int periods) {
        Dense none = new Dense(innovations.rows(), innovations.columns());
        List<Dense> rests = new ArrayList<>(List.of(innovations));
        List<Dense> values = new ArrayList<>(rests);
        while (values.size() < periods) {
            int t = values.size();
            Dense lagged = Dense.beside(IntStream.rangeClosed(1, lags)
                    .mapToObj(lag -> lag <= t ? rests.get(t - lag) : none)
                    .toList());
            Dense value = expected(lagged);
            rests.add(value);
            for (int lag = 1; lag <= Math.min(t, OwnMoments.LAGS); lag++) {
                value = value.plus(values.get(t - lag).scaledColumns(own.column(lag - 1)));
            }
            values.add(value);
        }
        return values;
    }

    /** Returns a series' response to a unit innovation of its own, through its own lags alone. */
    double[] ownResponse(int series, int periods) {
        double[] response = new double[periods];
        response[0] = 1;
        for (int t = 1; t < periods; t++) {
            for (int lag = 1; lag <= Math.min(t, OwnMoments.LAGS); lag++) {
                response[t] += own.get(series, lag - 1) * response[t - lag];
            }
        }
        return response;
    }
}
