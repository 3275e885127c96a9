package dfm.spectral;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Covariance;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Updatable;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import dfm.testing.Close;
import dfm.testing.RandomPanels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class SpectralProperties {
    private static final SpectralEstimator.Builder SMALL =
            SpectralEstimator.builder().factors(2).lags(4);

    private static Panel panel(long seed, boolean wide) {
        return RandomPanels.panel(seed, wide ? 24 : 60, wide ? 26 : 7, 2);
    }

    private static SpectralModel fit(String spec, Panel panel) {
        return (SpectralModel) Estimators.installed().create(spec).fit(panel);
    }

    @Property
    void theFastRouteEqualsTheLiteralAppendix(
            @ForAll long seed,
            @ForAll boolean wide,
            @ForAll @IntRange(min = 1, max = 5) int lags,
            @ForAll boolean decays) {
        Panel panel = panel(seed, wide);
        int periods = panel.periods() - lags;
        Scaling scaling = Scaling.of(panel.last(periods));
        double[] weights = decays ? MomentWeights.ewma(periods, 9) : MomentWeights.sample(periods);
        LiteralAppendix literal = LiteralAppendix.of(scaling.standardize(panel), lags, 2, weights);
        SpectralModel model = SMALL.lags(lags)
                .halfLife(9)
                .moments(decays ? SpectralEstimator.Moments.EWMA : SpectralEstimator.Moments.SAMPLE)
                .build()
                .fit(panel);

        assertClose(model.eigenvalues().toArray(), literal.eigenvalues().toArray(), 1e-9);
        assertClose(
                model.loadings().toArray(),
                scaling.rowsToUnits(literal.bases().get(0)).toArray(),
                1e-7);
        assertClose(
                Close.rows(model.factors()), literal.scores().columnRange(0, 2).toArray(), 1e-7);
        double[] next = new double[2];
        for (int k = 1; k <= lags; k++) {
            assertClose(
                    model.factorAutocovariance(1, k).toArray(),
                    literal.moments().block(2, 2 * k, 2, 2).toArray(),
                    1e-7);
            Dense slope = Dense.of(model.factorCoefficients(k));
            assertClose(
                    Dense.of(model.varRight().get(k - 1))
                            .scaledColumns(scaling.scale())
                            .data(),
                    slope.timesTranspose(literal.bases().get(k)).data(),
                    1e-7);
            Vectors.addScaled(
                    next,
                    1,
                    slope.times(literal.scores()
                            .block(periods - 1, 2 * (k - 1), 1, 2)
                            .data()));
        }
        assertClose(model.factorForecast(1).row(0), next, 1e-7);
    }

    @Provide
    Arbitrary<String> specs() {
        return Arbitraries.of("spectral(", "lmdfm(")
                .flatMap(name -> Arbitraries.of("", ",loading-lags=2", ",route=var", ",covariance=nowcast")
                        .map(option -> name + "lags=4,factors=2" + option + ")"));
    }

    private static double[] deviations(Panel panel, int row, SpectralModel model) {
        return Vectors.of(
                panel.seriesCount(),
                i -> panel.get(row, i) - model.mean(panel.series().get(i)));
    }

    @Property
    void theFilterGivesTheScores(@ForAll long seed, @ForAll boolean wide, @ForAll("specs") String spec) {
        Panel panel = panel(seed, wide);
        SpectralModel model = fit(spec, panel);
        double[] scores = new double[2];
        for (int lag = 0; lag <= 4; lag++) {
            Vectors.addScaled(
                    scores,
                    1,
                    Dense.of(model.scoreFilter(lag)).times(deviations(panel, panel.periods() - 1 - lag, model)));
        }
        assertClose(scores, model.factors().last(1).row(0), 1e-9);
    }

    @Property
    void theVarRouteFollowsItsMultipliers(@ForAll long seed, @ForAll boolean lmdfm) {
        Panel panel = panel(seed, false);
        SpectralModel model = fit((lmdfm ? "lmdfm" : "spectral") + "(lags=3,factors=2,route=var)", panel);
        Panel path = panel.append(model.forecast(2).mean());
        double[] scores = new double[2];
        for (int lag = 1; lag <= 3; lag++) {
            Vectors.addScaled(
                    scores, 1, Dense.of(model.varRight().get(lag - 1)).times(deviations(path, 61 - lag, model)));
        }
        assertClose(Dense.of(model.varLeft()).times(scores), deviations(path, 61, model), 1e-9);
    }

    @Property
    void responsesAreLinearInTheShock(
            @ForAll long seed, @ForAll("specs") String spec, @ForAll @IntRange(max = 3) int ago) {
        SpectralModel model = fit(spec, panel(seed, false));
        Dense first = Windows.values(model.response(Map.of("y1", 1.0), ago, 5));
        Dense second = Windows.values(model.response(Map.of("y4", 1.0), ago, 5));
        assertThat(first.norm()).isPositive();
        assertClose(
                Windows.values(model.response(Map.of("y1", 2.0, "y4", -3.0), ago, 5))
                        .data(),
                first.scaled(2).plusScaled(-3, second).data(),
                1e-9);
    }

    @Property
    void aResponseOfLmdfmIsTheChangeThatTheShockMakesToTheForecast(
            @ForAll long seed, @ForAll boolean direct, @ForAll @IntRange(max = 4) int ago) {
        Panel panel = panel(seed, false);
        SpectralModel model =
                fit("lmdfm(lags=4,factors=2,loading-lags=2,route=" + (direct ? "var)" : "factors)"), panel);
        double deviation = Scaling.of(panel.last(52)).scale()[2];
        Panel shocked = panel.withValues((t, i) -> panel.get(t, i) + (t == 59 - ago && i == 2 ? deviation : 0));
        Dense change = Windows.values(model.applyTo(shocked).forecast(4).mean())
                .minus(Windows.values(model.forecast(4).mean()));
        assertClose(Windows.values(model.response(Map.of("y3", 1.0), ago, 4)).data(), change.data(), 1e-8);
        Dense ofFactors =
                Windows.values(model.applyTo(shocked).factorForecast(4)).minus(Windows.values(model.factorForecast(4)));
        assertClose(
                Windows.values(model.factorResponse(Map.of("y3", 1.0), ago, 4)).data(), ofFactors.data(), 1e-8);
    }

    @Property(tries = 200)
    void covariancesArePositiveOrSaySo(
            @ForAll long seed,
            @ForAll boolean wide,
            @ForAll("specs") String spec,
            @ForAll @IntRange(max = 12) int step) {
        Covariance covariance = fit(spec, panel(seed, wide)).covariance(step);
        double[] values = Eigen.of(Dense.of(covariance.toMatrix())).values();
        boolean excused = spec.startsWith("lmdfm")
                && spec.contains("loading-lags")
                && covariance.warnings().toString().contains("not positive");
        assertThat(values[values.length - 1] > -1e-10 * values[0] || excused).isTrue();
    }

    @Property
    void reorderingAndRescalingChangeNothingElse(
            @ForAll long seed, @ForAll boolean wide, @ForAll("specs") String spec) {
        Panel panel = panel(seed, wide);
        List<String> shuffled = new ArrayList<>(panel.series());
        Collections.shuffle(shuffled, new Random(seed));
        SpectralModel plain = fit(spec, panel);
        SpectralModel changed = fit(
                spec, panel.withValues((t, i) -> (i + 1) * panel.get(t, i) - 7).select(shuffled));
        assertClose(changed.factors(), plain.factors(), 1e-7);
        assertThat(changed.covariance(2).varianceOf(Map.of("y2", 0.5, "y5", 0.2)))
                .isCloseTo(plain.covariance(2).varianceOf(Map.of("y2", 1.0, "y5", 1.0)), withinPercentage(1e-5));
    }

    @Property(tries = 12)
    void anUpdateEqualsAFreshFitAndKeepsItsSize(@ForAll long seed) {
        Panel panel = RandomPanels.withGaps(panel(seed, false), 0.05, seed);
        for (String name : List.of("spectral", "lmdfm", "spectral-plus")) {
            Updatable first =
                    (Updatable) Estimators.installed().create(name + "(lags=3)").fit(panel.slice(0, 50));
            Updatable moved = first.update(panel.slice(50, 51)).update(panel.slice(51, 60));
            assertThat(moved.forecast(3).mean())
                    .isEqualTo(Estimators.installed()
                            .create(name + "(lags=3)")
                            .fit(panel.slice(10, 60))
                            .forecast(3)
                            .mean());
            assertThat(((Storable) moved).span().size()).isEqualTo(50);
        }
    }

    @Property(tries = 10)
    void bayesianMomentsForgetOnlyWhenTheVarianceMoves(@ForAll long seed) {
        Random random = new Random(seed);
        Dense calm = Dense.of(300, 20, (t, i) -> random.nextGaussian());
        Dense stormy = calm.scaledRows(Vectors.of(300, t -> t < 270 ? 0.5 : 2.8));
        assertThat(MomentWeights.effectivePeriods(MomentWeights.bayes(calm))).isGreaterThan(150);
        assertThat(MomentWeights.effectivePeriods(MomentWeights.bayes(stormy))).isLessThan(40);
    }

    @Example
    void theMeasurementOnlyFormHasANowcastAndRefusesToForecast() {
        SpectralModel model = SMALL.loadingLags(4).build().fit(panel(1, false));
        assertThat(model.covariance(0).isSingular()).isFalse();
        assertThatThrownBy(() -> model.forecast(1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cannot forecast");
        assertThatThrownBy(() -> SMALL.loadingLags(3).varLags(2).build()).hasMessageContaining("do not fit lags=4");
        assertThatThrownBy(() -> SMALL.build().fit(panel(1, false)).response(Map.of("x1", 1.0), 0, 1))
                .hasMessageContaining("y1");
    }

    @Example
    void anExplosiveVarIsShrunkOnlyOnRequest() {
        Panel plain = panel(1, false);
        Panel growing = plain.withValues((t, i) -> plain.get(t, i) + (i + 1) * Math.pow(1.15, t));
        SpectralEstimator.Builder bare = SMALL.factors(1).lags(1).shrinkage(0);
        assertThat(bare.build().fit(growing).warnings().toString()).contains("explosive", "stabilize=true");
        assertThat(bare.build().fit(growing).factorCoefficients(1).get(0, 0)).isGreaterThan(1.05);
        assertThat(bare.stabilize(true)
                        .build()
                        .fit(growing)
                        .factorCoefficients(1)
                        .get(0, 0))
                .isCloseTo(1, within(1e-9));
    }

    @Example
    void fewerIndependentSeriesThanFactorsLeaveTheOtherFactorsAtZero() {
        Panel plain = panel(1, false);
        for (String name : List.of("spectral", "lmdfm", "spectral-plus", "gdfm")) {
            Forecast forecast = Estimators.installed()
                    .create(name + "(factors=3,lags=1)")
                    .fit(plain.withValues((t, i) -> plain.get(t, 0)))
                    .forecast(2);
            assertThat(forecast.get(1, "y7")).isCloseTo(forecast.get(1, "y1"), within(1e-6));
        }
    }
}
