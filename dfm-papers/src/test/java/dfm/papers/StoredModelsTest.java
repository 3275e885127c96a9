package dfm.papers;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.CovarianceForecaster;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.eval.Catalog;
import dfm.io.Models;
import dfm.io.Panels;
import dfm.io.text.WholeFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens a model file of format 1 for every estimator. The files stand for those that users hold, so they never change.
 * {@code -Ddfm.rewrite} adds those of a new estimator.
 */
class StoredModelsTest {
    private static final Path FOLDER = Path.of(System.getProperty("dfm.root"), "dfm-papers/src/test/models-1");

    static Stream<String> names() {
        return Estimators.installed().providers().stream()
                .filter(provider -> Storable.class.isAssignableFrom(provider.modelType()))
                .map(EstimatorProvider::name);
    }

    private static Panel panel(int periods) {
        Panel drawn = Catalog.installed().draw("factor(factors=1)", 4, 52, 1).panel();
        return Panel.of(
                Timeline.starting(Frequency.QUARTERLY, "2000-Q1", periods),
                drawn.series(),
                (t, i) -> Math.rint(100 * drawn.get(t, i)) / 100);
    }

    /** Returns, a row each: two forecasts, a variance, a forecast from newer data, and a row of the covariance. */
    private static Panel results(Storable model) {
        Forecast forecast = model.forecast(2);
        return Panel.ofRows(new double[][] {
            forecast.mean().row(0),
            forecast.mean().row(1),
            forecast.variance().orElseThrow().row(1),
            model.applyTo(panel(52)).forecast(1).mean().row(0),
            model instanceof CovarianceForecaster risk
                    ? risk.covariance(1).toMatrix().row(0)
                    : new double[4]
        });
    }

    @ParameterizedTest
    @MethodSource("names")
    void aStoredModelGivesItsStoredResults(String name) {
        Path file = FOLDER.resolve(name + ".json");
        Path expected = FOLDER.resolve(name + ".csv");
        if (Boolean.getBoolean("dfm.rewrite") && !Files.exists(file)) {
            Storable fitted = (Storable) Estimators.installed().create(name).fit(panel(48));
            Models.save(fitted, file);
            WholeFile.write(expected, out -> Panels.write(results(fitted), out));
        }
        Storable model = Models.load(file);
        assertThat(model.spec().name()).isEqualTo(name);
        assertClose(results(model), Panels.read(expected), 1e-8);
    }
}
