package dfm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.testing.RandomPanels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ModelsProperties {
    private static final Panel PANEL = RandomPanels.withGaps(RandomPanels.panel(1, 6, 2, 1), 0.2, 1);
    private static final Estimators ESTIMATORS =
            Estimators.of(List.of(new EstimatorProvider.Declared("last", "The last row.", Last.class) {
                @Override
                public Estimator create(Parameters values) {
                    return new Storable.Restorer() {
                        @Override
                        public Forecaster fit(Panel history) {
                            return new Last(ModelState.empty().with("rows", history));
                        }

                        @Override
                        public Storable restore(ModelState state) {
                            return new Last(state);
                        }
                    };
                }
            }));

    private final Path file;

    ModelsProperties() throws IOException {
        file = Files.createTempFile("dfm", ".json");
    }

    @AfterEach
    @AfterProperty
    void deleteTheFile() throws IOException {
        Files.delete(file);
    }

    private record Last(ModelState state) implements Storable {
        Last {
            Objects.checkIndex(0, state.panel("rows").periods());
        }

        @Override
        public Forecast forecast(int horizon) {
            Panel last = state.panel("rows").last(1);
            return Forecast.after(last, horizon, (row, i) -> last.get(0, i));
        }

        @Override
        public Spec spec() {
            return Spec.parse("last");
        }

        @Override
        public Timeline span() {
            return state.panel("rows").timeline();
        }

        @Override
        public Storable applyTo(Panel history) {
            return new Last(state.with("rows", history));
        }
    }

    private String saved() throws IOException {
        Models.save(
                new SavedModel(new Last(ModelState.empty().with("rows", PANEL)), Map.of("y1", Transform.LOG)), file);
        return Files.readString(file);
    }

    private Storable load(String text) throws IOException {
        return Models.load(Files.writeString(file, text), ESTIMATORS);
    }

    @Property(tries = 30)
    void everyValueReadsBackToTheLastBit(@ForAll long seed, @ForAll String text) {
        double[] values = DoubleStream.concat(
                        new Random(seed).longs(50).mapToDouble(Double::longBitsToDouble),
                        DoubleStream.of(
                                Double.NaN,
                                -0.0,
                                0,
                                3,
                                Double.MIN_VALUE,
                                Double.POSITIVE_INFINITY,
                                Double.NEGATIVE_INFINITY))
                .toArray();
        Models.save(
                new Last(ModelState.empty()
                        .with("rows", PANEL)
                        .with("values", values)
                        .withTexts("none", List.of())
                        .withChildren(
                                "parts",
                                List.of(ModelState.empty().with("text", text).with("gap", Double.NaN)))),
                file);
        ModelState state = Models.load(file, ESTIMATORS).state();
        assertThat(Arrays.equals(state.numbers("values"), values)).isTrue();
        assertThat(state.panel("rows")).isEqualTo(PANEL);
        assertThat(state.texts("none")).isEmpty();
        assertThat(state.children("parts").get(0).entries()).isEqualTo(Map.of("text", text, "gap", Double.NaN));
    }

    @Test
    void theFileStatesItsVersionSpecSpanAndTransforms() throws IOException {
        assertThat(saved())
                .contains("\"version\": 1", "\"spec\": \"last\"", "\"from\": \"1990-01\"", "\"to\": \"1990-06\"");
        assertThat(Models.open(file, ESTIMATORS).transforms()).isEqualTo(Map.of("y1", Transform.LOG));
    }

    /** Jackson's own limit on a text is 20 million characters. */
    @Test
    void whatIsSavedCanBeLoaded() {
        ModelState rows = ModelState.empty().with("rows", PANEL);
        Models.save(new Last(rows.with("k".repeat(60_000), "x".repeat(20_000_001))), file);
        assertThat(Models.load(file, ESTIMATORS)
                        .state()
                        .text("k".repeat(60_000))
                        .length())
                .isEqualTo(20_000_001);
        ModelState deep = Stream.iterate(rows, inner -> rows.with("inner", inner))
                .skip(120)
                .findFirst()
                .orElseThrow();
        assertThatThrownBy(() -> Models.save(new Last(deep), file)).hasMessageContaining("100 deep");
        assertThat(Models.load(file, ESTIMATORS).state().has("inner")).isFalse();
    }

    @Test
    void saysWhyAFileCannotBeLoaded() throws IOException {
        String text = saved();
        assertThatThrownBy(() -> load(text.replace("\"version\": 1", "\"version\": 2, \"new\": [[true]]")))
                .hasMessageContaining("newer version");
        assertThatThrownBy(() -> load(text.substring(0, 300))).hasMessageContainingAll(file.toString(), "cut short");
        assertThatThrownBy(() -> load(text.replace("\"last\"", "\"java.util.Date\"")))
                .hasMessageContainingAll("not installed", "Estimators.of()");
        assertThatThrownBy(() -> load("date,a\n2020,1")).hasMessageContaining("not a model file");
        assertThatThrownBy(() -> load("{\"a\":".repeat(100_000))).hasMessageContaining("damaged");
    }

    @Property(tries = 1000)
    void damagedTextEndsInAModelOrOurOwnError(@ForAll long seed) throws IOException {
        String text = Files.size(file) == 0 ? saved() : Files.readString(file);
        try {
            assertThat(load(Texts.damage(text, seed)).forecast(1).horizon()).isEqualTo(1);
        } catch (InputException e) {
            assertThat(e.getMessage()).contains(file.toString());
        }
        Files.writeString(file, text);
    }
}
