package dfm.core.statespace;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.core.statespace.StateSpace.Season;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class KalmanProperties {
    private static final int SERIES = 7;

    private static List<Season> seasons(
            Random random, int period, int factors, int lags, int depth, boolean fewShocks) {
        List<Season> seasons = new ArrayList<>();
        for (int s = 0; s < period; s++) {
            Dense slopes =
                    Dense.of(factors, factors * lags, (a, b) -> (random.nextDouble() - 0.5) * 1.9 / (factors * lags));
            Dense shocks = Dense.of(factors, fewShocks ? 1 : factors + 2, (a, b) -> random.nextGaussian())
                    .rowGram();
            seasons.add(new Season(
                    Transition.companion(slopes, shocks, factors * depth),
                    Dense.of(SERIES, factors, (a, b) -> random.nextGaussian()),
                    Vectors.of(SERIES, i -> 0.1 + random.nextDouble())));
        }
        return seasons;
    }

    /** Gaps at either end, an empty row, and between them a long stretch in which the steady state sets in. */
    private static double[][] values(Random random) {
        return Dense.of(
                        150,
                        SERIES,
                        (t, i) -> t == 5 || ((t < 20 || t > 145) && random.nextInt(3) == 0)
                                ? Double.NaN
                                : random.nextGaussian())
                .toArray();
    }

    @Property(tries = 25)
    void ourSmootherEqualsThatOfHipparchus(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 4) int period,
            @ForAll @IntRange(min = 1, max = 3) int factors,
            @ForAll @IntRange(min = 1, max = 2) int lags) {
        Random random = new Random(seed);
        StateSpace system = StateSpace.seasonal(
                seasons(random, period, factors, lags, lags, random.nextBoolean()),
                random.nextInt(period),
                values(random));
        Smoothed ours = Kalman.smooth(system);
        Smoothed theirs = HipparchusKalman.smooth(system);
        assertThat(ours.logLikelihood()).isCloseTo(theirs.logLikelihood(), withinPercentage(1e-7));
        assertClose(ours.means(), theirs.means(), 1e-6);
        assertClose(flat(ours.covariances()), flat(theirs.covariances()), 1e-6);
    }

    @Property(tries = 25)
    void lagOneCovariancesEqualThoseInsideALongerState(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int period) {
        double[][] values = values(new Random(seed));
        Smoothed plain =
                Kalman.smooth(StateSpace.seasonal(seasons(new Random(seed), period, 2, 2, 2, true), 0, values));
        Smoothed longer =
                Kalman.smooth(StateSpace.seasonal(seasons(new Random(seed), period, 2, 2, 3, true), 0, values));
        Dense[] inside = Arrays.stream(longer.covariances())
                .skip(1)
                .map(all -> all.block(0, 2, 4, 4))
                .toArray(Dense[]::new);
        assertClose(flat(plain.lagCovariances()), flat(inside), 1e-9);
    }

    @Property(tries = 25)
    void aSeasonalStartIsTheSameACycleLater(@ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int period) {
        Random random = new Random(seed);
        StateSpace system = StateSpace.seasonal(seasons(random, period, 2, 2, 2, true), period - 1, values(random));
        Dense covariance = system.initial();
        for (Transition step : system.transitions().subList(0, period)) {
            covariance = step.toDense().sandwich(covariance).plus(step.shocks());
        }
        assertClose(covariance.data(), system.initial().data(), 1e-10);
    }

    @Property(tries = 5)
    void aSteadyStateSharesItsCovariances(@ForAll long seed, @ForAll boolean fewShocks) {
        Random random = new Random(seed);
        Smoothed states = Kalman.smooth(StateSpace.seasonal(seasons(random, 3, 2, 1, 1, fewShocks), 0, values(random)));
        assertThat(states.covariances()[80]).isSameAs(states.covariances()[83]);
    }

    @Property(tries = 5)
    void aRandomWalkStartsDiffuse(@ForAll @IntRange(min = 5, max = 20) int level) {
        Season walk = new Season(
                Transition.companion(Dense.identity(1), Dense.identity(1), 1), Dense.identity(1), new double[] {1});
        Smoothed states = Kalman.smooth(StateSpace.seasonal(List.of(walk), 0, new double[][] {{level}}));
        assertThat(states.means()[0][0]).isCloseTo(level, withinPercentage(0.2));
    }

    @Property(tries = 30)
    void theInformationFormEqualsTheCovarianceForm(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 3) int period,
            @ForAll @IntRange(min = 1, max = 9) int factors,
            @ForAll @IntRange(min = 1, max = 4) int depth) {
        Random random = new Random(seed);
        StateSpace system = StateSpace.seasonal(
                seasons(random, period, factors, Math.min(2, depth), depth, false), 0, values(random));
        Smoothed fast = InformationForm.smooth(system).orElseThrow();
        Smoothed plain = CovarianceForm.smooth(system);
        assertThat(fast.logLikelihood()).isCloseTo(plain.logLikelihood(), within(1e-7));
        assertClose(fast.means(), plain.means(), 1e-9);
        assertClose(flat(fast.covariances()), flat(plain.covariances()), 1e-9);
        assertClose(flat(fast.lagCovariances()), flat(plain.lagCovariances()), 1e-9);
    }

    private static double[][] flat(Dense[] matrices) {
        return Arrays.stream(matrices).map(Dense::data).toArray(double[][]::new);
    }
}
