package dfm.periodic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.testing.Close;
import dfm.testing.RandomPanels;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PeriodicProperties {
    private static final String PLAIN = "scale=overall,shrink-seasons=false";

    @Property(tries = 10)
    void periodOneGivesTheOrdinaryModels(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int lags) {
        Panel panel = RandomPanels.panel(seed, 120, 6, 2);
        Estimators all = Estimators.installed();
        Scaling scaling = Scaling.of(panel);
        Dense z = scaling.standardize(panel);
        VectorAutoregression ordinary = VectorAutoregression.fit(z, lags, 0);
        Close.assertClose(
                Draws.fit("pvar(period=1,lags=" + lags + ")", panel).forecast(4).mean(),
                scaling.toUnits(panel.timeline().next(4), ordinary.forecast(ordinary.state(z), 4)),
                1e-9);
        // The innovations' divisors differ by the degrees of freedom, which moves the smoothed state a little.
        Close.assertClose(
                Draws.fit("periodic(period=1,factors=2,dynamics=pvar,own-lags=0,lags=" + lags + ")", panel)
                        .forecast(4)
                        .mean(),
                all.create("two-step(factors=2,lags=" + lags + ")")
                        .fit(panel)
                        .forecast(4)
                        .mean(),
                1e-3);
        Close.assertClose(
                Draws.fit("block-dfm(period=1,factors=2,lags=" + lags + ")", panel)
                        .forecast(4)
                        .mean(),
                Draws.fit("periodic(period=1,factors=2,dynamics=var,own-lags=0,lags=" + lags + ")", panel)
                        .forecast(4)
                        .mean(),
                1e-9);
    }

    @Example
    void periodOneReachesTheLikelihoodOfOrdinaryEm() {
        Panel panel = RandomPanels.withGaps(RandomPanels.panel(3, 200, 10, 2), 0.1, 4);
        String settings = "factors=2,lags=1,tolerance=1e-9,iterations=2000)";
        assertThat(Draws.fit(PeriodicModel.class, "periodic-em(period=1," + settings, panel)
                        .logLikelihood())
                .isCloseTo(
                        Double.parseDouble(Estimators.installed()
                                .create("em(" + settings)
                                .fit(panel)
                                .details()
                                .getOrDefault("log-likelihood", "")),
                        within(0.01));
    }

    @Property(tries = 15)
    void aFullFourierBasisGivesThePvarAndNoneTheVar(@ForAll long seed, @ForAll @IntRange(min = 2, max = 7) int period) {
        Panel panel = Draws.panel(seed, 203, 3, period).slice(1, 203);
        Function<String, Panel> forecast =
                form -> Draws.fit("pvar(lags=2,period=" + period + ",dynamics=" + form + ")", panel)
                        .forecast(9)
                        .mean();
        Close.assertClose(forecast.apply("fourier,harmonics=" + period / 2), forecast.apply("pvar"), 1e-9);
        Close.assertClose(forecast.apply("fourier,harmonics=0"), forecast.apply("var"), 1e-9);
    }

    @Property(tries = 40)
    void theLassoMeetsItsOptimalityConditions(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 4) int targets,
            @ForAll @IntRange(min = 1, max = 12) int halvings) {
        Random random = new Random(seed);
        Dense x = Dense.of(60, 6, (t, j) -> random.nextGaussian()).times(Dense.of(6, 6, (a, b) -> a == b ? 1 : 0.3));
        Dense y = Dense.of(60, targets, (t, i) -> x.get(t, i) + random.nextGaussian());
        Dense precision = Dense.of(20, targets, (t, i) -> random.nextGaussian()).gram();
        Dense earlier = Regression.leastSquares(x, y);
        Lasso lasso = new Lasso(Products.of(x, y), precision, earlier);
        double penalty = Math.scalb(lasso.largestPenalty(), -halvings);
        lasso.solve(penalty, 1e-22, 100_000);
        Dense slopes = lasso.slopes();
        Dense pull = x.transposeTimes(y.minus(x.times(slopes))).times(precision).scaled(1.0 / 60);
        assertThat(slopes.norm()).isPositive();
        for (int k = 0; k < slopes.data().length; k++) {
            double bound = penalty / Math.abs(earlier.data()[k]);
            if (slopes.data()[k] == 0) {
                assertThat(Math.abs(pull.data()[k])).isLessThanOrEqualTo(bound + 1e-7);
            } else {
                assertThat(pull.data()[k]).isCloseTo(Math.copySign(bound, slopes.data()[k]), within(1e-7));
            }
        }
    }

    @Property(tries = 20)
    void emNeverLowersTheLikelihoodAndEndsInTheIdentifiedForm(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 4) int period,
            @ForAll @IntRange(min = 1, max = 2) int lags,
            @ForAll boolean seasonal,
            @ForAll boolean periodic) {
        Panel panel = RandomPanels.withGaps(Draws.panel(seed, 122, 6, period).slice(1, 122), 0.15, seed);
        PeriodicModel model = PeriodicEmEstimator.builder()
                .period(period)
                .factors(2)
                .lags(lags)
                .dynamics(periodic ? PeriodicEmEstimator.Dynamics.PVAR : PeriodicEmEstimator.Dynamics.VAR)
                .loadings(seasonal ? SeasonalLoadings.SEASONAL : SeasonalLoadings.COMMON)
                .iterations(15)
                .tolerance(0)
                .build()
                .fit(panel);
        // A step that lowered the likelihood would have ended the run early.
        assertThat(model.likelihoodPath()).hasSize(16).isSorted().endsWith(model.logLikelihood());
        for (int m = 0; m < period; m++) {
            Close.assertClose(
                    Dense.of(model.loadingsInSeason(m)).rowRange(0, 2).toArray(),
                    Dense.identity(2).toArray(),
                    1e-8);
        }
    }

    @Property(tries = 10)
    void parIsEachSeasonsRegressionWhereverTheWindowStartsAndEnds(
            @ForAll long seed, @ForAll @IntRange(max = 11) int start, @ForAll @IntRange(min = 140, max = 151) int end) {
        Panel whole = Draws.panel(seed, 160, 1, 12);
        double[] x = whole.column(0);
        IntToDoubleFunction mean = row -> IntStream.range(start, end)
                .filter(t -> t % 12 == row % 12)
                .mapToDouble(t -> x[t])
                .average()
                .orElseThrow();
        double cross = 0;
        double squares = 0;
        for (int t = end - 12; t > start; t -= 12) {
            cross += (x[t] - mean.applyAsDouble(t)) * (x[t - 1] - mean.applyAsDouble(t - 1));
            squares += Math.pow(x[t - 1] - mean.applyAsDouble(t - 1), 2);
        }
        PvarModel model = Draws.fit(PvarModel.class, "par(shrink-seasons=false)", whole.slice(start, end));
        assertThat(model.coefficients(end % 12, 1).get(0, 0)).isCloseTo(cross / squares, within(1e-9));
        assertThat(model.forecast(1).get(1, "y1"))
                .isCloseTo(
                        mean.applyAsDouble(end) + cross / squares * (x[end - 1] - mean.applyAsDouble(end - 1)),
                        within(1e-9));
    }

    @Property(tries = 10)
    void anEmptyLastRowOnlyMovesTheSteps(@ForAll long seed, @ForAll @IntRange(min = 190, max = 193) int end) {
        Panel whole = Draws.panel(seed, 200, 5, 4);
        Panel longer = whole.slice(0, end + 1).withValues((t, i) -> t == end ? Double.NaN : whole.get(t, i));
        for (String name :
                List.of("par(lags=2", "pvar(lags=2", "block-dfm(factors=3", "periodic(own-lags=0,loadings=seasonal")) {
            SeasonalModel model = Draws.fit(name + ",period=4)", whole.slice(0, end));
            Forecast later = model.applyTo(longer).forecast(6);
            Close.assertClose(later.mean(), model.forecast(7).mean().last(6), 1e-6);
            Close.assertClose(
                    later.variance().orElseThrow(),
                    model.forecast(7).variance().orElseThrow().last(6),
                    1e-6);
        }
    }

    @Property(tries = 5)
    void groupsSpanTheCommonAndTheSeasonalLoadings(@ForAll long seed) {
        Panel panel = Draws.panel(seed, 160, 8, 4);
        Function<String, Panel> forecast =
                form -> Draws.fit("periodic(period=4,factors=2,loadings=" + form + "," + PLAIN + ")", panel)
                        .forecast(5)
                        .mean();
        Close.assertClose(forecast.apply("grouped,groups=3-2"), forecast.apply("common"), 1e-9);
        Close.assertClose(forecast.apply("grouped,groups=4;2;1;3"), forecast.apply("seasonal"), 1e-9);
    }
}
