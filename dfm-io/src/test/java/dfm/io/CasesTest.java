package dfm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Panel;
import dfm.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shared small files, each of a kind that offices deliver. */
class CasesTest {
    private static final ReadOptions OPTIONS = ReadOptions.defaults();
    private static final Map<String, ReadOptions> WITH_FLAGS = Map.of(
            "m4.csv", OPTIONS.layout(ReadOptions.Layout.TRANSPOSED),
            "date-column-checked-on-other-sheet.xlsx", OPTIONS.table("Data").dateColumn("When"));

    private static Dataset load(String... names) {
        return Panels.load(
                Stream.of(names)
                        .map(name -> SharedData.path("cases/files/" + name))
                        .toList(),
                WITH_FLAGS.getOrDefault(names[0], OPTIONS));
    }

    @Test
    void eachFileGivesItsExpectedPanel() throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.list(SharedData.path("cases/files"))) {
            files = all.filter(file -> Files.exists(expected(file)) && !file.equals(expected(file)))
                    .toList();
        }
        assertThat(files).hasSizeGreaterThan(30);
        for (Path file : files) {
            Panel read = load(String.valueOf(file.getFileName())).levels();
            Panel right = Panels.read(expected(file));
            assertThat(Panel.of(read.timeline(), right.series(), read::get))
                    .as("%s", file)
                    .isEqualTo(right);
            assertThat(read.seriesCount()).as("%s", file).isEqualTo(right.seriesCount());
        }
    }

    private static Path expected(Path file) {
        return file.resolveSibling(String.valueOf(file.getFileName()).replaceFirst("\\..*", ".expected.csv"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        half-yearly.csv; 2; 2000-H1 to 2021-H2, half-yearly
        fiscal-52-53.csv; 4; 2012-Q1 to 2022-Q4, quarterly
        dst.csv; 24; 2023-10-10T00:00+02:00 to 2023-11-02T05:00+01:00, hourly
        dst-naive.csv; 24; 2023-10-10T00:00 to 2023-11-02T05:00, hourly, local time
        15min.tsf; 96; every 15 minutes
        halfhour.tsf; 48; every 30 minutes
        weekly-mixed.tsf; 52; 1997-01-03 to 1997-08-01, weekly
        """)
    void hasItsCalendar(String name, int period, String calendar) {
        Panel panel = load(name).levels();
        assertThat(panel.timeline().toString()).endsWith(calendar);
        assertThat(panel.timeline().period()).isEqualTo(period);
    }

    @Test
    void aFiscalPeriodStandsInItsOwnLastMonth() {
        assertThat(load("fiscal-monthly.csv", "fiscal-quarterly.csv")
                        .levels()
                        .between("2005-07", "2005-07")
                        .column("REV"))
                .containsExactly(3.0408);
        assertThat(load("fiscal-monthly.csv", "fiscal-yearly.csv")
                        .levels()
                        .between("2006-06", "2006-06")
                        .column("FY"))
                .containsExactly(6);
    }

    @Test
    void quartersAtTheirFirstMonthOrInAllThreeGoToTheThird() {
        Panel first = load("first-month.csv").levels();
        assertThat(first.between("2005-04", "2005-06").column("GDP")).containsExactly(Double.NaN, Double.NaN, 2.7013);
        assertThat(load("repeated-quarter.csv").levels()).isEqualTo(first);
        assertThat(load("repeated-quarter.csv").warnings().toString()).contains("repeated", "GDP");
    }

    @Test
    void rowsOfSeriesWithoutDatesNameTheirFlag() {
        assertThatThrownBy(() -> Panels.read(SharedData.path("cases/files/m4.csv")))
                .hasMessageContaining("--layout transposed");
    }
}
