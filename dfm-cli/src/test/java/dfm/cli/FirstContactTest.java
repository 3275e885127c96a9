package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Panel;
import dfm.eval.Backtest;
import dfm.eval.Results;
import dfm.eval.Table;
import dfm.io.Panels;
import dfm.testing.RandomPanels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a backtest tells someone who reads only its last lines. */
class FirstContactTest {
    @TempDir
    Path folder;

    private static Results run(Panel panel, String... estimators) {
        return Backtest.builder(panel)
                .estimators(estimators)
                .horizons(1)
                .test(60)
                .build()
                .run();
    }

    private static Panel withSpike(Panel panel, int row) {
        return panel.withValues((t, i) -> panel.get(t, i) + (t == row ? 40 * (1 + i % 4) : 0));
    }

    @Test
    void theDefaultRunRanksAutoWithoutAWarningAndEndsWithItsVerdict() {
        Run run = Run.dfm("bench", "--test", 3);
        List<String> lines = run.result().lines().toList();
        assertThat(lines).anyMatch(line -> line.startsWith("auto "));
        assertThat(run.err().lines()).noneMatch(line -> line.startsWith("warning") && !line.contains("Not testable"));
        assertThat(lines.get(lines.size() - 1)).containsPattern("wins: its MSE is|Nothing beats");
    }

    @Test
    void estimatorsAreAddedToTheDefaultsAndDroppedFromThem() {
        Run run = Run.dfm(
                "bench", "--test", 3, "--drop", "auto,em,periodic,cva", "--add", "ar(lags=1)", "--format", "csv");
        assertThat(run.rows().stream().skip(1).map(row -> row.get(0)))
                .containsExactlyInAnyOrder(
                        "spectral", "spectral-plus", "pca", "ar", "ar(lags=1)", "seasonal-mean", "naive", "mean");
        Run.dfm("bench", "--drop", "arima").assertRefused("\"arima\" cannot be dropped", "spectral-plus");
        Run.dfm("bench", "--drop", "mean").assertRefused("is the benchmark", "--relative-to");
    }

    @Test
    void theVerdictStatesTheMarginAndItsSignificance() {
        Panel panel = RandomPanels.panel(3, 200, 12, 2);
        Results won = run(panel, "ar(lags=1)");
        assertThat(won.verdict())
                .isEqualTo(String.format(
                        Locale.ROOT,
                        "ar(lags=1) wins: its MSE is %.1f%% below that of mean, which is %ssignificant at the 5%% level.",
                        100 * (1 - won.score("ar(lags=1)", 1, "relative_mse")),
                        won.score("ar(lags=1)", 1, "dm_p_value") < 0.05 ? "" : "not "));
        assertThat(won.withoutExtremePeriods()).isEmpty();
        assertThat(run(RandomPanels.panel(3, 200, 12, 0), "naive").verdict())
                .startsWith("Nothing beats the benchmark mean: naive comes next")
                .endsWith("above that of mean, which is significant at the 5% level.");
        assertThat(run(panel, "mean").verdict()).startsWith("Only mean was scored");
    }

    @Test
    void aRankingThatOnePeriodDecidesIsShownWithoutIt() {
        Panel calm = RandomPanels.panel(3, 200, 12, 2);
        Panel walk = withSpike(
                calm.withValues(
                        (t, i) -> Arrays.stream(calm.column(i), 0, t + 1).sum() - 10.0 * (i % 3) * t),
                170);
        Results results = Backtest.builder(walk)
                .estimators("naive")
                .relativeTo("seasonal-naive")
                .horizons(1)
                .test(60)
                .build()
                .run();
        assertThat(results.verdict())
                .contains(
                        "A few periods weigh heavily, but without",
                        walk.timeline().label(170));

        double[] sums = new double[2];
        List<String> left =
                List.of(170, 171).stream().map(walk.timeline()::label).toList();
        Table table = results.withoutExtremePeriods().orElseThrow();
        assertThat(table.notes()).singleElement().asString().contains(String.join(", ", left));
        double logRatio = 0;
        for (int i = 0; i < walk.seriesCount(); i++) {
            Arrays.fill(sums, 0);
            for (int t = 140; t < 200; t++) {
                if (!left.contains(walk.timeline().label(t))) {
                    sums[0] += Math.pow(walk.get(t, i) - walk.get(t - 1, i), 2);
                    sums[1] += Math.pow(walk.get(t, i) - walk.get(t - 12, i), 2);
                }
            }
            logRatio += Math.log(sums[0] / sums[1]) / walk.seriesCount();
        }
        assertThat(table.rows().get(0).get(1).value().orElseThrow()).isCloseTo(Math.exp(logRatio), within(1e-9));
    }

    @Test
    void eachCauseHasOneWarningThatNamesItsEstimators() {
        Results results = Backtest.builder(withSpike(RandomPanels.panel(3, 200, 12, 2), 150))
                .estimators("spectral", "cva", "two-step")
                .horizons(1)
                .test(10)
                .build()
                .run();
        assertThat(results.warnings())
                .filteredOn(warning -> warning.message().contains("is extreme"))
                .hasSize(3);
        assertThat(results.warningsByCause())
                .filteredOn(warning -> warning.message().contains("is extreme"))
                .singleElement()
                .asString()
                .startsWith("spectral, at 10 of 10")
                .endsWith("Others warned of the same: cva (10 times), two-step (10 times).");
    }

    @Test
    void thePageOpensWithTheFilesNameAndTheVerdictAndTheRunNamesItsBackEnd() throws IOException {
        Path data = Files.writeString(
                folder.resolve("my data.csv"),
                Run.dfm("simulate", "factor", "--series", 6).result());
        List<String> lines = Run.dfm("bench", data, "-e", "ar", "--out", folder.resolve("run"))
                .result()
                .lines()
                .toList();
        assertThat(folder.resolve("run/report.html"))
                .content()
                .containsSubsequence(
                        "<h1>Backtest: my data.csv</h1>", lines.get(lines.size() - 1), "Best and worst series");
        assertThat(folder.resolve("run/run.json"))
                .content()
                .containsPattern("\"backend\" : \"(openblas|commons-math)\"");
    }

    @Test
    void simulatedVintagesOnlyGainValuesAndEndWithThePanel() throws IOException {
        Path weekly = folder.resolve("weekly");
        String printed = Run.dfm("simulate", "economy", "--series", 10, "--vintages", weekly)
                .result();
        List<Path> files = Sources.under(weekly, ".csv");
        assertThat(files).hasSize(17);
        assertThat(files.get(16)).hasContent(printed);
        Panel last = Panels.read(files.get(16));
        Panel first = Panels.read(files.get(0));
        assertThat(last.stride(last.indexOf("gdp"))).isEqualTo(3);
        assertThat(last.last(1).get(0, "gdp")).isNaN();
        assertThat(first.last(1).get(0, "production")).isNaN();
        assertThat(first.last(1).get(0, "employment")).isEqualTo(last.get(first.periods() - 1, "employment"));
        Run.dfm("simulate", "economy", "--seed", 2, "--vintages", weekly)
                .assertRefused("already holds", "a new folder");
    }
}
