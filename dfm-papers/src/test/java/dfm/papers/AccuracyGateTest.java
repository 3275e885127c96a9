package dfm.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Panel;
import dfm.eval.Backtest;
import dfm.eval.Catalog;
import dfm.eval.Results;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The regression gate on every family. {@code -Ddfm.baselines} stores the scores anew, once they pass it. */
class AccuracyGateTest {
    private static final Path BASELINES = Path.of(System.getProperty("dfm.root"), "dfm-papers/src/test/baselines");

    /** Rounding keeps the checksum the same on processors whose products differ in the last bit. */
    private static Backtest.Builder backtest(String design, int series) {
        Panel drawn = Catalog.installed().draw(design, series, 240, 1).panel();
        return Backtest.builder(drawn.withValues((t, i) -> Math.rint(1e4 * drawn.get(t, i)) / 1e4))
                .horizons(1, 2)
                .test(24);
    }

    private static Results gate(String family, Backtest.Builder backtest) {
        Path file = BASELINES.resolve(family + ".json");
        Results results = backtest.build().run();
        boolean storing = Boolean.getBoolean("dfm.baselines");
        if (!storing || file.toFile().exists()) {
            results.assertNoWorseThan(file, 0.005);
        }
        if (storing) {
            results.saveBaseline(file);
        }
        return results;
    }

    @ParameterizedTest
    @CsvSource({
        "spectral, factor(factors=2), 20, spectral spectral-plus lmdfm gdfm",
        "pca, factor(factors=2), 20, pca",
        "kalman, 'factor(factors=2,gaps=0.05)', 20, two-step em em(noise=ar1)",
        "periodic, dgp1, 12, periodic periodic-em block-dfm pvar par",
        "cva, cva, 30, cva singular-ar",
        "combinations, factor(factors=2), 20, auto combine ar var",
    })
    void forecastsAreNoWorseThanStoredAndTheBestBeatsTheMean(String family, String design, int series, String specs) {
        Results results = gate(family, backtest(design, series).estimators(specs.split(" ", -1)));
        assertThat(results.ranking()).contains(specs.split(" ", -1));
        assertThat(results.score(results.ranking().get(0), 1, "relative_mse")).isLessThan(1);
    }

    @Test
    void covarianceForecastsAreNoWorseThanStored() {
        String[] specs = {"spectral", "spectral-plus", "lmdfm", "pca", "static-covariance", "em", "cva", "auto"};
        Results results = gate(
                "covariance", backtest("factor(factors=2)", 20).covariance().estimators(specs));
        assertThat(results.ranking()).contains(specs);
    }

    @Test
    void theGateStopsARunThatLacksAnEstimator() {
        Results results =
                backtest("factor(factors=2)", 20).estimators("ar").build().run();
        assertThatThrownBy(() -> results.assertNoWorseThan(BASELINES.resolve("pca.json"), 0.005))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("pca");
    }
}
