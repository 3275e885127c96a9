package dfm.auto.adaptive;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the panel says about the errors that each series' own past leaves: regressions of the error k periods ahead on the
 * panel's principal components by an empirical-Bayes ridge, and at one period ahead on the few single series that matter,
 * by a spike-and-slab prior.
 *
 * @param directions predictors by components
 * @param slopes for each step: components by series
 * @param partners for each series, the predictors that it has picked
 * @param partnerSlopes their slopes
 */
record PanelRegression(Dense directions, List<Dense> slopes, List<int[]> partners, List<double[]> partnerSlopes) {
    /** Factors help for about a year of months (Stock and Watson, 2002), and less with each step. */
    private static final int STEPS = 12;

    private static final double FADE = 0.9;

    /** Well above the 7 or 8 factors of macro panels: shrinkage, not the count, keeps out the noise. */
    private static final int COMPONENTS = 20;

    /** A short window gets fewer components and steps, and below 30 rows no correlation can be told from chance. */
    private static final int ROWS_PER_COMPONENT = 6;

    private static final int ROWS_PER_STEP = 8;
    private static final int FEWEST_ROWS = 30;

    /** The power of the likelihoods, which overstate the evidence since errors are not quite independent. */
    private static final double POWER = 0.75;

    /** The search for single predictors costs series squared, so wider panels go without. */
    private static final int WIDEST_SEARCH = 1500;

    /** A series may have three leaders. Each search keeps the likeliest few, which hold nearly all its probability. */
    private static final int SEARCHES = 3;

    private static final int KEPT_PER_SEARCH = 4;

    /** The shares of an error's variance that the components may explain, in steps of about three. */
    private static final double[] STRENGTHS = {0, 0.01, 0.03, 0.1, 0.3, 1};

    /** The prior odds that some single predictor matters, and the prior variance of its slope: a correlation near 0.2. */
    private static final double SINGLE_ODDS = 0.3;

    private static final double SINGLE_VARIANCE = 0.05;

    /**
     * Fits the regressions.
     *
     * @param predictors periods by predictors, each near mean 0 and variance 1
     * @param errors periods by series, likewise, with 0 for gaps
     */
    static PanelRegression fit(Dense predictors, Dense errors, ModelAveraging pool) {
        int rows = predictors.rows();
        int n = errors.columns();
        if (rows < FEWEST_ROWS || n < 2) {
            return new PanelRegression(new Dense(predictors.columns(), 0), List.of(), List.of(), List.of());
        }
        Eigen eigen = Eigen.ofGram(
                predictors, Math.min(COMPONENTS, Math.min(predictors.columns(), rows / ROWS_PER_COMPONENT)));
        double[] values = Arrays.copyOf(eigen.values(), eigen.rank());
        Dense directions = eigen.vectors()
                .columnRange(0, values.length)
                .scaledColumns(Vectors.of(values.length, k -> 1 / Math.sqrt(values[k])));
        Dense scores = predictors.times(directions);
        double[] prior = Vectors.scaled(values, rows / Vectors.sum(values));
        double[] variances = Vectors.scaled(errors.columnSquares(), 1.0 / rows);
        int steps = Math.min(STEPS, rows / ROWS_PER_STEP);
        Dense projections = delayed(scores, steps).transposeTimes(errors);
        List<Dense> slopes = IntStream.range(0, steps)
                .mapToObj(k -> shrink(
                                projections.rowRange(k * values.length, (k + 1) * values.length),
                                prior,
                                variances,
                                pool)
                        .scaled(Math.pow(FADE, k)))
                .toList();
        PanelRegression effects = new PanelRegression(directions, slopes, new ArrayList<>(), new ArrayList<>());
        if (n <= WIDEST_SEARCH) {
            effects.search(
                    predictors.rowRange(0, rows - 1),
                    errors.rowRange(1, rows).minus(scores.rowRange(0, rows - 1).times(slopes.get(0))));
        }
        return effects;
    }

    /** Returns the scores of 1 to {@code steps} periods before each row, side by side, and zeros where there are none. */
    private static Dense delayed(Dense scores, int steps) {
        Dense delayed = new Dense(scores.rows(), steps * scores.columns());
        for (int step = 1; step <= steps; step++) {
            delayed.put(step, (step - 1) * scores.columns(), scores.rowRange(0, scores.rows() - step));
        }
        return delayed;
    }

    /** Averages each series' ridge over the strengths. */
    private static Dense shrink(Dense projections, double[] prior, double[] variances, ModelAveraging pool) {
        int n = projections.columns();
        Dense kept = Dense.of(
                STRENGTHS.length, prior.length, (g, k) -> STRENGTHS[g] * prior[k] / (1 + STRENGTHS[g] * prior[k]));
        double[] occam = Vectors.of(
                STRENGTHS.length, g -> Vectors.sum(Vectors.of(prior.length, k -> Math.log1p(STRENGTHS[g] * prior[k]))));
        Dense gains = Dense.of(
                        n,
                        prior.length,
                        (i, k) -> variances[i] > 0 ? Math.pow(projections.get(k, i), 2) / variances[i] : 0)
                .timesTranspose(kept);
        List<double[]> evidence = IntStream.range(0, n)
                .mapToObj(i -> Vectors.of(STRENGTHS.length, g -> (gains.get(i, g) - occam[g]) / 2))
                .toList();
        Dense shares = Dense.ofRows(pool.posteriors(evidence, POWER).toArray(double[][]::new))
                .times(kept);
        return Dense.of(prior.length, n, (k, i) -> shares.get(i, k) * projections.get(k, i));
    }

    /** Averages over which one predictor matters, or none; takes that off the errors, and searches again. */
    private void search(Dense predictors, Dense errors) {
        double[] squares = predictors.columnSquares();
        double[] occam = Vectors.of(
                squares.length,
                j -> Math.log1p(SINGLE_VARIANCE * squares[j]) / 2 - Math.log(SINGLE_ODDS / squares.length));
        double[][] columns = predictors.transpose().toArray();
        double[][] left = errors.transpose().toArray();
        for (int i = 0; i < left.length; i++) {
            partners.add(new int[SEARCHES * KEPT_PER_SEARCH]);
            partnerSlopes.add(new double[SEARCHES * KEPT_PER_SEARCH]);
        }
        for (int search = 0; search < SEARCHES; search++) {
            Dense cross = Dense.ofRows(left).times(predictors);
            for (int i = 0; i < left.length; i++) {
                double[] products = cross.row(i);
                double variance = Math.max(Vectors.dot(left[i], left[i]) / left[i].length, Double.MIN_NORMAL);
                double[] fitted = new double[squares.length];
                double[] evidence = new double[squares.length + 1]; // The last model has no predictor.
                for (int j = 0; j < squares.length; j++) {
                    fitted[j] = products[j] / (squares[j] + 1 / SINGLE_VARIANCE);
                    evidence[j] = POWER * fitted[j] * products[j] / variance / 2 - occam[j];
                }
                double[] ranks =
                        Vectors.scaled(Arrays.copyOf(ModelAveraging.probabilities(evidence, 1), squares.length), -1);
                for (int slot = search * KEPT_PER_SEARCH; slot < (search + 1) * KEPT_PER_SEARCH; slot++) {
                    int j = Vectors.argMin(ranks);
                    partners.get(i)[slot] = j;
                    partnerSlopes.get(i)[slot] = -ranks[j] * fitted[j];
                    Vectors.addScaled(left[i], ranks[j] * fitted[j], columns[j]);
                    ranks[j] = 0;
                }
            }
        }
    }

    /** Returns the errors to expect after a row of predictors, steps by series. */
    Dense expected(double[] predictors, int series) {
        double[] scores = directions.transposeTimes(predictors);
        Dense expected = new Dense(slopes.size(), series);
        for (int step = 0; step < slopes.size(); step++) {
            expected.put(step, 0, Dense.ofRows(slopes.get(step).transposeTimes(scores)));
        }
        for (int i = 0; i < partners.size(); i++) {
            for (int slot = 0; slot < partners.get(i).length; slot++) {
                expected.add(0, i, partnerSlopes.get(i)[slot] * predictors[partners.get(i)[slot]]);
            }
        }
        return expected;
    }
}
