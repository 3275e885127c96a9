package dfm.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.numerics.Vectors;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each option of {@code em} recovers what it is for, from simulated data. */
class AdaptationTest {
    private static final int PERIODS = 300;
    private static final int SERIES = 12;

    /** One AR(1) factor with unit loadings, and white noise. The functions scale or shift the parts of each period. */
    private static Panel draw(IntToDoubleFunction factorScale, Matrix.Cells noiseScale, Matrix.Cells shift) {
        Random random = new Random(3);
        double[][] rows = new double[PERIODS][SERIES];
        double factor = 0;
        for (int t = 0; t < PERIODS; t++) {
            factor = 0.6 * factor + factorScale.applyAsDouble(t) * random.nextGaussian();
            for (int i = 0; i < SERIES; i++) {
                rows[t][i] = factor + noiseScale.at(t, i) * random.nextGaussian() + shift.at(t, i);
            }
        }
        return Panel.ofRows(rows);
    }

    @ParameterizedTest
    @EnumSource(Noise.class)
    void withFatTailsACollapseNeitherWrecksTheParametersNorGoesUnseen(Noise noise) {
        Panel wild =
                draw(t -> 1, (t, i) -> t == 200 || t == 201 ? 15 : 1, (t, i) -> t == 200 ? -60 : t == 201 ? 50 : 0);
        EmEstimator.Builder em = EmEstimator.builder().factors(1).lags(1).noise(noise);
        KalmanModel robust = em.tails(5).build().fit(wild);
        assertThat(em.build().fit(wild).factorCoefficients(1).get(0, 0)).isNegative();
        assertThat(robust.factorCoefficients(1).get(0, 0)).isCloseTo(0.6, within(0.12));
        assertThat(robust.noiseVariance("y2")).isBetween(0.5, 1.2);
        assertThat(robust.stopReason()).isEqualTo(StopReason.CONVERGED);
        Panel edge = wild.slice(0, 201).withValues((t, i) -> t == 200 && i == 0 ? Double.NaN : wild.get(t, i));
        Nowcast nowcast = Nowcast.of(robust, edge, "y1", 1);
        assertThat(nowcast.value()).isCloseTo(-60, within(15.0));
        assertThat(nowcast.path().variance().orElseThrow().get(0, 0)).isGreaterThan(25);
    }

    @Test
    void withFatTailsOneWrongValueHardlyMovesANowcast() {
        Panel calm = draw(t -> 1, (t, i) -> 1, (t, i) -> 0);
        KalmanModel robust = EmEstimator.builder().factors(1).tails(5).build().fit(calm);
        DoubleFunction<Nowcast> with = error -> Nowcast.of(
                robust,
                calm.withValues(
                        (t, i) -> calm.get(t, i) + (t < PERIODS - 1 ? 0 : i == 0 ? Double.NaN : i == 1 ? error : 0)),
                "y1",
                1);
        assertThat(with.apply(50).value()).isCloseTo(with.apply(0).value(), within(0.5));
    }

    @ParameterizedTest
    @CsvSource({"1,3,WHITE", "3,1,WHITE", "1,3,AR1"})
    void movingVariancesFollowTheTimes(double early, double late, Noise noise) {
        IntToDoubleFunction scale = t -> t < 200 ? early : late;
        KalmanModel model = EmEstimator.builder()
                .factors(1)
                .lags(1)
                .noise(noise)
                .movingVariance(12)
                .build()
                .fit(draw(scale, (t, i) -> scale.applyAsDouble(t), (t, i) -> 0));
        // One step ahead, the factor's shock and the noise each add the square of the scale.
        assertThat(Math.sqrt(
                        Vectors.mean(model.forecast(1).variance().orElseThrow().row(0)) / 2))
                .isCloseTo(late, withinPercentage(30));
    }

    @Test
    void aMovingMeanFollowsASlowFall() {
        Panel falling = draw(t -> 1, (t, i) -> 1, (t, i) -> i == 0 ? 2 - 4.0 * t / PERIODS : 0);
        EmEstimator.Builder em = EmEstimator.builder().factors(1).lags(1);
        assertThat(em.build().fit(falling).forecast(24).get(24, "y1")).isCloseTo(0, within(0.5));
        assertThat(em.movingMean(24).build().fit(falling).forecast(24).get(24, "y1"))
                .isCloseTo(-2, within(0.9));
    }

    @Test
    void theNewsAddUpAndASavedModelRepeatsItself() {
        Panel newer = Models.ragged(1, 90, 6, 0.05);
        Panel older = newer.slice(0, 88).withValues((t, i) -> newer.get(t, i) + (t == 86 && i > 3 ? 0.5 : 0));
        EmEstimator em = EmEstimator.builder()
                .factors(1)
                .noise(Noise.AR1)
                .tails(5)
                .movingVariance(12)
                .movingMean(48)
                .iterations(10)
                .build();
        KalmanModel model = em.fit(older);
        Nowcast nowcast = Nowcast.between(model, older, newer, "y1", 1);
        News news = nowcast.news().orElseThrow();
        assertThat(news.previous()).isCloseTo(Nowcast.of(model, older, "y1", 1).value(), within(1e-9));
        assertThat(news.previous() + news.revisions() + news.impact()).isCloseTo(nowcast.value(), within(1e-9));
        assertThat(nowcast.revisionsBySeries()).containsOnlyKeys("y5", "y6");
        assertThat(nowcast.revisionsBySeries().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .sum())
                .isCloseTo(news.revisions(), within(1e-12));
        assertThat(em.restore(model.state()).forecast(3).mean())
                .isEqualTo(model.forecast(3).mean());
    }
}
