package dfm.cli;

import static dfm.cli.Run.dfm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.testing.SharedData;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The right forecasts and covariances for the shared cases that release 1.0.0 got wrong. */
class ForecastCasesTest {
    private static Run run(String command, String file, String flags) {
        return dfm(Stream.concat(
                        Stream.of(command, SharedData.path("cases/results/" + file)),
                        Arrays.stream(flags.split(" ", -1)))
                .toArray());
    }

    private static double[] column(Run run, String name) {
        int at = run.rows().get(0).indexOf(name);
        return run.rows().stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.get(at)))
                .toArray();
    }

    @Test
    void theLevelOfASeriesThatIsGoneSumsAllItsUnknownChanges() {
        Run run = run("forecast", "gone.csv", "--transform logdiff --levels -e mean --horizon 1 --interval 0.9");
        assertThat(column(run, "gone_lower")[0]).isCloseTo(104.3, within(0.15));
        assertThat(column(run, "gone_upper")[0]).isCloseTo(141.5, within(0.15));
    }

    @Test
    void aYearHasFourQuarters() {
        assertThat(column(run("forecast", "mixed.csv", "-e mean --cumulative"), "GDP")[11])
                .isCloseTo(4.33, within(0.005));
    }

    @Test
    void autoStaysBetweenTheLevelsOfAShiftAndAboveZero() {
        Run run = run("forecast", "shift.csv", "--interval 0.9");
        assertThat(Arrays.stream(column(run, "shift2")).boxed()).allMatch(value -> value > 10 && value < 110);
        for (String name : List.of("decline", "decline_lower", "count", "count_lower")) {
            assertThat(Arrays.stream(column(run, name)).boxed()).as(name).allMatch(value -> value >= 0);
        }
    }

    @Test
    void thePapersEstimatorsWarnOfWhatTheyGetWrong() {
        assertThat(run("forecast", "shift.csv", "-e pca").err())
                .containsPattern("level shift was clipped.*auto.*shift20");
        assertThat(run("forecast", "shift20.csv", "-e ar").err()).containsPattern("absurdly far.*auto.*s1");
        assertThat(run("forecast", "covid.csv", "--transform logdiff --levels -e ar")
                        .err())
                .containsPattern("absurdly far.*UNRATE");
        assertThat(run("covariance", "newlisting.csv", "-e ledoit-wolf").err()).containsPattern("fills gaps.*NEW");
    }

    @Test
    void anIntervalHasSeenAprilOf2020() {
        Run run = run("forecast", "covid.csv", "--interval 0.9");
        assertThat(130_421.0 + 2_600).isBetween(column(run, "PAYEMS_lower")[0], column(run, "PAYEMS_upper")[0]);
    }

    @Test
    void covariancesUseTheDaysThatASeriesHas() {
        assertThat(Math.sqrt(column(run("covariance", "newlisting.csv", "-e ewma"), "NEW")[2]))
                .isCloseTo(0.0114, within(0.00015));
        assertThat(Math.sqrt(column(run("covariance", "delisted.csv", "-e ewma"), "GONE")[2]))
                .isCloseTo(0.0098, within(0.00015));
        Run auto = run("covariance", "newlisting.csv", "-e auto");
        assertThat(column(auto, "NEW")[0] / Math.sqrt(column(auto, "A")[0] * column(auto, "NEW")[2]))
                .isBetween(0.88, 0.96);
    }
}
