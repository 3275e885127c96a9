package dfm.spectral;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SpectralFilterProperties {
    private static final SpectralFilterEstimator FILTER =
            SpectralFilterEstimator.builder().factors(6).build();

    /** Series i follows one white shock after i % 3 periods, with noise of standard deviation 0.5. */
    private static Panel delayed(long seed, int periods, int series) {
        Random random = new Random(seed);
        double[] shock = Vectors.of(periods + 2, t -> random.nextGaussian());
        Panel drawn = Panel.ofRows(Dense.of(periods, series, (t, i) -> shock[t + 2 - i % 3] + random.nextGaussian() / 2)
                .toArray());
        return Panel.of(Timeline.starting(Frequency.MONTHLY, "2000-01", periods), drawn.series(), drawn::get);
    }

    @Property(tries = 10)
    void updatesEqualAFitToAllRowsWhereverTheyAreCut(
            @ForAll long seed,
            @ForAll @IntRange(min = 12, max = 95) int cut,
            @ForAll @IntRange(min = 96, max = 104) int end) {
        Random random = new Random(seed);
        Panel whole = delayed(seed, end, 7);
        Panel panel =
                whole.withValues((t, i) -> random.nextInt(15) == 0 || (i == 0 && t < 20) || (i == 1 && t > end - 3)
                        ? Double.NaN
                        : whole.get(t, i));
        SpectralFilterModel early =
                FILTER.restore(FILTER.fit(panel.slice(0, cut)).state());
        SpectralFilterModel updated = early.update(panel.slice(cut, end - 1)).update(panel.last(1));
        SpectralFilterModel fitted = FILTER.fit(panel);
        assertThat(updated.forecast(3).mean()).isEqualTo(fitted.forecast(3).mean());
        assertThat(updated.covariance(2).toMatrix())
                .isEqualTo(fitted.covariance(2).toMatrix());
    }

    /** With room for every direction, the root holds the discounted moments exactly, and so does their C2D-DFT (Eq. A.1.12). */
    @Property(tries = 5)
    void theRootHoldsTheFilteredSpectralMatrices(@ForAll long seed) {
        Random random = new Random(seed);
        Dense stacks = Dense.of(22, 2, (t, i) -> random.nextGaussian()).lagged(3);
        double[] same = {1, 1};
        double[] whitening = {1, 3};
        Dense root = FadingMoments.empty(6, 6)
                .after(stacks.rowRange(0, 8), 10, same, whitening)
                .after(stacks.rowRange(8, 20), 10, same, whitening)
                .root();
        double filtered = 0;
        for (int t = 0; t < stacks.rows(); t++) {
            double[] stack = stacks.row(t);
            double real = Vectors.sum(Vectors.of(3, j -> stack[2 * j] * Math.cos(2 * Math.PI * j / 3)));
            double imaginary = Vectors.sum(Vectors.of(3, j -> stack[2 * j] * Math.sin(2 * Math.PI * j / 3)));
            filtered = Math.pow(0.5, 0.1) * filtered + real * real + imaginary * imaginary;
        }
        Matrix atFirstFrequency = ConjugateDft.transform(root.rowGram().toMatrix(), 2)
                .block(1, 1, 2)
                .real();
        assertThat(atFirstFrequency.get(0, 0)).isCloseTo(filtered, within(1e-9));
    }

    /** A series that lags is known up to its noise, 0.25 and a little; one that leads has the whole variance of 1.25. */
    @Example
    void variancesAndResponsesAreThoseOfTheProcess() {
        Panel panel = delayed(1, 403, 30);
        SpectralFilterModel model = FILTER.fit(panel);
        Panel variances = model.forecast(3).variance().orElseThrow();
        for (int step = 0; step < 3; step++) {
            for (int delay = 0; delay < 3; delay++) {
                double[] row = variances.row(step);
                int first = delay;
                assertThat(Vectors.mean(Vectors.of(10, k -> row[3 * k + first])))
                        .isCloseTo(delay > step ? 0.28 : 1.25, within(delay > step ? 0.08 : 0.3));
            }
        }
        assertThat(model.covariance(2).toMatrix().get(4, 4)).isCloseTo(variances.get(1, 4), within(1e-9));
        Panel response = model.response(Map.of(panel.series().get(0), 1.0), 0, 2);
        assertThat(response.get(0, 1)).isGreaterThan(5 * Math.abs(response.get(0, 2)));
        assertThat(response.get(1, 2)).isGreaterThan(5 * Math.abs(response.get(1, 1)));
    }

    @Example
    void aSeriesThatEndedLongAgoIsAsUncertainAsItsDistantFuture() {
        Random random = new Random(1);
        Dense values = new Dense(300, 6);
        for (int t = 1; t < 300; t++) {
            for (int i = 0; i < 6; i++) {
                values.set(t, i, 0.9 * values.get(t - 1, i) + random.nextGaussian());
            }
        }
        Forecast forecast = FILTER.fit(Panel.ofRows(values.toArray())
                        .withValues((t, i) -> i == 0 && t > 220 ? Double.NaN : values.get(t, i)))
                .forecast(1);
        Panel variances = forecast.variance().orElseThrow();
        assertThat(variances.get(0, 0)).isGreaterThan(2 * variances.get(0, 1));
    }

    @Example
    void applyingItToItsOwnRowsChangesNothing() {
        Panel panel = delayed(2, 101, 6);
        SpectralFilterModel model = FILTER.fit(panel);
        assertClose(model.applyTo(panel).forecast(2).mean(), model.forecast(2).mean(), 1e-12);
    }

    @Example
    void rowsThatDoNotFollowAreRefusedWithTheirDates() {
        Panel panel = delayed(1, 30, 6);
        SpectralFilterModel model = FILTER.fit(panel.slice(0, 24));
        for (Panel rows : List.of(panel.slice(25, 27), panel.slice(23, 25))) {
            assertThatThrownBy(() -> model.update(rows))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("2001-12", rows.timeline().label(0));
        }
    }
}
