package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.io.text.Csv;
import dfm.testing.SharedData;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Backtests that release 1.0.0 got wrong, with the right values of the shared cases. */
class BacktestCasesTest {
    @TempDir
    Path folder;

    private Run bench(String file, String arguments) {
        Run run = Run.dfm(Stream.concat(
                        Stream.<Object>of(
                                "bench", SharedData.path("cases/results/" + file), "--out", folder, "--overwrite"),
                        Arrays.stream(arguments.split(" ")))
                .toArray());
        assertThat(run.result()).isNotEmpty();
        return run;
    }

    private double score(String estimator, String metric) {
        return Csv.rows(folder.resolve("summary.csv")).stream()
                .filter(row -> row.get(0).equals(estimator) && row.get(2).equals(metric))
                .mapToDouble(row -> Double.parseDouble(row.get(3)))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aThirdEstimatorLeavesThePValue() {
        String pair = "--transform none -e mean --relative-to ar --horizons 1 --test 40";
        bench("still.csv", pair);
        double alone = score("mean", "dm_p_value");
        assertThat(bench("still.csv", pair + " -e naive").err()).contains("without error: c.");
        assertThat(score("mean", "dm_p_value")).isEqualTo(alone).isBetween(1e-40, 3e-40);
    }

    @Test
    void aWarningCountsTheOriginsOfTheSeriesThatItNames() {
        assertThat(bench("const.csv", "-e naive --test 24 --horizons 1").err())
                .containsPattern(
                        "naive, at 15 of 24 origins[^.]*zero, step\\. The details differ at 9 of the origins,[^.]*: zero\\.");
    }

    /** The counts for mean and ar are those of a separate program, which sums four steps of each by least squares. */
    @Test
    void intervalsInLevelsAllowForUnpublishedPeriods() {
        bench("lag3.csv", "--transform logdiff --levels --ragged --target d,e,f -e ar -e em --horizons 1 --test 100");
        assertThat(score("mean", "coverage")).isCloseTo(266.0 / 291, within(1e-12));
        assertThat(score("ar", "coverage")).isCloseTo(247.0 / 291, within(1e-12));
        assertThat(score("em", "coverage")).isBetween(0.85, 0.95);
    }

    @Test
    void autoIsScoredOnTheLevelsThatItIsHanded() {
        String test = "-e auto --to 2009-12 --horizons 12 --test 3 --window 100 ";
        bench("fred-small.csv", test + "--transform none");
        double onLevels = score("auto", "mase");
        bench("fred-small.csv", test + "--levels");
        assertThat(score("auto", "mase")).isEqualTo(onLevels);
    }

    @Test
    void aDelistedSeriesAndCashLeaveTheOthersScored() {
        Map.of("delisted.csv", "GONE", "stale.csv", "CASH").forEach((file, series) -> {
            assertThat(bench(file, "--covariance -e ledoit-wolf --horizons 1").err())
                    .contains("in the window: " + series)
                    .doesNotContain("Not testable", "singular");
            Stream.of("log_likelihood", "joint_log_likelihood", "min_variance_sd", "dm_p_value")
                    .forEach(metric -> assertThat(score("ledoit-wolf", metric)).isFinite());
        });
    }
}
