package dfm.cli;

import static dfm.cli.Run.dfm;
import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Storable;
import dfm.io.Models;
import dfm.io.Panels;
import dfm.testing.RandomPanels;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SavedModelsTest {
    @TempDir
    Path folder;

    static Stream<String> storable() {
        return Estimators.installed().providers().stream()
                .filter(provider -> Storable.class.isAssignableFrom(provider.modelType()) && !provider.takesMembers())
                .map(EstimatorProvider::name);
    }

    @ParameterizedTest
    @MethodSource("storable")
    void aLoadedModelForecastsToTheLastDigit(String name) {
        Storable model = (Storable) Estimators.installed().create(name).fit(RandomPanels.panel(2, 240, 8, 2));
        Models.save(model, folder.resolve("model.json"));
        Forecast loaded = Models.load(folder.resolve("model.json")).forecast(4);
        assertThat(loaded.mean()).isEqualTo(model.forecast(4).mean());
        assertThat(loaded.variance()).isEqualTo(model.forecast(4).variance());
    }

    /** The files were written by version 1.0.0 and are never regenerated: later versions must read them. */
    @Test
    void aStoredFileOfFormatOneGivesItsForecasts() throws IOException, URISyntaxException {
        Path stored = Path.of(getClass().getResource("model-v1.json").toURI());
        Path result = Files.writeString(
                folder.resolve("result.csv"),
                dfm("forecast", "--model", stored, "--horizon", 3, "--interval", 0.9)
                        .result());
        assertClose(Panels.read(result), Panels.read(stored.resolveSibling("model-v1-forecast.csv")), 1e-10);
    }
}
