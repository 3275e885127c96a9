package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Panel;
import dfm.io.Panels;
import dfm.testing.RandomPanels;
import dfm.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NowcastCommandTest {
    private static final String QUICK = "em(factors=1,noise=ar1,iterations=5)";

    @TempDir
    Path folder;

    private static Path nyfed(String name) {
        return SharedData.path("data/nyfed/" + name);
    }

    private static double value(String output, String label) {
        return output.lines()
                .filter(line -> line.startsWith(label + ": "))
                .mapToDouble(line -> Double.parseDouble(line.substring(label.length() + 2)))
                .findFirst()
                .orElseThrow();
    }

    /** Levels of six series, of which y1 is quarterly and lacks its last quarter. */
    private static Panel levels() {
        Panel draw = RandomPanels.panel(1, 96, 6, 1);
        return draw.withValues((t, i) -> i == 0 && (t % 3 != 2 || t == 95) ? Double.NaN : 100 + t + draw.get(t, i));
    }

    private Path write(String name, Panel panel) throws IOException {
        StringBuilder text = new StringBuilder();
        Panels.write(panel, text);
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void runsTheNewYorkFedsExampleFromItsFiles() {
        String output = Run.dfm(
                        "nowcast",
                        nyfed("2016-12-23.csv"),
                        "--previous",
                        nyfed("2016-12-16.csv"),
                        "--spec",
                        nyfed("Spec_US_example.csv"),
                        "--from",
                        "2000-01",
                        "--target",
                        "GDPC1",
                        "--horizon",
                        2)
                .result();
        assertThat(output).contains("period: 2016-Q4", "2017-Q1").containsPattern("DGORDER +2016-11 +Real +-4.599");
        assertThat(value(output, "nowcast"))
                .isBetween(value(output, "lower"), value(output, "upper"))
                .isCloseTo(
                        value(output, "previous") + value(output, "revisions") + value(output, "news"), within(1e-9));
    }

    @Test
    void readsFrequenciesFromTheDataAndRepeatsThePreviousNowcast() throws IOException {
        Path older = write("older.csv", levels().slice(0, 94));
        Path newer = write("newer.csv", levels());
        String before = Run.dfm("nowcast", older, "--target", "y1", "--transform", "diff", "-e", QUICK)
                .result();
        String after = Run.dfm(
                        "nowcast", newer, "--previous", older, "--target", "y1", "--transform", "diff", "-e", QUICK)
                .result();
        assertThat(before).contains("period: 1997-Q4");
        assertThat(value(after, "previous")).isCloseTo(value(before, "nowcast"), within(1e-9));
        assertThat(value(after, "revisions")).isZero();

        Path model = folder.resolve("model.json");
        Run.dfm("fit", older, "--transform", "diff", "-e", QUICK, "--out", model)
                .result();
        assertThat(Run.dfm("nowcast", newer, "--previous", older, "--target", "y1", "--model", model)
                        .result())
                .isEqualTo(after);
    }

    @Test
    void badInputNamesTheSeries() throws IOException {
        Panel levels = levels();
        Path data = write("data.csv", levels);
        Run.dfm("nowcast", data, "--target", "gdp").assertRefused("--target", "gdp");
        Run.dfm("nowcast", data, "--target", "y1", "-e", "em(blocks=all:*+real:y2;y9)")
                .assertRefused("real", "y9");
        Run.dfm(
                        "nowcast",
                        data,
                        "--target",
                        "y1",
                        "--previous",
                        write("fewer.csv", levels.select(levels.series().subList(0, 5))))
                .assertRefused("y6", "vintage");
        Path stray = write("stray.csv", levels.withValues((t, i) -> t == 30 && i == 0 ? 100 : levels.get(t, i)));
        Run.dfm("nowcast", stray, "--target", "y1", "--transform", "diff").assertRefused("y1", "1992-07");
        Path weekly = Files.writeString(
                folder.resolve("spec.csv"), "SeriesID,Frequency,Transformation\ny1,q,pca\ny2,w,lin\n");
        Run.dfm("nowcast", data, "--target", "y1", "--spec", weekly).assertRefused("spec.csv", "row 3", "y2");
    }
}
