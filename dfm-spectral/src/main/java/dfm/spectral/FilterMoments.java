package dfm.spectral;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that {@code spectral-filter} has learnt, in the units of its running scale.
 *
 * @param scale the series' means and spreads
 * @param own their moments with their own lags
 * @param stacks for each half-life, the moments of the stack of what the own lags leave
 * @param evidence the discounted log predictive likelihood of each half-life (rows) and rank (columns)
 * @param gains for each series, the discounted products of the projection with its outcome (row 0) and with itself (row 1)
 * @param innovations the moments of the one-step errors
 */
record FilterMoments(
        RunningScale scale,
        OwnMoments own,
        List<FadingMoments> stacks,
        Dense evidence,
        Dense gains,
        InnovationMoments innovations) {
    /** The rates of forgetting that compete. Each is about three times the last, and the slowest forgets nothing. */
    static final List<Double> HALF_LIVES = List.of(15.0, 50.0, 150.0, Double.POSITIVE_INFINITY);

    /** Under a longer half-life than this, the rows of one block have less than 4% of the weight. */
    private static final double QUICK = 50;

    /** A projection with a smaller share in the forecast may wait for the block's end. */
    private static final double WEIGHTY = 0.25;

    /** Old evidence fades, or no break could overturn it. */
    private static final double EVIDENCE_DISCOUNT = FadingMoments.discount(60);

    /**
     * No candidate falls further behind the best than this in log likelihood, so after a break a few rows overturn the old
     * choice. It is the fixed share of Herbster and Warmuth (1998), for about one break in e^8 = 3,000 blocks.
     */
    private static final double LARGEST_DEFICIT = 8;

    /** A series' own gain is as hard to tell as its own lags, so it too has a long memory. */
    private static final double GAIN_DISCOUNT = FadingMoments.discount(300);

    /** The likelihood is Student's with these degrees of freedom, so that no single error decides. */
    private static final double FREEDOM = 5;

    /** A value enters the stack's moments as at most this many standard deviations, lest it become a component. */
    private static final double LARGEST = 4;

    static FilterMoments empty(int n, int lags, int rank) {
        return new FilterMoments(
                RunningScale.empty(n),
                OwnMoments.empty(n),
                HALF_LIVES.stream()
                        .map(halfLife -> FadingMoments.empty(n * (lags + 1), rank))
                        .toList(),
                new Dense(HALF_LIVES.size(), ranks(rank).length),
                new Dense(2, n),
                InnovationMoments.empty(n));
    }

    /** Returns the numbers of components that compete: each up to 4, then every fourth, and the most. */
    static int[] ranks(int most) {
        return IntStream.rangeClosed(0, most)
                .filter(k -> k < 4 || k % 4 == 0 || k == most)
                .toArray();
    }

    int[] ranks() {
        return ranks(stacks.get(0).root().columns());
    }

    int lags() {
        return stacks.get(0).root().rows() / gains.columns() - 1;
    }

    /** Returns the posterior probability of each half-life and rank. */
    Dense posterior() {
        double best = Arrays.stream(evidence.data()).max().orElseThrow();
        return Dense.wrap(
                evidence.rows(),
                evidence.columns(),
                Vectors.normalized(Arrays.stream(evidence.data())
                        .map(x -> Math.exp(x - best))
                        .toArray()));
    }

    /**
     * The posterior means of what the filter chooses.
     *
     * @param forgetting the share of its weight that a row loses in a period
     * @param components their number
     */
    record Choice(double forgetting, double components) {}

    Choice choice() {
        Dense posterior = posterior();
        double[] rates = HALF_LIVES.stream()
                .mapToDouble(h -> 1 - FadingMoments.discount(h))
                .toArray();
        return new Choice(
                Vectors.sum(posterior.transposeTimes(rates)),
                Vectors.sum(
                        posterior.times(Arrays.stream(ranks()).asDoubleStream().toArray())));
    }

    /** Returns the moments of the most probable half-life. Of equally probable ones it takes the longest. */
    FadingMoments likeliest() {
        Dense posterior = posterior();
        int best = 0;
        for (int m = 1; m < stacks.size(); m++) {
            best = Vectors.sum(posterior.row(m)) >= Vectors.sum(posterior.row(best)) ? m : best;
        }
        return stacks.get(best);
    }

    /**
     * Some new rows, standardized, as the filter meets them.
     *
     * @param observed with their gaps
     * @param filled without gaps, and after their lags
     * @param outcomes what the own lags leave of them
     * @param lagged the same for the lags of each row
     */
    record Batch(Dense observed, Dense filled, Dense outcomes, Dense lagged) {
        /** Returns the stacks as they enter the moments. */
        Dense clippedStacks() {
            Dense stacks = Dense.beside(List.of(outcomes, lagged));
            Arrays.setAll(stacks.data(), k -> Vectors.clipped(stacks.data()[k], LARGEST));
            return stacks;
        }
    }

    /** Takes rows in the panel's units: {@code count} new ones, and some before them as their lags. */
    Batch batch(FilterDynamics dynamics, Dense rows, int count) {
        Dense standardized = scale.standardize(dynamics.needed(rows, count));
        FilterDynamics.Path path = dynamics.follow(standardized);
        Dense stack = path.lastStacks(count, lags());
        int n = rows.columns();
        return new Batch(
                standardized.rowRange(standardized.rows() - count, standardized.rows()),
                path.values(),
                stack.columnRange(0, n),
                stack.columnRange(n, stack.columns()));
    }

    /**
     * Brings the dynamics up to the rows of an unfinished block. Only what a few rows can move is renewed: the noise
     * variances, and the projections that forget quickly and carry weight.
     */
    FilterDynamics caughtUp(FilterDynamics dynamics, Dense rows, int count) {
        Batch batch = batch(dynamics, rows, count);
        double[] whitening = innovations.whitening();
        double[] sameUnits = Vectors.of(whitening.length, i -> 1);
        List<StackProjection> projections = IntStream.range(0, stacks.size())
                .mapToObj(m -> HALF_LIVES.get(m) <= QUICK && dynamics.shares().get(m, 0) >= WEIGHTY
                        ? StackProjection.of(
                                stacks.get(m).after(batch.clippedStacks(), HALF_LIVES.get(m), sameUnits, whitening),
                                whitening)
                        : dynamics.projections().get(m))
                .toList();
        Dense errors = batch.outcomes().minus(dynamics.expected(batch.lagged()));
        return dynamics.with(
                projections, innovations.noiseAfter(batch.observed(), errors).noise());
    }

    /**
     * Scores the forecasts of the last rows, and then learns from them.
     *
     * @param dynamics those of these moments
     * @param rows in the panel's units: the new ones, and some before them as their lags
     * @param count the number of new ones
     */
    FilterMoments after(FilterDynamics dynamics, Dense rows, int count) {
        int end = rows.rows();
        RunningScale wider = scale.after(rows.rowRange(end - count, end));
        double[] before = scale.deviations();
        double[] now = wider.deviations();
        if (Vectors.sum(before) == 0) {
            return new FilterMoments(wider, own, stacks, evidence, gains, innovations);
        }
        double[] rescale = Vectors.of(now.length, i -> now[i] > 0 ? before[i] / now[i] : 0);
        Batch batch = batch(dynamics, rows, count);
        Dense observed = batch.observed();
        Dense outcomes = batch.outcomes();
        List<Dense> scores = dynamics.scores(batch.lagged());
        Dense projected = dynamics.projected(scores::get, count);
        Dense clipped = batch.clippedStacks();
        double[] whitening = innovations.whitening();
        double[] variances = dynamics.variances();
        return new FilterMoments(
                wider,
                own.after(observed, batch.filled(), rescale),
                IntStream.range(0, stacks.size())
                        .mapToObj(m -> stacks.get(m).after(clipped, HALF_LIVES.get(m), rescale, whitening))
                        .toList(),
                evidenceAfter(dynamics, scores, observed, outcomes, variances),
                gainsAfter(projected, observed, outcomes, variances),
                innovations.after(observed, outcomes.minus(projected.scaledColumns(dynamics.gains())), rescale));
    }

    /** The series' errors are related, so n of them count as the root of n independent ones. */
    private Dense evidenceAfter(
            FilterDynamics dynamics, List<Dense> scores, Dense observed, Dense outcomes, double[] variances) {
        int[] ranks = ranks();
        Dense next = evidence.scaled(Math.pow(EVIDENCE_DISCOUNT, observed.rows()));
        long seen = Arrays.stream(observed.data()).filter(x -> !Double.isNaN(x)).count();
        double temper = Math.sqrt(Math.max(1, (double) seen / observed.rows()));
        for (int m = 0; m < stacks.size(); m++) {
            Dense errors = outcomes.copy();
            for (int r = 0; r < ranks.length; r++) {
                if (r > 0) {
                    Dense part = dynamics.projections().get(m).part(scores.get(m), ranks[r - 1], ranks[r]);
                    Vectors.addScaled(errors.data(), -1, part.data());
                }
                next.add(m, r, logLikelihood(observed, errors, variances) / temper);
            }
        }
        double least = Arrays.stream(next.data()).max().orElseThrow() - LARGEST_DEFICIT;
        return Dense.of(next.rows(), next.columns(), (m, r) -> Math.max(least, next.get(m, r)));
    }

    private static double logLikelihood(Dense observed, Dense errors, double[] variances) {
        double sum = 0;
        for (int i = 0; i < variances.length; i++) {
            double product = 1;
            for (int t = 0; t < errors.rows(); t++) {
                if (!Double.isNaN(observed.get(t, i))) {
                    product *= 1 + errors.get(t, i) * errors.get(t, i) / (FREEDOM * variances[i]);
                }
            }
            sum += Math.log(Math.min(product, Double.MAX_VALUE));
        }
        return -(FREEDOM + 1) / 2 * sum;
    }

    private Dense gainsAfter(Dense projected, Dense observed, Dense outcomes, double[] variances) {
        Dense next = gains.scaled(Math.pow(GAIN_DISCOUNT, observed.rows()));
        for (int t = 0; t < observed.rows(); t++) {
            for (int i = 0; i < variances.length; i++) {
                if (!Double.isNaN(observed.get(t, i))) {
                    double deviation = Math.sqrt(variances[i]);
                    double forecast = Vectors.clipped(projected.get(t, i) / deviation, LARGEST);
                    next.add(0, i, forecast * Vectors.clipped(outcomes.get(t, i) / deviation, LARGEST));
                    next.add(1, i, forecast * forecast);
                }
            }
        }
        return next;
    }
}
