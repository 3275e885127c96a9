package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.numerics.Vectors;
import dfm.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeeklyRoutineTest {
    @TempDir
    Path folder;

    private static double value(String output, String label) {
        return Double.parseDouble(output.lines()
                .filter(line -> line.startsWith(label + ": "))
                .findFirst()
                .orElseThrow()
                .substring(label.length() + 2));
    }

    private static Path nyfed(String name) {
        return SharedData.path("data/nyfed/" + name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"em(iterations=5)", "auto"})
    void eachStepIsTheSumOfNewsRevisionsAndRefit(String estimator) throws IOException {
        Path page = folder.resolve("page.html");
        List<String> lines = Run.dfm(
                        "nowcast",
                        "--vintages",
                        nyfed("vintages/2016-11-30.xls"),
                        nyfed("vintages/2016-12-16.xls"),
                        nyfed("vintages/2016-12-23.xls"),
                        nyfed("vintages/2017-01-27.xls"),
                        "--spec",
                        nyfed("Spec_US_example.csv"),
                        "--from",
                        "2005-01",
                        "--target",
                        "GDPC1",
                        "-e",
                        estimator,
                        "--refit",
                        2,
                        "--format",
                        "csv",
                        "--report",
                        page)
                .result()
                .lines()
                .toList();
        assertThat(lines).hasSize(5).first().asString().startsWith("vintage,nowcast,news,revisions,refit");
        List<double[]> rows = lines.stream()
                .skip(1)
                .map(line -> Stream.of(line.split(",", -1))
                        .skip(1)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
        for (int k = 1; k < rows.size(); k++) {
            double[] row = rows.get(k);
            assertThat(row[0] - rows.get(k - 1)[0]).isCloseTo(row[1] + row[2] + row[3], within(1e-9));
            assertThat(row[3] != 0).isEqualTo(k == 2);
        }
        assertThat(rows.get(3)[0]).as("the first release").isCloseTo(1.873, within(5e-4));
        assertThat(Files.readString(page))
                .contains(
                        "Real Gross Domestic Product", "percent change at an annual rate", "Housing and Construction");
    }

    @Test
    void aModelIsSavedWithItsSpecification() {
        Path fitted = folder.resolve("fitted.json");
        Path kept = folder.resolve("kept.json");
        String direct = Run.dfm(
                        "nowcast",
                        nyfed("2016-12-23.csv"),
                        "--previous",
                        nyfed("2016-12-16.csv"),
                        "--spec",
                        nyfed("Spec_US_example.csv"),
                        "--from",
                        "2005-01",
                        "--target",
                        "GDPC1",
                        "-e",
                        "em(iterations=3)",
                        "--out",
                        kept)
                .result();
        Run.dfm(
                        "fit",
                        nyfed("2016-12-16.csv"),
                        "--spec",
                        nyfed("Spec_US_example.csv"),
                        "--from",
                        "2005-01",
                        "-e",
                        "em(iterations=3)",
                        "--out",
                        fitted)
                .result();
        assertThat(direct).contains("revised series");
        for (Path model : List.of(fitted, kept)) {
            assertThat(Run.dfm(
                                    "nowcast",
                                    nyfed("2016-12-23.csv"),
                                    "--previous",
                                    nyfed("2016-12-16.csv"),
                                    "--target",
                                    "GDPC1",
                                    "--model",
                                    model)
                            .result())
                    .isEqualTo(direct);
        }
        assertThat(Run.dfm("forecast", nyfed("2016-12-16.csv"), "--model", kept).result())
                .isEqualTo(Run.dfm("forecast", "--model", kept).result());
    }

    @Test
    void aCancelledReleaseIsAGapAndTheLevelAfterItIsUsed() {
        assertThat(Run.dfm(
                                "nowcast",
                                SharedData.path("cases/results/skipped-month.csv"),
                                "--target",
                                "CPIAUCSL",
                                "--transform",
                                "logdiff")
                        .result())
                .contains("period: 2019-12")
                .containsPattern("CPIAUCSL +2019-10 +0.002817")
                .containsPattern("CPIAUCSL +2019-11 +0.002817");
    }

    /** The target is the monthly mean of a daily series, which stands at 1 throughout the last month. */
    @Test
    void aPartOfAMonthCountsTheMoreTheLongerItIs() throws IOException {
        Random random = new Random(1);
        YearMonth last = YearMonth.of(2020, 1);
        List<String> days = new ArrayList<>(List.of("date,x"));
        List<String> months = new ArrayList<>(List.of("date,y,z"));
        for (YearMonth month = last.minusYears(15); month.isBefore(last); month = month.plusMonths(1)) {
            double level = random.nextGaussian();
            double[] values = Vectors.of(month.lengthOfMonth(), day -> level + 2 * random.nextGaussian());
            for (int day = 0; day < values.length; day++) {
                days.add(month.atDay(day + 1) + "," + values[day]);
            }
            months.add(
                    month + "," + (Vectors.mean(values) + 0.1 * random.nextGaussian()) + "," + random.nextGaussian());
        }
        Path monthly = Files.write(folder.resolve("monthly.csv"), months);
        List<String> outputs = new ArrayList<>();
        for (int known : new int[] {2, 25, 31}) {
            Path daily = Files.write(
                    folder.resolve("daily.csv"),
                    Stream.concat(
                                    days.stream(),
                                    IntStream.rangeClosed(1, known).mapToObj(day -> last.atDay(day) + ",1"))
                            .toList());
            outputs.add(Run.dfm("nowcast", monthly, daily, "--target", "y", "-e", "em(factors=1)")
                    .result());
        }
        // The monthly level has variance 1 and a day's noise 4, so two days weigh a third.
        assertThat(value(outputs.get(0), "nowcast")).isCloseTo(1 / 3.0, within(0.2));
        assertThat(value(outputs.get(1), "nowcast")).isCloseTo(1, within(0.15));
        assertThat(outputs.stream()
                        .map(output -> -value(output, "standard error"))
                        .toList())
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void badInputIsRefused() {
        Run.dfm("nowcast", "--vintages", nyfed("vintages"), "--target", "GDP").assertRefused("GDP", "vintage");
        Run.dfm("nowcast", "--vintages", nyfed("vintages"), "--target", "GDPC1", "--period", "2005-Q1")
                .assertRefused("2005-Q1", "No vintage");
        Run.dfm("nowcast", nyfed("2016-12-23.csv"), "--target", "GDPC1", "--refit", 2)
                .assertRefused("--vintages");
    }
}
