package dfm.eval;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.ShockResponder;
import dfm.api.StructuralModel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.core.data.Windows;
import dfm.core.model.VectorAutoregression;
import dfm.kalman.KalmanModel;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import dfm.pca.FactorCount;
import dfm.pca.FactorRule;
import dfm.pca.PcaModel;
import dfm.pca.StandardErrors;
import dfm.testing.RandomPanels;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Structural shocks and inference on simulated panels, in which the truth is known. */
class StructuralTest {
    private static final int SIMULATIONS = Integer.getInteger("dfm.simulations", 24);
    private static final Execution ONE = Execution.defaults().threads(1);
    private static final Dense TRANSITION = Dense.ofRows(new double[] {0.6, 0.2}, new double[] {-0.1, 0.5});

    /** Two factors with unit shocks. y1 loads on the first alone, so it names the first shock. */
    private record Truth(Panel panel, Dense loadings, Dense factors, Dense shocks) {
        static Truth draw(long seed, int periods, int series) {
            Random random = new Random(seed);
            Dense shocks = Dense.of(periods, 2, (t, k) -> random.nextGaussian());
            Dense factors = new VectorAutoregression(TRANSITION, Dense.identity(2)).driven(new double[2], shocks);
            Dense loadings = Dense.of(series, 2, (i, k) -> i < 2 ? (i == k ? 1 : 0) : random.nextGaussian());
            Dense common = factors.timesTranspose(loadings);
            return new Truth(
                    RandomPanels.panel(1, periods, series, 1)
                            .withValues((t, i) -> common.get(t, i) + 0.7 * random.nextGaussian()),
                    loadings,
                    factors,
                    shocks);
        }

        Dense responses(int horizon) {
            return Dense.ofRows(new VectorAutoregression(TRANSITION, Dense.identity(2))
                    .impulseResponses(horizon + 1).stream()
                            .map(psi -> loadings.times(psi.column(0)))
                            .toArray(double[][]::new));
        }

        Panel instrument(double noise) {
            Random random = new Random(99);
            return Panel.of(
                    panel.timeline(),
                    List.of("z"),
                    (t, k) -> t < 20 ? Double.NaN : shocks.get(t, 0) + noise * random.nextGaussian());
        }
    }

    private static StructuralModel fit(String spec, Panel panel) {
        return (StructuralModel) Estimators.installed().create(spec).fit(panel);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pca(factors=2,lags=1,identification=pc3)",
                "em(factors=2,lags=1)",
                "two-step(factors=2,lags=1)",
                "favar(factors=2,lags=1)"
            })
    void everySchemeRecoversTheTrueResponses(String spec) {
        Truth truth = Truth.draw(1, 1500, 40);
        StructuralModel model = fit(spec, truth.panel);
        StructuralShock ordered = StructuralShock.ordered(model, List.of("y1", "y2"), "y1");
        StructuralShock instrumented = StructuralShock.instrumented(model, truth.instrument(0.5), "y1");
        for (StructuralShock shock : List.of(ordered, ordered.withEffect(1), instrumented)) {
            assertClose(
                    Windows.values(shock.responses(6)).data(),
                    truth.responses(6).data(),
                    0.1);
        }
        assertThat(ordered.withEffect(0.25).responses(1).get(0, "y1")).isCloseTo(0.25, within(1e-12));
        assertThat(StructuralShock.ordered(model, List.of("y1", "y2"), "y2")
                        .responses(1)
                        .get(0, "y1"))
                .isCloseTo(0, within(1e-12));
        assertThat(ordered.varianceShares(1).get(0, "y1")).isCloseTo(1 / 1.49, within(0.04));
        assertThat(instrumented.firstStageF().orElseThrow()).isGreaterThan(1000);
        assertThat(((ShockResponder) model).response(Map.of("y1", 1.0), 0, 1).get(0, "y1"))
                .isPositive();
    }

    @Test
    void theShocksHistoriesSumToTheCommonComponentAndResponsesCumulate() {
        StructuralModel model = fit("favar(factors=2,lags=1)", Truth.draw(2, 200, 20).panel);
        List<String> order = List.of("y1", "y2");
        StructuralShock first = StructuralShock.ordered(model, order, "y1");
        Dense sum = Windows.values(first.history().last(100))
                .plus(Windows.values(
                        StructuralShock.ordered(model, order, "y2").history().last(100)));
        assertClose(
                sum.centred().data(),
                Windows.values(model.commonComponents().last(100)).centred().data(),
                1e-9);
        Panel levels = first.cumulated(Transforms.byName(Map.of("y3", Transform.LOGDIFF)))
                .responses(4);
        assertThat(levels.get(4, "y3")).isCloseTo(Vectors.sum(first.responses(4).column("y3")), within(1e-12));
        assertThat(levels.column("y4")).isEqualTo(first.responses(4).column("y4"));
    }

    @Test
    void whatIsNotIdentifiedIsRefusedAndAWeakInstrumentIsNamed() {
        Truth truth = Truth.draw(3, 150, 12);
        StructuralModel model = fit("pca(factors=2)", truth.panel);
        assertThatThrownBy(() -> StructuralShock.ordered(model, List.of("y1"), "y2"))
                .hasMessageContaining("does not identify");
        assertThatThrownBy(() -> StructuralShock.ordered(model, List.of("y1", "y2", "y3"), "y3"))
                .hasMessageContainingAll("does not identify", "2 shocks");
        assertThatThrownBy(() ->
                        StructuralShock.instrumented(model, truth.instrument(1).slice(0, 22), "y1"))
                .hasMessageContaining("only 2 periods");
        assertThat(StructuralShock.instrumented(model, truth.instrument(50), "y1")
                        .warnings())
                .singleElement()
                .asString()
                .contains("weak");
        StructuralShock shock = StructuralShock.instrumented(model, truth.instrument(1), "y1");
        assertThat(shock.bands(2, 20, 7, ONE).upper(0.9))
                .isEqualTo(shock.bands(2, 20, 7, ONE.threads(3)).upper(0.9));
    }

    /** {@code -Ddfm.simulations=100} gives the manual's figures. */
    @Test
    void bandsCoverTheTrueResponses() {
        DoubleStream.Builder byOrder = DoubleStream.builder();
        DoubleStream.Builder byInstrument = DoubleStream.builder();
        // The series' errors move together, so the mean needs many panels; 29 draws suffice for a 90% band.
        for (int seed = 0; seed < 2 * SIMULATIONS; seed++) {
            Truth truth = Truth.draw(seed, 200, 30);
            StructuralModel model = fit("favar(factors=2,lags=1,own-lags=0)", truth.panel);
            byOrder.add(coverage(
                    StructuralShock.ordered(model, List.of("y1"), "y1")
                            .withEffect(1)
                            .bands(3, 29, seed, ONE),
                    truth.responses(3)));
            byInstrument.add(coverage(
                    StructuralShock.instrumented(model, truth.instrument(1), "y1")
                            .withEffect(1)
                            .bands(3, 29, seed, ONE),
                    truth.responses(3)));
        }
        assertCoverage("bands by ordering", byOrder);
        assertCoverage("bands by instrument", byInstrument);
    }

    private static double coverage(Forecast bands, Dense truth) {
        Panel lower = bands.lower(0.9);
        Panel upper = bands.upper(0.9);
        return Vectors.mean(Dense.of(
                        truth.rows(),
                        truth.columns() - 1,
                        (t, k) ->
                                lower.get(t, k + 1) <= truth.get(t, k + 1) && truth.get(t, k + 1) <= upper.get(t, k + 1)
                                        ? 1
                                        : 0)
                .data());
    }

    private static void assertCoverage(String what, DoubleStream.Builder shares) {
        double mean = shares.build().average().orElseThrow();
        if (Integer.getInteger("dfm.simulations") != null) {
            System.out.println(what + ": " + mean);
        }
        assertThat(mean).as(what).isBetween(0.85, 0.95);
    }

    @Test
    void baisIntervalsCoverTheCommonComponentsAndTheRotatedFactorsAndLoadings() {
        List<DoubleStream.Builder> shares =
                Stream.generate(DoubleStream::builder).limit(3).toList();
        for (int seed = 0; seed < SIMULATIONS; seed++) {
            Truth truth = Truth.draw(seed, 150, 60);
            PcaModel model = (PcaModel) fit("pca(factors=2)", truth.panel);
            StandardErrors errors = model.standardErrors();
            Dense factors = Windows.values(model.factors());
            Dense rotation = Regression.leastSquares(truth.factors.centred(), factors);
            Dense loadings = truth.loadings.timesTranspose(Svd.of(rotation).pseudoInverse(0));
            shares.get(0)
                    .add(covered(
                            Windows.values(model.commonComponents())
                                    .minus(truth.factors.timesTranspose(truth.loadings)),
                            Windows.values(errors.commonComponents())));
            shares.get(1)
                    .add(covered(
                            factors.minus(truth.factors.centred().times(rotation)), Windows.values(errors.factors())));
            shares.get(2).add(covered(Dense.of(model.loadings()).minus(loadings), Dense.of(errors.loadings())));
        }
        assertCoverage("common components", shares.get(0));
        assertCoverage("factors", shares.get(1));
        assertCoverage("loadings", shares.get(2));
    }

    private static double covered(Dense errors, Dense standardErrors) {
        return Vectors.mean(Vectors.of(
                errors.data().length,
                k -> Math.abs(errors.data()[k]) <= 1.645 * standardErrors.data()[k] ? 1 : 0));
    }

    @Test
    void emsStandardErrorsAreTheSpreadOfItsEstimates() {
        IntFunction<KalmanModel> model = seed -> {
            Random random = new Random(seed);
            double[] factor = new double[1];
            Dense path = Dense.of(300, 1, (t, k) -> factor[0] = 0.7 * factor[0] + random.nextGaussian());
            return (KalmanModel) fit(
                    "em(factors=1,lags=1)",
                    RandomPanels.panel(1, 300, 6, 1).withValues((t, i) -> path.get(t, 0) + random.nextGaussian()));
        };
        List<KalmanModel> repeats = IntStream.range(0, 150).mapToObj(model).toList();
        ParameterErrors errors = ParameterErrors.of(repeats.get(0), 150, 1, ONE);
        ToDoubleFunction<ToDoubleFunction<KalmanModel>> spread = value ->
                Math.sqrt(Vectors.variance(repeats.stream().mapToDouble(value).toArray()));
        ToDoubleFunction<KalmanModel> unit =
                fit -> Math.sqrt(fit.innovationCovariance().get(0, 0));
        assertThat(errors.standardError("f1 on f1 at lag 1"))
                .isCloseTo(spread.applyAsDouble(fit -> fit.factorCoefficients(1).get(0, 0)), withinPercentage(25));
        assertThat(errors.standardError("noise variance of y2"))
                .isCloseTo(spread.applyAsDouble(fit -> fit.noiseVariance("y2")), withinPercentage(25));
        assertThat(errors.standardError("loading of y2 on f1") * unit.applyAsDouble(repeats.get(0)))
                .isCloseTo(
                        spread.applyAsDouble(fit -> fit.loadings().get(1, 0) * unit.applyAsDouble(fit)),
                        withinPercentage(25));
    }

    @ParameterizedTest
    @EnumSource
    void eachTestOfTheResidualsHasItsSizeAndFindsItsFault(Residuals.Hypothesis hypothesis) {
        DoubleStream.Builder rejected = DoubleStream.builder();
        for (int seed = 0; seed < 15; seed++) {
            Panel panel = Truth.draw(seed, 300, 80).panel;
            Residuals residuals = Residuals.of(fit("pca(factors=2)", panel), panel);
            panel.series().forEach(name -> rejected.add(residuals.pValue(hypothesis, name) < 0.05 ? 1 : 0));
        }
        double size = rejected.build().average().orElseThrow();
        if (Integer.getInteger("dfm.simulations") != null) {
            System.out.println(hypothesis + ": " + size);
        }
        assertThat(size).isBetween(0.03, 0.07);

        Truth truth = Truth.draw(1, 300, 80);
        Panel faulty = truth.panel.withValues((t, i) -> truth.panel.get(t, i)
                + (i != 5
                        ? 0
                        : switch (hypothesis) {
                            case UNCORRELATED -> Math.sin(t / 2.0);
                            case NORMAL -> t % 50 == 0 ? 6 : 0;
                            case STABLE -> t > 119 ? truth.factors.get(t, 0) : 0;
                        }));
        Residuals residuals = Residuals.of(fit("pca(factors=2)", faulty), faulty);
        assertThat(residuals.table().toString()).contains("y6 (< 0.001");
        assertThat(residuals.pValue(hypothesis, "y6")).isLessThan(0.001);
    }

    @Test
    void amengualAndWatsonCountTheShocksBehindLaggedFactors() {
        Random random = new Random(1);
        Dense factors = Truth.draw(1, 301, 2).factors.lagged(2);
        Dense common = factors.times(Dense.of(4, 80, (k, i) -> random.nextGaussian()));
        Panel panel = RandomPanels.panel(1, 300, 80, 1).withValues((t, i) -> common.get(t, i) + random.nextGaussian());
        assertThat(FactorCount.of(panel, 8).best(FactorRule.IC2)).isEqualTo(4);
        assertThat(FactorCount.dynamicShocks(panel, 4, 2)).isEqualTo(2);
    }
}
