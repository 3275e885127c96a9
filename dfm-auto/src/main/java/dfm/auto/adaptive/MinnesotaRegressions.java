package dfm.auto.adaptive;

import dfm.core.data.OwnPeriods;
import dfm.core.model.MovingVariance;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Bayesian regressions of a stationary form on its {@link OwnRegressors}, under normal priors that tighten with the lag
 * (Litterman, 1986).
 *
 * @param slopes one row for each prior
 * @param logEvidence each one's log marginal likelihood
 * @param costs the part of it that is a penalty: the prior's, and Occam's factor
 */
record MinnesotaRegressions(Dense slopes, double[] logEvidence, double[] costs) {
    /**
     * The prior standard deviations of the slopes.
     *
     * @param firstLag that of lag 1
     * @param lagDecay the power of the lag by which it falls
     * @param average that of each exponential average
     */
    private record Prior(double firstLag, double lagDecay, double average) {
        double[] deviations(double seasonal) {
            return Vectors.of(
                    OwnRegressors.SIZE,
                    k -> k < OwnRegressors.LAGS
                            ? firstLag / Math.pow(k + 1, lagDecay)
                            : k < OwnRegressors.LAGS + OwnRegressors.AVERAGES ? average : seasonal);
        }
    }

    /**
     * One prior for each kind of series that is common, with deviations near the size of that kind's slopes. Averaging
     * fills the space between them, so the exact values matter little.
     */
    private static final List<Prior> PRIORS = List.of(
            new Prior(0, 1, 0), // white noise
            new Prior(0.1, 1, 0.1), // barely predictable, as returns are
            new Prior(0.3, 1.5, 0.05), // a mild short autoregression
            new Prior(0.3, 1, 0.4), // noise about a moving mean
            new Prior(0.7, 3, 0), // a strong first lag alone
            new Prior(0.7, 1, 0.1), // a long autoregression
            new Prior(0.7, 1.5, 1.5), // a moving average near a unit root, as after too many differences
            new Prior(1, 0.7, 1)); // nearly unrestricted

    /** Each prior is tried with no seasonal terms, with traces of them, and with a moving season. */
    private static final double[] SEASONAL_DEVIATIONS = {0, 0.07, 0.4};

    private static final List<double[]> DEVIATIONS = Arrays.stream(SEASONAL_DEVIATIONS)
            .boxed()
            .flatMap(seasonal -> PRIORS.stream().map(prior -> prior.deviations(seasonal)))
            .toList();

    /** Rows lose half their weight in this many periods, so that slopes may drift but rest on hundreds of rows. */
    private static final double HALF_LIFE = 200;

    /** An error beyond three standard deviations loses weight, as under Student's t. */
    private static final double OUTLYING_VARIANCES = 9;

    /** Keep the weights and the logarithm finite where the fit is exact. */
    private static final double LEAST_VARIANCE = 1e-10;

    private static final double LEAST_MEAN_SQUARE = 1e-9;

    /** Fits by weighted least squares. An AR(2) first gives the errors whose moving variance weighs the rows. */
    static MinnesotaRegressions fit(StationaryForm form, OwnPeriods series, int cycle) {
        double[] z = form.standardize(series);
        Dense rows = rows(form, z, cycle);
        // The first rows have no past, which would make a persistent series look erratic. A short series can spare an
        // eighth.
        int skipped = Math.min(form.isDifferenced() ? 2 : OwnRegressors.LAGS, z.length / 8 + 1);
        double[] errors = errorsOfTwoLags(rows, z, skipped);
        double[] variances = ErrorVariance.path(errors, true);
        double decay = MovingVariance.decay(HALF_LIFE);
        double recency = 1;
        double count = 0;
        double[] cells = rows.data();
        for (int t = z.length - 1; t >= 0; t--) {
            double root = 0;
            if (!Double.isNaN(errors[t])) {
                double variance = Math.max(variances[t], errors[t] * errors[t] / OUTLYING_VARIANCES);
                root = Math.sqrt(recency / Math.max(LEAST_VARIANCE, variance));
                count += recency;
            }
            for (int k = t * rows.columns(); k < (t + 1) * rows.columns(); k++) {
                cells[k] *= root;
            }
            recency *= decay;
        }
        return solve(rows.gram(), Math.max(1, count), cycle > 1);
    }

    /** Returns the errors of an AR(2), with NaN for the skipped rows and the gaps. */
    private static double[] errorsOfTwoLags(Dense rows, double[] z, int skipped) {
        double[] first = rows.column(0);
        double[] second = rows.column(1);
        double[] errors = rows.column(OwnRegressors.SIZE);
        IntPredicate unused = t -> t < skipped || Double.isNaN(z[t]);
        for (int t = 0; t < z.length; t++) {
            if (unused.test(t)) {
                first[t] = 0;
                second[t] = 0;
            }
        }
        Dense past = Dense.ofRows(first, second);
        double[] slopes = Regression.solve(past.rowGram(), past.times(errors));
        for (int t = 0; t < z.length; t++) {
            errors[t] = unused.test(t) ? Double.NaN : errors[t] - slopes[0] * first[t] - slopes[1] * second[t];
        }
        return errors;
    }

    /** Returns the regressors of each period, and last the clipped value that followed them. */
    private static Dense rows(StationaryForm form, double[] z, int cycle) {
        Dense rows = new Dense(z.length, OwnRegressors.SIZE + 1);
        OwnRegressors past = new OwnRegressors(cycle, z.length);
        double value = 0;
        for (int t = 0; t < z.length; t++) {
            past.terms(rows.data(), t * rows.columns());
            // A gap leaves the level where it was.
            value = !Double.isNaN(z[t]) ? form.clip(z[t]) : form.isDifferenced() ? 0 : value;
            rows.set(t, OwnRegressors.SIZE, value);
            past.add(value);
        }
        return rows;
    }

    /** Returns the lower half of D X'X D + I for the leading regressors, which is all that its factorization reads. */
    private static Dense precision(Dense moments, double[] deviations, int size) {
        Dense precision = Dense.identity(size);
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= a; b++) {
                precision.add(a, b, deviations[a] * moments.get(a, b) * deviations[b]);
            }
        }
        return precision;
    }

    /** With D the prior deviations, the posterior mean is D (D X'X D + I)^-1 D X'y, and Occam's factor that determinant's root. */
    static MinnesotaRegressions solve(Dense moments, double rows, boolean seasonal) {
        int target = OwnRegressors.SIZE;
        double[] logEvidence = Vectors.of(PRIORS.size() * SEASONAL_DEVIATIONS.length, m -> Double.NEGATIVE_INFINITY);
        double[] costs = new double[logEvidence.length];
        Dense slopes = new Dense(logEvidence.length, OwnRegressors.SIZE);
        for (int m = 0; m < (seasonal ? logEvidence.length : PRIORS.size()); m++) {
            double seasonalDeviation = SEASONAL_DEVIATIONS[m / PRIORS.size()];
            double[] prior = DEVIATIONS.get(m);
            int size = OwnRegressors.SIZE - (seasonalDeviation == 0 ? OwnRegressors.SEASONAL : 0);
            Optional<Cholesky> factor = Cholesky.of(precision(moments, prior, size));
            if (factor.isPresent()) {
                double[] cross = new double[size];
                for (int k = 0; k < size; k++) {
                    cross[k] = prior[k] * moments.get(target, k);
                }
                double[] solved = factor.get().solve(cross);
                double occam = factor.get().logDeterminant() / 2;
                double unexplained =
                        Math.max(moments.get(target, target) - Vectors.dot(solved, cross), LEAST_MEAN_SQUARE * rows);
                for (int k = 0; k < size; k++) {
                    slopes.set(m, k, prior[k] * solved[k]);
                }
                costs[m] = occam + Vectors.dot(solved, solved) / 2;
                logEvidence[m] = -rows / 2 * Math.log(unexplained) - occam;
            }
        }
        return new MinnesotaRegressions(slopes, logEvidence, costs);
    }
}
