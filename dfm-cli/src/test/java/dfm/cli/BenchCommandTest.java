package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.cli.study.ProgressDisplay;
import dfm.testing.SharedData;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
    @TempDir
    Path folder;

    private Path data;

    @BeforeEach
    void simulate() throws IOException {
        data = Files.writeString(
                folder.resolve("panel.csv"),
                Run.dfm("simulate", "factor", "--series", 6, "--periods", 100)
                        .result()
                        .replaceFirst("y2", "=y2"));
    }

    private double summary(String run, String start) throws IOException {
        String line = Files.readAllLines(folder.resolve(run).resolve("summary.csv")).stream()
                .filter(row -> row.startsWith(start + ","))
                .findFirst()
                .orElseThrow();
        return Double.parseDouble(line.substring(start.length() + 1));
    }

    /** The expected figures come from an independent NumPy backtest. */
    @Test
    void theFredMdBacktestMatchesNumPy() throws IOException {
        Run.dfm(
                        "bench",
                        SharedData.path("data/fred-md-2024-03.csv"),
                        "--from",
                        "1960-01",
                        "--to",
                        "2019-12",
                        "--complete",
                        "--window",
                        300,
                        "--test",
                        349,
                        "--horizons",
                        "1,3,12",
                        "-e",
                        "spectral(lags=6,factors=4)",
                        "-e",
                        "mean",
                        "--relative-to",
                        "ar(lags=4)",
                        "--out",
                        folder.resolve("run"))
                .result();
        assertThat(summary("run", "\"spectral(lags=6,factors=4)\",1,relative_mse"))
                .isCloseTo(1.54, within(0.006));
        assertThat(summary("run", "\"spectral(lags=6,factors=4)\",12,median_relative_mse"))
                .isCloseTo(1.01, within(0.006));
        assertThat(summary("run", "mean,3,relative_mse")).isCloseTo(1.47, within(0.006));
    }

    @Test
    void theCovarianceBacktestMatchesNumPy() throws IOException {
        Run.dfm(
                        "bench",
                        SharedData.path("data/etf-weekly.csv"),
                        "--covariance",
                        "--window",
                        104,
                        "--test",
                        230,
                        "-e",
                        "ewma",
                        "-e",
                        "ledoit-wolf",
                        "-e",
                        "spectral-plus(lags=5,factors=5)",
                        "--out",
                        folder.resolve("run"))
                .result();
        assertThat(summary("run", "sample-covariance,1,joint_log_likelihood")).isCloseTo(3.369, within(0.002));
        assertThat(summary("run", "ewma,1,joint_log_likelihood")).isCloseTo(-0.812, within(0.002));
        assertThat(summary("run", "ledoit-wolf,1,min_variance_sd")).isCloseTo(0.00049, within(0.000006));
        assertThat(summary("run", "\"spectral-plus(lags=5,factors=5)\",1,joint_log_likelihood"))
                .isCloseTo(3.529, within(0.002));
    }

    @Test
    void aRunRepeatsFromItsFolderWithItsDataOptions() throws IOException {
        Run.dfm(
                        "bench",
                        data,
                        "--transform",
                        "auto",
                        "--levels",
                        "--from",
                        "2000-06",
                        "--series",
                        "y1,=y2",
                        "-e",
                        "ar(lags=1|2)",
                        "--out",
                        folder.resolve("a"))
                .result();
        Run.dfm("bench", "--repeat", folder.resolve("a"), "--out", folder.resolve("deeper/b"))
                .result();
        Path moved = Files.move(data, folder.resolve("moved.csv"));
        Run.dfm("bench", moved, "--repeat", folder.resolve("deeper/b/run.json"), "--out", folder.resolve("c"))
                .result();
        assertThat(folder.resolve("c/forecasts.csv"))
                .hasSameBinaryContentAs(folder.resolve("a/forecasts.csv"))
                .content()
                .contains(",'=y2,");
        Run.dfm("bench", "--repeat", folder.resolve("c"), "--test", 3).assertRefused("Leave out --test");
    }

    @Test
    void aStudyFileRunsEachPanelAsItsCommandWould() throws IOException {
        Path study = Files.writeString(folder.resolve("study.json"), """
                {"estimators": ["ar", "naive"], "horizons": [1, 2], "test": 5,
                 "panels": [{"name": "all", "data": "panel.csv"}, {"name": "late", "data": "panel.csv", "from": "2003", "complete": true, "test": 7}]}""");
        assertThat(Run.dfm("bench", "--study", study, "--out", folder.resolve("study"))
                        .result())
                .contains("late: MSE", "Rank in each panel");
        assertThat(Run.dfm("bench", "--study", study, "--format", "csv").result())
                .startsWith("panel,estimator,")
                .contains("\nlate,ar,");
        Run.dfm("bench", "--repeat", folder.resolve("study/late"), "--out", folder.resolve("again"))
                .result();
        Run.dfm(
                        "bench",
                        data,
                        "-e",
                        "ar",
                        "-e",
                        "naive",
                        "--horizons",
                        "1,2",
                        "--test",
                        7,
                        "--from",
                        2003,
                        "--out",
                        folder.resolve("alone"))
                .result();
        assertThat(folder.resolve("again/summary.csv")).hasSameBinaryContentAs(folder.resolve("alone/summary.csv"));
        Files.writeString(study, Files.readString(study).replace("\"test\": 7", "\"tset\": 7"));
        Run.dfm("bench", "--study", study).assertRefused("study.json", "tset");
    }

    @Test
    void theGateExitsWithOneAndNamesTheScore() throws IOException {
        Path baseline = folder.resolve("baseline.json");
        Run.dfm("bench", data, "-e", "ar", "--save-baseline", baseline).result();
        Run.dfm("bench", data, "-e", "ar", "--baseline", baseline, "--tolerance", 0)
                .result();
        Run.dfm("bench", data, "-e", "ar", "--baseline", baseline, "--test", 4).assertRefused("another study", "test");
        Files.writeString(
                baseline, Files.readString(baseline).replaceFirst("(\"mase\",\\s*\"value\" : )[\\d.]+", "$10.1"));
        Run worse =
                Run.dfm("bench", data, "-e", "ar", "--baseline", baseline, "--junit-xml", folder.resolve("gate.xml"));
        assertThat(worse.code()).isEqualTo(1);
        assertThat(worse.out()).contains("worse: ar, horizon 1, mase");
        assertThat(folder.resolve("gate.xml"))
                .content()
                .contains("failures=\"1\"", "errors=\"0\"", "<failure ")
                .endsWith("</testsuite>");
    }

    @Test
    void badSettingsExitWithTwoAndLeaveNoResult() {
        Run.dfm("bench", data, "-e", "spectral(factors=7)", "--out", folder.resolve("run"))
                .assertRefused("7 factors", "6 series");
        assertThat(folder.resolve("run")).isEmptyDirectory();
        Run.dfm("bench", data, "--window", 200).assertRefused("Too few rows");
        Run.dfm("bench", data, "-e", "spectarl").assertRefused("Did you mean \"spectral\"");
        Run.dfm("bench", data, "--target", "y11").assertRefused("Did you mean \"y1\"");
        Run.dfm("bench", data, "--covariance", "--weights", "y9=1").assertRefused("y9", "y1");
    }

    @Test
    void theExamplePlugInAppearsEverywhere() throws IOException {
        Path jar = Sources.examplePlugin(folder);
        assertThat(Run.dfm("list", "--plugins", jar).result()).contains("smoothing", "local-level", "hit_rate");
        assertThat(Run.dfm("check", "smoothing", "--plugins", jar).result()).contains("pass  gaps");
        assertThat(Run.dfm("montecarlo", "local-level", "-e", "smoothing", "--replications", 5, "--plugins", jar)
                        .result())
                .contains("smoothing");
        Run.dfm(
                        "bench",
                        data,
                        "-e",
                        "smoothing(alpha=1)",
                        "-e",
                        "naive",
                        "--plugins",
                        jar,
                        "--out",
                        folder.resolve("run"))
                .result();
        assertThat(summary("run", "smoothing(alpha=1),1,hit_rate"))
                .isEqualTo(summary("run", "naive,1,hit_rate"))
                .isBetween(0.4, 1.0);
    }

    @Test
    void theProgressBarIsDrawnAndWipedOut() {
        StringWriter terminal = new StringWriter();
        try (ProgressDisplay display = new ProgressDisplay(new PrintWriter(terminal), true)) {
            IntStream.rangeClosed(0, 50).forEach(done -> display.update(done, 50));
        }
        assertThat(terminal.toString()).contains("Fitting", "50/50").endsWith(" \r");
    }
}
