package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.io.Panels;
import dfm.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shared cases of calendars that are not regular, whose right results their notes give. */
class CalendarCommandsTest {
    @TempDir
    Path folder;

    private static Path file(String name) {
        return SharedData.path("cases/files/" + name);
    }

    /** Checks that a stored model, alone or on its data, has the first series at 150 on one date and at 100 on the others. */
    private void assertPeak(String name, String spec, int horizon, String date) {
        Path model = folder.resolve("model.json");
        Run.dfm("fit", file(name), "-e", spec, "--out", model).result();
        Run run = Run.dfm("forecast", "--model", model, "--horizon", horizon);
        List<List<String>> rows = run.rows().subList(1, horizon + 1);
        assertThat(rows).anyMatch(row -> row.get(0).equals(date));
        for (List<String> row : rows) {
            assertThat(Double.parseDouble(row.get(1)))
                    .as("%s in %s", row, name)
                    .isCloseTo(row.get(0).equals(date) ? 150 : 100, within(6.0));
        }
        assertThat(Run.dfm("forecast", file(name), "--model", model, "--horizon", horizon)
                        .result())
                .isEqualTo(run.out());
    }

    @ParameterizedTest
    @ValueSource(strings = {"seasonal-naive", "seasonal-mean", "par", "periodic", "block-dfm"})
    void noHolidayExtraWeekOrClockChangeMovesAPeak(String estimator) {
        assertPeak("weekdays.csv", estimator + "(period=5)", 5, "2023-12-15");
        assertPeak("weekly.csv", estimator, 5, "2023-12-18");
        assertPeak("dst.csv", estimator, 5, "2023-11-02T08:00+01:00");
    }

    @Test
    void inspectShowsWhichSeasonsArePresent() {
        assertThat(Run.dfm("inspect", file("dst.csv")).result())
                .contains("day (24): present in 2 of 2 series", "week (168): absent", "times: local");
        assertThat(Run.dfm("inspect", file("weekdays.csv")).result())
                .contains("week (5): present in 2 of 2 series", "year (365): not tested");
    }

    private static String nowcast(String target, String... names) {
        Stream<Object> arguments = Stream.concat(
                Stream.of("nowcast", "-e", "em(noise=ar1,iterations=5)", "--target", target),
                Stream.of(names).map(CalendarCommandsTest::file));
        return Run.dfm(arguments.toArray()).result();
    }

    private static List<String> figures(String output) {
        return output.lines()
                .filter(line -> line.matches("(nowcast|standard error): .*"))
                .toList();
    }

    @Test
    void aFiscalQuarterIsNowcastAsTheSameDataAMonthEarlier() {
        assertThat(figures(nowcast("REV", "fiscal-monthly.csv", "fiscal-quarterly.csv")))
                .isNotEmpty()
                .isEqualTo(figures(nowcast("REV", "control-monthly.csv", "control-quarterly.csv")));
    }

    @Test
    void quartersInAMonthlyFileAndYearsInAQuarterlyOneAreNowcast() {
        assertThat(nowcast("GDP", "first-month.csv"))
                .isEqualTo(nowcast("GDP", "repeated-quarter.csv"))
                .containsPattern("period: \\d{4}-Q\\d");
        assertThat(nowcast("Y", "yearly-quarterly.csv")).containsPattern("(?m)period: \\d{4}$");
    }

    @Test
    void parquetHoldsWhatTheCsvWould() throws IOException {
        Path parquet = folder.resolve("out.parquet");
        Run.dfm("inspect", file("half-yearly.csv"), "--parquet", parquet).result();
        assertThat(Panels.read(parquet)).isEqualTo(Panels.read(file("half-yearly.csv")));
        Run.dfm("forecast", file("half-yearly.csv"), "-e", "drift", "--interval", 0.9, "--parquet", parquet)
                .result();
        String csv = Run.dfm("forecast", file("half-yearly.csv"), "-e", "drift", "--interval", 0.9)
                .result();
        assertThat(Panels.read(parquet)).isEqualTo(Panels.read(Files.writeString(folder.resolve("out.csv"), csv)));
    }
}
