package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Frequency;
import dfm.api.Timeline;
import dfm.eval.run.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KnownCommandsTest {
    @TempDir
    Path folder;

    /** The price is 20 plus twice the load, whose last three values lie ahead. */
    private Path data() throws IOException {
        Random random = new Random(1);
        Timeline months = Timeline.starting(Frequency.MONTHLY, "2000-01", 123);
        StringBuilder text = new StringBuilder("date,price,load\n");
        for (int t = 0; t < months.size(); t++) {
            double load = t < 120 ? 10 + random.nextGaussian() : t - 110;
            text.append(months.label(t) + ","
                    + (t < 120 ? Double.toString(20 + 2 * load + 0.01 * random.nextGaussian()) : "") + "," + load
                    + "\n");
        }
        return Files.writeString(folder.resolve("data.csv"), text);
    }

    @Test
    void theForecastStartsAfterTheOtherSeriesAndUsesTheFuture() throws IOException {
        List<List<String>> rows = Run.dfm(
                        "forecast",
                        data(),
                        "-e",
                        "ar",
                        "--known",
                        "load",
                        "--horizon",
                        3,
                        "--target",
                        "price",
                        "--format",
                        "long",
                        "--interval",
                        "0.5,0.9",
                        "--quantiles",
                        "0.1,0.5")
                .rows();
        assertThat(String.join(",", rows.get(0)))
                .isEqualTo("series,date,step,forecast,lower_0.5,upper_0.5,lower_0.9,upper_0.9,q0.1,q0.5");
        assertThat(rows.get(3)).startsWith("price", "2010-03", "3");
        assertThat(Double.parseDouble(rows.get(3).get(3))).isCloseTo(44, within(0.05));
        assertThat(Run.dfm("forecast", data(), "-e", "naive", "--known", "load", "--horizon", 3)
                        .err())
                .contains("past only");
        assertThat(Run.dfm("forecast", data(), "-e", "ar").err()).contains("After 2009-12", "--known", "--given");
    }

    @Test
    void aSavedModelKeepsItsKnownSeriesAndItsGrowthRates() throws IOException {
        Path model = folder.resolve("model.json");
        Path out = folder.resolve("out.json");
        assertThat(Run.dfm("fit", data(), "-e", "ar", "--known", "load", "--transform", "price=percent", "--out", model)
                        .result())
                .contains("Coefficients");
        Run.dfm("forecast", data(), "--model", model, "--horizon", 3, "--format", "json", "--out", out)
                .result();
        assertThat(Files.readString(out))
                .isEqualTo(Run.dfm(
                                "forecast",
                                data(),
                                "-e",
                                "ar",
                                "--known",
                                "load",
                                "--transform",
                                "price=percent",
                                "--horizon",
                                3,
                                "--format",
                                "json")
                        .result());
        assertThat(Json.readObject(out))
                .containsEntry("format", 1)
                .containsEntry("dates", List.of("2010-01", "2010-02", "2010-03"));
        Run.dfm("forecast", "--model", model).assertRefused("future of load");
    }

    @Test
    void badInputNamesTheSeriesTheDateAndTheRemedy() throws IOException {
        Path data = data();
        Run.dfm("forecast", data, "-e", "ar", "--known", "lod").assertRefused("Did you mean \"load\"");
        Run.dfm("forecast", data, "-e", "ar", "--known", "load")
                .assertRefused("load", "2010-04", "lower the horizon to 3");
        Run.dfm("forecast", data, "-e", "ar", "--known", "load,price").assertRefused("none is left", "--known");
        Run.dfm("forecast", data, "--quantiles", "0.5,1").assertRefused("between 0 and 1");
        Run.dfm("bench", data, "--quantiles", "50").assertRefused("between 0 and 1");
        Run.dfm("bench", data, "--actual", "first").assertRefused("--actual");
        Files.writeString(data, Files.readString(data).replace("2010-02,,11.0", "2010-02,,"));
        Run.dfm("forecast", data, "-e", "ar", "--known", "load", "--horizon", 3)
                .assertRefused("\"load\"", "2010-02", "Fill the gap");
    }

    @Test
    void aMissingOutlierBoundIsRefused() throws IOException {
        Path model = folder.resolve("model.json");
        Run.dfm("fit", data(), "-e", "pca(factors=1,outliers=4)", "--to", "2009", "--out", model)
                .result();
        Files.writeString(model, Files.readString(model).replaceFirst("(\"lower\": \\[ ?)[^,]+", "$1null"));
        Run.dfm("forecast", "--model", model).assertRefused("damaged");
    }

    @Test
    void aRunOnVintagesRepeatsFromItsFolder() throws IOException {
        Path table = Files.writeString(folder.resolve("gdp.csv"), """
                date,Y20M1,Y20M2,Y20M3,Y20M4
                2019-09,1,1,1,1
                2019-10,2,2,2,2
                2019-11,4,4,4,4
                2019-12,,3,5,5
                2020-01,,,6,7
                2020-02,,,,9
                """);
        assertThat(Run.dfm(
                                "bench",
                                "--vintages",
                                table,
                                "--actual",
                                "latest",
                                "--horizons",
                                "-1,0",
                                "-e",
                                "naive",
                                "--out",
                                folder.resolve("a"))
                        .result())
                .contains("true real time");
        assertThat(Files.readAllLines(folder.resolve("a/forecasts.csv")))
                .contains("naive,2020-02,-1,2020-01,Y,3.0,7.0");
        Run.dfm("bench", "--repeat", folder.resolve("a"), "--out", folder.resolve("b"))
                .result();
        assertThat(folder.resolve("b/summary.csv")).hasSameBinaryContentAs(folder.resolve("a/summary.csv"));
    }
}
