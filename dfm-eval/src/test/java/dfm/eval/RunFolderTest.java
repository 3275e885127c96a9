package dfm.eval;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.io.Panels;
import dfm.io.text.Csv;
import dfm.testing.RandomPanels;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunFolderTest {
    private static final Panel PANEL = RandomPanels.panel(1, 100, 4, 1);
    private static final List<String> CSV = List.of("forecasts.csv", "scores.csv", "summary.csv");

    @TempDir
    Path folder;

    private final AtomicInteger fits = new AtomicInteger();

    private Backtest.Builder study(Panel panel) {
        return Backtest.builder(panel)
                .window(40)
                .test(20)
                .horizons(1, 2)
                .estimators("counted", "ar(lags=1|2)")
                .catalog(Fakes.with(Map.of("counted", history -> {
                    fits.incrementAndGet();
                    return Fakes.fit("drift", history);
                })));
    }

    private Execution into(String name) {
        return Execution.defaults().into(folder.resolve(name));
    }

    private void assertSameFiles(String first, String second) {
        CSV.forEach(name -> assertThat(folder.resolve(first).resolve(name))
                .hasSameBinaryContentAs(folder.resolve(second).resolve(name)));
    }

    @Test
    void anyThreadCountAndARepeatGiveTheSameFiles() {
        study(PANEL).build().run(into("a").threads(1));
        study(PANEL).build().run(into("b").threads(5));
        study(PANEL).test(3).repeat(folder.resolve("a/run.json")).run(into("c"));
        assertSameFiles("a", "b");
        assertSameFiles("a", "c");
        assertThatThrownBy(() -> study(PANEL.slice(1, 100)).repeat(folder.resolve("a/run.json")))
                .hasMessageContaining("checksum");
    }

    @Test
    void aKilledRunGoesOnFromItsFinishedFits() throws IOException {
        assertThat(study(PANEL).build().run(into("whole")).warnings())
                .noneMatch(warning -> warning.kind().equals("resumed"));
        Execution killed = into("cut").threads(1).reportingTo((done, total) -> {
            if (total > 50 && done == 45) {
                throw new IllegalStateException("killed");
            }
        });
        assertThatThrownBy(() -> study(PANEL).build().run(killed)).hasMessage("killed");
        assertThat(folder.resolve("cut/summary.csv")).doesNotExist();
        try (FileChannel tasks = FileChannel.open(folder.resolve("cut/tasks.bin"), StandardOpenOption.WRITE)) {
            tasks.truncate(tasks.size() - 7);
        }
        assertThatThrownBy(() -> study(PANEL).test(21).build().run(into("cut")))
                .hasMessageContainingAll("another run", "test");
        fits.set(0);
        assertThat(study(PANEL).build().run(into("cut")).warnings())
                .anyMatch(warning -> warning.message().contains("is resumed"));
        assertThat(fits.get()).isBetween(1, 6);
        assertSameFiles("whole", "cut");
        assertThat(folder.resolve("cut/tasks.bin")).doesNotExist();
    }

    @Test
    void anotherRunIsReplacedOnlyOnRequest() {
        study(PANEL).build().run(into("a"));
        String before = Fakes.read(folder.resolve("a/summary.csv"));
        Backtest other = study(PANEL.withValues((t, i) -> PANEL.get(t, i) + (t == 90 ? 1e-9 : 0)))
                .build();
        assertThatThrownBy(() -> other.run(into("a"))).hasMessageContainingAll("the data", "Execution.overwriting()");
        assertThat(folder.resolve("a/summary.csv")).hasContent(before);
        other.run(into("a").overwriting());
        assertThat(Fakes.read(folder.resolve("a/summary.csv"))).isNotEqualTo(before);
    }

    @Test
    void theGateNamesAWorseScoreAndRefusesAnotherStudy() {
        Path baseline = folder.resolve("baseline.json");
        Function<String, Results> run = spec -> Backtest.builder(PANEL)
                .catalog(Fakes.with(Map.of("mine", history -> Fakes.fit(spec, history))))
                .estimators("mine")
                .build()
                .run();
        run.apply("ar").saveBaseline(baseline);
        run.apply("ar").assertNoWorseThan(baseline, 0);
        assertThatThrownBy(() -> run.apply("drift").assertNoWorseThan(baseline, 0.01))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("mine, horizon 12, relative_mse");
        assertThat(run.apply("drift").compare(baseline, 100)).allMatch(Check::passed);
        assertThat(Backtest.builder(PANEL)
                        .estimators("ar")
                        .build()
                        .run()
                        .compare(baseline, 100)
                        .toString())
                .contains("no such score");
        assertThatThrownBy(() -> Backtest.builder(PANEL)
                        .estimators("ar")
                        .test(5)
                        .build()
                        .run()
                        .compare(baseline, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("test");
    }

    /** The stored files were written by release 1.0.0, and must never be regenerated. */
    @Test
    void aStoredRunFolderAndBaselineStillOpen() throws Exception {
        Path stored =
                Path.of(getClass().getResource("format-1/run.json").toURI()).getParent();
        Results results = Backtest.builder(Panels.read(stored.resolve("panel.csv")))
                .repeat(stored.resolve("run.json"))
                .run();
        results.assertNoWorseThan(stored.resolve("baseline.json"), 0);
        List<List<String>> summary = Csv.rows(stored.resolve("summary.csv"));
        assertClose(
                summary.stream()
                        .skip(1)
                        .mapToDouble(row -> results.score(row.get(0), Integer.parseInt(row.get(1)), row.get(2)))
                        .toArray(),
                summary.stream()
                        .skip(1)
                        .mapToDouble(row -> row.get(3).isEmpty() ? Double.NaN : Double.parseDouble(row.get(3)))
                        .toArray(),
                1e-9);
    }

    @Test
    void damagedAndNewerFilesGetAClearError() throws IOException {
        Path file = folder.resolve("baseline.json");
        Backtest backtest = study(PANEL).build();
        backtest.run().saveBaseline(file);
        String text = Files.readString(file);
        Files.writeString(file, text.replace("\"format\" : 1", "\"format\" : 2"));
        assertThatThrownBy(() -> backtest.requireComparable(file, 0)).hasMessageContaining("newer dfm");
        Files.writeString(file, text.replace("\"format\" : 1", "\"format\" : null"));
        assertThatThrownBy(() -> backtest.requireComparable(file, 0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("\"format\" holds null");
        for (int end = 0; end < text.length() - 2; end += 97) {
            Files.writeString(file, text.substring(0, end));
            assertThatThrownBy(() -> backtest.requireComparable(file, 0))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("baseline.json");
        }
    }
}
