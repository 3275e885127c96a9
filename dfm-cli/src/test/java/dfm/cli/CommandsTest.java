package dfm.cli;

import static dfm.cli.Run.dfm;
import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.api.ShockResponder;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.io.Models;
import dfm.io.Panels;
import dfm.io.text.Csv;
import dfm.io.text.WholeFile;
import dfm.testing.RandomPanels;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
    private static final String SPEC = "spectral(lags=2,factors=2)";

    @TempDir
    Path folder;

    private final Panel panel = RandomPanels.panel(1, 80, 5, 2);
    private Path data;

    @BeforeEach
    void writeTheData() {
        data = write("data.csv", panel);
    }

    private Path write(String name, Panel values) {
        WholeFile.write(folder.resolve(name), out -> Panels.write(values, out));
        return folder.resolve(name);
    }

    private Path write(String name, String text) {
        WholeFile.write(folder.resolve(name), out -> out.write(text));
        return folder.resolve(name);
    }

    private Panel panelOf(Run run) {
        return Panels.read(write("result.csv", run.result()));
    }

    private Forecaster model() {
        return Estimators.installed().create(SPEC).fit(panel);
    }

    @Test
    void forecastPrintsTheLibrarysNumbersExactly() {
        Forecast expected = model().forecast(3);
        assertThat(panelOf(dfm("forecast", data, "-e", SPEC, "--horizon", 3))).isEqualTo(expected.mean());
        assertThat(panelOf(dfm("forecast", data, "-e", SPEC, "--horizon", 3, "--cumulative")))
                .isEqualTo(expected.cumulative().mean());
        Panel bounds = panelOf(dfm("forecast", data, "-e", SPEC, "--horizon", 3, "--interval", 0.9));
        assertThat(bounds.column("y2_lower")).isEqualTo(expected.lower(0.9).column("y2"));
        assertThat(bounds.column("y2_upper")).isEqualTo(expected.upper(0.9).column("y2"));
    }

    @Test
    void levelsUndoTheTransform() {
        double change = panelOf(dfm("forecast", data, "-e", SPEC, "--transform", "diff"))
                .get(0, "y1");
        assertThat(panelOf(dfm("forecast", data, "-e", SPEC, "--transform", "diff", "--levels"))
                        .get(0, "y1"))
                .isEqualTo(panel.get(79, "y1") + change);
    }

    @Test
    void covariancePrintsTheMatrixOrAPortfolio() {
        Covariance expected = ((CovarianceForecaster) model()).covariance(2);
        List<List<String>> matrix =
                dfm("covariance", data, "-e", SPEC, "--step", 2).rows();
        assertThat(matrix.get(0)).containsExactly("series", "y1", "y2", "y3", "y4", "y5");
        assertThat(matrix.get(2).get(3)).isEqualTo(Csv.number(expected.get(1, 2)));
        for (Object weights : List.of(
                "y1=0.25,y3=0.75",
                write("w.csv", "series;weight\ny1;0,25\ny3;0,75\n"),
                write("turned.csv", "weight,,series,\n0.25,,y1,\n0.75,,y3,\n"))) {
            assertThat(dfm("covariance", data, "-e", SPEC, "--step", 2, "--weights", weights)
                            .rows())
                    .hasSize(3)
                    .endsWith(List.of("2", Csv.number(expected.varianceOf(Map.of("y1", 0.25, "y3", 0.75)))));
        }
    }

    @Test
    void shockPrintsResponsesByStep() {
        Run run = dfm("shock", data, "-e", SPEC, "--shock", "y1=-1", "--shock", "y2=2", "--ago", 1, "--horizon", 4);
        assertThat(run.result()).startsWith("step,y1");
        assertClose(panelOf(run), ((ShockResponder) model()).response(Map.of("y1", -1.0, "y2", 2.0), 1, 4), 1e-12);
    }

    @Test
    void theSampleIsCutAfterTheTransform() {
        Path file = write("gaps.csv", "date,a,b,c\n2018,1,1,1\n2019,3,2,\n2020,6,4,1\n2021,10,8,2\n2022,,,\n");
        assertThat(dfm("inspect", file, "--csv", "--transform", "diff", "--from", 2019, "--to", 2019, "--series", "b,a")
                        .result())
                .isEqualTo("date,b,a\n2019,1.0,2.0\n");
        assertThat(dfm("inspect", file, "--csv", "--transform", "diff", "--complete")
                        .result())
                .isEqualTo("date,a,b\n2019,2.0,1.0\n2020,3.0,2.0\n2021,4.0,4.0\n");
        assertThat(dfm("inspect", file, "--csv", "--from", 2021, "--series-file", write("s.csv", "n,name\n1,c\n"))
                        .result())
                .isEqualTo("date,c\n2021,2.0\n2022,\n");
        assertThat(dfm("inspect", file).result())
                .contains("5 periods x 3 series, 2018 to 2022, yearly", "delimiter: comma", "gaps: 4 cells");
    }

    @Test
    void aSavedModelAppliesToNewerDataWithItsTransforms() {
        Path model = folder.resolve("model.json");
        assertThat(dfm("fit", data, "-e", SPEC, "--to", 1994, "--transform", "diff", "--out", model)
                        .result())
                .contains("estimator: spectral(", "saved: ");
        assertThat(dfm("forecast", "--model", model).result())
                .isEqualTo(dfm("forecast", data, "-e", SPEC, "--to", 1994, "--transform", "diff")
                        .result());
        Path reordered = write("new.csv", panel.select(List.of("y5", "y4", "y3", "y2", "y1")));
        assertThat(panelOf(dfm("forecast", reordered, "--model", model)))
                .isEqualTo(Models.load(model)
                        .applyTo(Transforms.all(Transform.DIFF).apply(panel))
                        .forecast(12)
                        .mean());
        dfm("forecast", data, "--model", model, "--series", "y1,y2,y3,y5").assertRefused("y4");
        dfm("forecast", data, "--model", model, "--transform", "none").assertRefused("transform diff");
        dfm("forecast", "--model", data).assertRefused("not a model file");
        dfm("fit", data, "--out", data).assertRefused("is the data file");
    }

    @Test
    void badInputExitsWithTwoAndSaysWhatWouldWork() {
        dfm("forecast", data, "-e", "spectrl").assertRefused("Did you mean \"spectral\"");
        dfm("forecast", data, "-e", "spectral(factor=2)").assertRefused("Did you mean \"factors\"");
        dfm("forecast", data, "--series", "y11").assertRefused("Did you mean \"y1\"");
        dfm("forecast", data, "-e", "spectral(factors=9)").assertRefused("factors");
        dfm("forecast", data, "--horizon", 0).assertRefused("horizon");
        dfm("forecast", data, "--interval", 90).assertRefused("such as 0.9");
        dfm("forecast", data, "--from", 2050).assertRefused("1990-01 to 1996-08");
        dfm("forecast", data, "--transform", "log").assertRefused("\"y1\"", "positive");
        dfm("forecast", folder.resolve("absent.csv")).assertRefused("does not exist");
        dfm("forecast").assertRefused("No data file");
        dfm("forcast").assertRefused("forecast");
        dfm("covariance", data, "--weights", "z=1").assertRefused("\"z\"", "y1, y2");
        dfm("covariance", data, "--transform", "diff", "--levels").assertRefused("--levels");
        dfm("shock", data, "--shock", "z=1").assertRefused("\"z\"", "y1, y2");
        dfm("shock", data, "--shock", "y1=big").assertRefused("needs a number");
        assertThat(dfm("forecast", "--debug").err()).contains("\tat ");
    }

    @Test
    void listShowsEstimatorsAndTheirParameters() {
        assertThat(dfm("list").result()).containsPattern("(?m)^spectral +\\w");
        assertThat(dfm("list", "spectral").result()).contains("covariances", "lags=", "a whole number");
    }
}
