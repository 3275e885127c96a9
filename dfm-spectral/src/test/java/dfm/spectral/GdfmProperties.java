package dfm.spectral;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Panel;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class GdfmProperties {
    /** Each series loads on white shocks at lags 0 and 1, so there are twice as many static factors as shocks. */
    private static Dense common(Random random, int periods, int series, int shocks) {
        Dense lagged =
                Dense.of(periods + 1, shocks, (t, k) -> random.nextGaussian()).lagged(2);
        return lagged.times(Dense.of(2 * shocks, series, (k, i) -> random.nextGaussian()));
    }

    private static Panel noisy(Random random, Dense common) {
        return Panel.ofRows(
                Dense.of(common.rows(), common.columns(), (t, i) -> common.get(t, i) + 1.5 * random.nextGaussian())
                        .toArray());
    }

    @Property(tries = 9)
    void theNumberOfShocksIsFound(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int shocks) {
        Random random = new Random(seed);
        assertThat(GdfmEstimator.builder()
                        .build()
                        .fit(noisy(random, common(random, 200, 70, shocks)))
                        .shockCount())
                .isEqualTo(shocks);
    }

    @Property(tries = 4)
    void theCommonComponentIsRecoveredBetterOnALargerPanel(@ForAll long seed) {
        Random random = new Random(seed);
        double[] errors = IntStream.of(25, 100)
                .mapToDouble(series -> {
                    Dense common = common(random, 4 * series, series, 2);
                    Dense found = Windows.values(GdfmEstimator.builder()
                            .factors(4)
                            .shocks(2)
                            .build()
                            .fit(noisy(random, common))
                            .commonComponents());
                    return Math.pow(found.minus(common).norm() / common.norm(), 2);
                })
                .toArray();
        assertThat(errors[1]).isLessThan(0.08).isLessThan(errors[0]);
    }

    @Property(tries = 4)
    void forecastsCatchTheLaggedShocks(@ForAll long seed) {
        Random random = new Random(seed);
        Dense common = common(random, 500, 50, 1);
        Panel panel = noisy(random, common);
        GdfmModel model = GdfmEstimator.builder().factors(2).shocks(1).build().fit(panel.slice(0, 400));
        Dense forecasts = Dense.ofRows(IntStream.range(400, 500)
                .mapToObj(t ->
                        model.applyTo(panel.slice(t - 1, t)).forecast(1).mean().row(0))
                .toArray(double[][]::new));
        assertThat(Math.pow(
                        forecasts.minus(common.rowRange(400, 500)).norm()
                                / common.rowRange(400, 500).norm(),
                        2))
                .isLessThan(0.75);
    }

    @Property
    void withAllComponentsTheAutocovariancesAreBartlettWeighted(@ForAll long seed, @ForAll @IntRange(max = 4) int lag) {
        Random random = new Random(seed);
        Dense z = Dense.of(30, 4, (t, i) -> random.nextGaussian());
        Dense sample =
                z.rowRange(lag, 30).transposeTimes(z.rowRange(0, 30 - lag)).scaled((1 - lag / 5.0) / 29);
        assertClose(
                CommonSpectrum.leading(z, 4, 4)
                        .autocovarianceTimes(lag, Dense.identity(4))
                        .data(),
                sample.data(),
                1e-9);
    }
}
