package dfm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Growth;
import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.testing.SharedData;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VintagesTest {
    private static final String JANUARY = "date,a,b\n2019-10,1,5\n2019-11,2,6\n2019-12,3,7\n";
    private static final String FEBRUARY = "date,a,c\n2019-10,1,8\n2019-11,2,8\n2019-12,3.5,9\n2020-01,4,9\n";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    private static Vintages load(Path... sources) {
        return Vintages.load(List.of(sources), ReadOptions.defaults());
    }

    private static Panel on(Vintages vintages, String day) {
        return vintages.asOf(LocalDate.parse(day)).levels();
    }

    @ParameterizedTest
    @CsvSource({
        "2016-12-16,'',2016-12-16",
        "FRED-MD_2024m03,FRED-MD,2024-03-31",
        "2025-09-QD,'',2025-09-30",
        "ROUTPUT99M8,ROUTPUT,1999-08-31",
        "M205Q4,M2,2005-12-31",
        "GDPC1_19911204,GDPC1,1991-12-04",
        "Mar 1999,'',1999-03-31",
        "data_2020_02_03,data,2020-02-03"
    })
    void aLabelGivesTheDayByWhichTheVintageWasKnown(String text, String prefix, LocalDate date) {
        assertThat(VintageLabel.of(text)).contains(new VintageLabel(prefix, date));
    }

    @Test
    void aZipIsReadLikeItsFolder() throws IOException {
        Path archive = folder.resolve("all.zip");
        try (OutputStream out = Files.newOutputStream(archive);
                ZipOutputStream zip = new ZipOutputStream(out)) {
            for (Map.Entry<String, String> member : Map.of(
                            "md/2020-01.csv", JANUARY, "md/2020-02.csv", FEBRUARY, "md/README.txt", "Notes")
                    .entrySet()) {
                file(member.getKey(), member.getValue());
                zip.putNextEntry(new ZipEntry(member.getKey()));
                zip.write(member.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        for (Vintages vintages : List.of(load(archive), load(folder.resolve("md")))) {
            assertThat(on(vintages, "2020-02-28").column("a")).containsExactly(1, 2, 3);
            assertThat(on(vintages, "2020-02-29").series()).containsExactly("a", "c");
        }
    }

    @Test
    void sourcesJoinByTheirDaysOfPublicationOnOneCalendar() throws IOException {
        file("md/2020-01.csv", JANUARY);
        Path gdp = file(
                "gdp.xyz",
                "DATE,ROUTPUT19M11,ROUTPUT20M2\n2019:Q1,10,20\n2019:Q2,11,22\n2019:Q3,12,24\n2019:Q4,#N/A,26\n");
        Vintages vintages = load(folder.resolve("md"), gdp);
        assertThat(vintages.firstComplete()).isEqualTo("2020-01-31");
        assertThat(on(vintages, "2019-12-31").timeline()).hasToString("2019-03 to 2019-09, monthly");
        assertThat(on(vintages, "2020-01-31").last(4).column("ROUTPUT"))
                .containsExactly(12, Double.NaN, Double.NaN, Double.NaN);
        assertThat(on(vintages, "2020-03-01").last(1).row(0)).containsExactly(3, 7, 26);
    }

    @Test
    void aLaterArchiveContinuesAnEarlierOne() throws IOException {
        file("old/2020-01.csv", "date,a,c,gone\n2019-10,1,5,1\n2019-11,2,6,2\n2019-12,3,7,3\n");
        file("new/2020-02.csv", FEBRUARY);
        Vintages vintages = load(folder.resolve("old"), folder.resolve("new"));
        assertThat(vintages.firstComplete()).isEqualTo("2020-01-31");
        assertThat(on(vintages, "2020-03-01")).isEqualTo(Panels.read(folder.resolve("new/2020-02.csv")));
    }

    @Test
    void aLongTableGivesWhatHeldOnEachDay() throws IOException {
        Vintages vintages = load(file("long.csv", """
                series_id,realtime_start,realtime_end,date,value
                ,,,,percent
                gdp,2020-01-30,9999-12-31,2019-04-01,1
                gdp,2020-01-30,9999-12-31,2019-07-01,2
                gdp,2020-01-30,2020-02-26,2019-10-01,3
                gdp,2020-02-27,9999-12-31,2019-10-01,3.5
                jobs,2020-03-06,9999-12-31,2019-11-01,7
                jobs,2020-03-06,9999-12-31,2019-12-01,8
                jobs,2020-03-06,9999-12-31,2020-01-01,9
                """));
        assertThat(vintages.dates()).hasSize(3);
        assertThat(on(vintages, "2020-02-26").between("2019-12", "2019-12").column("gdp"))
                .containsExactly(3);
        assertThat(on(vintages, "2020-02-27").series()).containsExactly("gdp");
        assertThat(on(vintages, "2020-03-06").between("2019-12", "2019-12").row(0))
                .containsExactly(3.5, 8);
    }

    @Test
    void aTableOfChangesIsFilledFromEarlierVintages() throws IOException {
        Vintages vintages = load(
                file(
                        "x.csv",
                        "observation_date,X_20200110,X_20200210,X_20200310\n2019-10-01,1,.,.\n2019-11-01,2,.,.\n2019-12-01,3,.,.\n2020-01-01,.,4,.\n2020-02-01,.,.,5\n"));
        assertThat(on(vintages, "2020-02-10").column("X")).containsExactly(1, 2, 3, 4);
    }

    @Test
    void badVintagesAreNamed() throws IOException {
        file("undated/current.csv", JANUARY);
        assertThatThrownBy(() -> load(folder.resolve("undated")))
                .hasMessageContainingAll("current.csv", "no readable date");
        file("twice/2020-01.csv", JANUARY);
        file("twice/2020m1.csv", JANUARY);
        assertThatThrownBy(() -> load(folder.resolve("twice")))
                .hasMessageContainingAll("2020-01.csv", "2020m1.csv", "of one date");
        Path early = file("2019-12.csv", FEBRUARY);
        assertThatThrownBy(() -> load(early)).hasMessageContainingAll("2019-12.csv", "\"a\" has a value for 2020-01");
        Path heading = file("t.csv", "date,X20M1,X20M2,X20M13\n2019-10,1,1,1\n2019-11,2,2,2\n2019-12,3,3,3\n");
        assertThatThrownBy(() -> load(heading)).hasMessageContainingAll("t.csv", "X20M13", "no readable date");
    }

    @Test
    void publishedVintagesAreRead() {
        Vintages fed = load(SharedData.path("data/nyfed/vintages"));
        assertThat(fed).hasToString("17 vintages, 2016-11-15 to 2017-01-27");
        assertThat(on(fed, "2016-12-20")).isEqualTo(Panels.read(SharedData.path("data/nyfed/2016-12-16.xls")));
        Panel levels = on(
                load(
                        SharedData.path("data/us-real-time/fred-md"),
                        SharedData.path("data/us-real-time/gdp-vintages.csv")),
                "2000-02-29");
        Panel growth = Transforms.all(Transform.NONE)
                .with("gdp-vintages", Growth.ANNUALIZED)
                .apply(levels);
        // The Philadelphia Fed's first release for 1999-Q4.
        assertThat(growth.last(2).get(0, "gdp-vintages")).isCloseTo(5.798, within(1e-3));
    }
}
