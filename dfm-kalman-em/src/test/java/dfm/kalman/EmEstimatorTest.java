package dfm.kalman;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Estimators;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Warning;
import dfm.numerics.Vectors;
import dfm.pca.Aggregation;
import dfm.pca.FactorCount;
import dfm.pca.FactorRule;
import dfm.testing.EstimatorContract;
import dfm.testing.RandomPanels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmEstimatorTest extends EstimatorContract {
    private static final Panel PANEL = RandomPanels.panel(3, 150, 10, 2);

    @Override
    protected String spec() {
        return "em(factors=2,noise=ar1)";
    }

    @ParameterizedTest
    @EnumSource(Noise.class)
    void noChangeToOneEquationRaisesTheLikelihoodAtConvergence(Noise noise) {
        Panel monthly = RandomPanels.panel(4, 94, 7, 1);
        Panel pattern = Models.ragged(4, 90, 7, 0.1);
        Matrix.Cells summed = (t, i) -> i > 0
                ? monthly.get(t + 4, i)
                : IntStream.range(0, 5)
                        .mapToDouble(k -> (3 - Math.abs(k - 2)) * monthly.get(t + k, 0))
                        .sum();
        Panel data = pattern.withValues((t, i) -> Double.isNaN(pattern.get(t, i)) ? Double.NaN : summed.at(t, i));
        KalmanModel model = EmEstimator.builder()
                .factors(1)
                .lags(1)
                .noise(noise)
                .aggregation(Map.of("y2", Aggregation.STOCK))
                .tolerance(1e-12)
                .iterations(3000)
                .build()
                .fit(data);
        Estimates best = model.fit().estimates();
        for (int i = 0; i < data.seriesCount(); i++) {
            Equation e = best.equations().get(i);
            for (double step : new double[] {-0.01, 0.01}) {
                for (Equation moved : List.of(
                        new Equation(new double[] {e.loadings()[0] + step}, e.persistence(), e.variance()),
                        new Equation(e.loadings(), noise == Noise.AR1 ? e.persistence() + step : 0, e.variance()),
                        new Equation(e.loadings(), e.persistence(), e.variance() * (1 + step)))) {
                    List<Equation> equations = new ArrayList<>(best.equations());
                    equations.set(i, moved);
                    KalmanModel other = Models.at(
                            new Estimates(best.structure(), best.dynamics(), equations),
                            model.fit().scaling(),
                            data,
                            "em");
                    assertThat(other.logLikelihood())
                            .as("%s moved to %s", i, moved)
                            .isLessThanOrEqualTo(model.logLikelihood() + 1e-6);
                }
            }
        }
    }

    @Test
    void saysWhyItStopped() {
        KalmanModel converged = EmEstimator.builder().factors(2).build().fit(PANEL);
        assertThat(converged.stopReason()).isEqualTo(StopReason.CONVERGED);
        assertThat(converged.warnings()).isEmpty();
        assertThat(converged.details()).containsEntry("log-likelihood", Double.toString(converged.logLikelihood()));
        KalmanModel cut = EmEstimator.builder().factors(2).iterations(1).build().fit(PANEL);
        assertThat(cut.details()).containsEntry("stopped", "iteration limit");
        assertThat(cut.warnings()).extracting(Warning::kind).containsExactly("not-converged");
    }

    @Test
    void aNoiseVarianceStopsAtItsFloorAndIsReported() {
        KalmanModel model =
                EmEstimator.builder().factors(2).build().fit(PANEL.withValues((t, i) -> PANEL.get(t, i == 1 ? 0 : i)));
        assertThat(model.warnings().toString()).contains("floor", "y1, y2");
        assertThat(model.noiseVariance("y1")).isCloseTo(1e-6 * Vectors.variance(PANEL.column(0)), withinPercentage(1));
        assertThat(model.stopReason()).isEqualTo(StopReason.CONVERGED);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void persistentNoiseIsFoundAndDoesNotCountAsExplained(int stride) {
        Random random = new Random(5);
        double[] own = new double[PANEL.periods()];
        for (int t = 1; t < own.length; t++) {
            own[t] = 0.9 * own[t - 1] + random.nextGaussian();
        }
        KalmanModel model = EmEstimator.builder()
                .factors(2)
                .noise(Noise.AR1)
                .quarterly(Aggregation.STOCK)
                .build()
                .fit(PANEL.withValues((t, i) -> i > 0 ? PANEL.get(t, i) : (t + 1) % stride == 0 ? own[t] : Double.NaN));
        assertThat(model.noisePersistence("y1")).isBetween(0.8, 0.97);
        assertThat(model.rSquared("y1")).isLessThan(0.1);
    }

    @Test
    void explosiveFactorsStartDiffuseAndSaySo() {
        KalmanModel model = EmEstimator.builder()
                .factors(1)
                .build()
                .fit(PANEL.withValues((t, i) -> PANEL.get(t, i) + Math.pow(1.05, t)));
        assertThat(model.warnings()).extracting(Warning::kind).contains("unit-root");
        assertThat(model.details()).containsEntry("initial state", "diffuse");
        assertThat(model.likelihoodPath()).isSorted();
    }

    @Test
    void theFactorsOfLevelsAreCountedInTheirChanges() {
        Panel changes = RandomPanels.panel(4, 300, 40, 2);
        Panel levels = changes.withValues((t, i) -> Vectors.sum(Arrays.copyOf(changes.column(i), t + 1)));
        assertThat(FactorCount.of(levels, 8).best(FactorRule.IC2)).isEqualTo(8);
        assertThat(EmEstimator.builder().iterations(1).build().fit(levels).details())
                .containsEntry("factors", "2 (chosen by Bai and Ng's IC_p2)");
    }

    @Test
    void blocksLeaveZerosAndAnchorsSetSigns() {
        KalmanModel model = EmEstimator.builder()
                .block("all", 1, List.of())
                .block("some", 1, List.of("y2", "y3", "y4"))
                .anchor("y1", "y3")
                .build()
                .fit(PANEL);
        assertClose(Arrays.copyOfRange(model.loadings().column(1), 4, 10), new double[6], 0);
        assertThat(model.factorCoefficients(1).get(0, 1)).isCloseTo(0, within(0.0));
        assertThat(model.loadings().get(0, 0)).isPositive();
        assertThat(model.loadings().get(2, 1)).isPositive();
    }

    @Test
    void newRowsMoveTheForecastAndLeaveTheParameters() {
        KalmanModel model =
                EmEstimator.builder().factors(2).noise(Noise.AR1).build().fit(PANEL.slice(0, 140));
        KalmanModel updated = model.update(PANEL.slice(140, 150));
        assertThat(updated.loadings()).isEqualTo(model.loadings());
        assertThat(updated.forecast(2).mean())
                .isEqualTo(model.applyTo(PANEL).forecast(2).mean());
        assertThat(updated.factors().periods()).isEqualTo(150);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "em(blocks=all:*+real:y1;nope)|nope", "em(blocks=real:y1;y2)|\"y3\" is in no block",
                        "em(blocks=real)|not a block",
                "em(blocks=a:*+a:*)|repeated", "em(blocks=a:*+b*3:y1;y2)|too few for 3 factors",
                        "em(aggregation=nope:stock)|nope",
                "em(factors=8,lags=24)|Too few rows"
            })
    void badSettingsAreNamed(String spec, String message) {
        assertThatThrownBy(() -> Estimators.installed().create(spec).fit(PANEL))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
