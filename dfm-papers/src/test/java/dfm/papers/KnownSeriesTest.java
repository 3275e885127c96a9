package dfm.papers;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.RegressionForecaster;
import dfm.api.Storable;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Series known in advance, under every estimator that takes them. */
class KnownSeriesTest {
    private static final List<String> KNOWN = List.of("y5");
    private static final int PERIODS = 240;

    /** Series i has the slope (i + 1) on the last one, which is a persistent driver, and 0.5 on its lag. */
    static Panel panel() {
        Random random = new Random(11);
        double[] x = new double[PERIODS + 4];
        double[] f = new double[x.length];
        for (int t = 1; t < x.length; t++) {
            x[t] = 0.5 * x[t - 1] + random.nextGaussian();
            f[t] = 0.8 * f[t - 1] + random.nextGaussian();
        }
        return RandomPanels.panel(1, PERIODS + 3, 5, 1)
                .withValues((t, i) -> i == 4
                        ? x[t + 1]
                        : (i + 1) * x[t + 1] + 0.5 * x[t] + (i % 2 - 0.6) * 2 * f[t + 1] + 0.6 * random.nextGaussian());
    }

    private static Estimator estimator(String spec, List<String> known) {
        return Estimators.installed().create(spec).withKnown(known).orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ar", "pca", "em", "periodic", "block-dfm", "auto"})
    void theSlopesAreFoundAndTheFutureMovesTheForecastsByThem(String spec) {
        Panel past = panel().slice(0, PERIODS);
        Panel future = panel().last(3).select(KNOWN);
        RegressionForecaster model =
                (RegressionForecaster) estimator(spec, KNOWN).fit(past);
        assertClose(model.coefficients().get(0).column(0), new double[] {1, 2, 3, 4, 0}, 0.05);
        assertThat(Vectors.mean(Arrays.copyOf(model.coefficients().get(1).column(0), 4)))
                .isCloseTo(0.5, within(0.1));

        Forecast given = model.forecast(future);
        Forecast raised = model.forecast(future.withValues((t, k) -> future.get(t, k) + (t == 0 ? 1 : 0)));
        assertThat(given.mean().column("y5")).isEqualTo(future.column(0));
        for (int lag = 0; lag < 2; lag++) {
            assertThat(raised.upper(lag + 1, "y3", 0.9) - given.upper(lag + 1, "y3", 0.9))
                    .isCloseTo(model.coefficients().get(lag).get(2, 0), within(1e-9));
        }

        Storable restored = ((Storable.Restorer) estimator(spec, KNOWN)).restore(((Storable) model).state());
        assertThat(((RegressionForecaster) restored).forecast(future).upper(0.8))
                .isEqualTo(given.upper(0.8));
        assertClose(
                ((RegressionForecaster) restored.applyTo(past)).forecast(future).mean(), given.mean(), 1e-9);
    }

    /** The values are those of statsmodels 0.13.5: DynamicFactor(y, k_factors=1, factor_order=1, exog=[1, x]), by maximum likelihood. */
    @Test
    void emMatchesStatsmodelsDynamicFactorWithExog() {
        RegressionForecaster model =
                (RegressionForecaster) estimator("em(factors=1,lags=1,known-lags=0,tolerance=1e-9)", KNOWN)
                        .fit(panel().slice(0, PERIODS));
        assertClose(
                Arrays.copyOf(model.coefficients().get(0).column(0), 4),
                new double[] {0.99842, 2.31131, 2.99256, 4.35644},
                1e-3);
        assertClose(
                Arrays.copyOf(model.forecast(panel().last(3)).mean().row(0), 4),
                new double[] {-0.39684, 6.39130, 3.73289, 10.61709},
                5e-3);
    }

    @Test
    void badInputNamesTheSeriesAndTheDate() {
        Panel past = panel().slice(0, PERIODS);
        RegressionForecaster model =
                (RegressionForecaster) estimator("auto", KNOWN).fit(past);
        assertThatThrownBy(() -> model.forecast(panel().last(3).withValues((t, i) -> t == 1 ? Double.NaN : 0)))
                .hasMessageContainingAll("y5", "2010-02");
        assertThatThrownBy(() -> model.forecast(panel().last(2))).hasMessageContainingAll("2010-02", "2009-12");
        assertThatThrownBy(() -> model.forecast(2)).hasMessageContaining("y5");
        assertThatThrownBy(() -> estimator("ar", past.series()).fit(past)).hasMessageContaining("Every series");
        assertThatThrownBy(() -> estimator("pca", List.of("y9")).fit(past)).hasMessageContaining("y9");
        assertThat(Estimators.installed().create("mean").withKnown(KNOWN)).isEmpty();
    }
}
