package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens the pages in headless Chromium. A probe that is appended to each page reports what was drawn. */
class BrowserTest {
    private static final String HOSTILE = "</script><img src=x onerror=console.error(1)>'&";
    private static final String PROBE = """
            <script>
            for (const select of document.querySelectorAll("select")) {
              select.selectedIndex = select.length - 1;
              select.dispatchEvent(new Event("change", { bubbles: true }));
            }
            // A real blob is read outside Chromium's virtual time, which may then end first.
            const files = [];
            window.Blob = class { constructor(parts) { files.push(parts.join("")); } };
            URL.createObjectURL = () => "#";
            HTMLAnchorElement.prototype.click = () => {};
            setTimeout(() => {
              const charts = [...document.querySelectorAll("figure")];
              const drawn = chart => [...chart.querySelectorAll("svg path")].some(path =>
                [path.getAttribute("stroke"), path.getAttribute("fill")].some(colour => ["#0072b2", "#1d2430"].includes(colour))
                  && path.getBBox().width > 5 && !/NaN/.test(path.getAttribute("d")));
              document.querySelectorAll(".save button").forEach(button => button.click());
              const sound = (text, k) => k % 2 === 0
                ? new DOMParser().parseFromString(text, "image/svg+xml").querySelector("parsererror, img, script") === null
                : text.trim().split("\\n").length === charts[(k - 1) / 2].chart.labels.length + 1;
              document.title = ["charts", charts.length, "blank", charts.filter(chart => !drawn(chart)).length,
                "untitled", charts.filter(figure => !figure.chart.axis || !figure.chart.unit).length,
                "unsaved", 2 * charts.length - files.filter(sound).length,
                "overflow", document.documentElement.scrollWidth - document.documentElement.clientWidth,
                "requests", performance.getEntriesByType("resource").length, "images", document.images.length].join(" ");
            }, 500);
            </script>""";

    @TempDir
    Path folder;

    private Path data;

    @BeforeEach
    void writeAPanelWithAHostileName() throws IOException {
        data = Files.writeString(
                folder.resolve("panel.csv"),
                Run.dfm("simulate", "factor", "--series", 8, "--periods", 120)
                        .result()
                        .replaceFirst("y8", HOSTILE));
    }

    private void assertDrawn(Path page, int fewestCharts) throws Exception {
        // The chart library's own text holds this tag too.
        StringBuilder html = new StringBuilder(Files.readString(page));
        Path probed = Files.writeString(folder.resolve("probed.html"), html.insert(html.lastIndexOf("</body>"), PROBE));
        List<String> command = new ArrayList<>(List.of(
                Programs.find("chromium").toString(),
                "--headless",
                "--disable-gpu",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--user-data-dir=" + folder.resolve("profile"),
                "--enable-logging=stderr",
                "--virtual-time-budget=3000",
                "--window-size=500,900",
                "--dump-dom"));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox"); // Chromium refuses to start as root otherwise.
        }
        command.add(probed.toUri().toString());
        Process process = new ProcessBuilder(command)
                .redirectOutput(folder.resolve("dom").toFile())
                .redirectError(folder.resolve("log").toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        String log = Files.readString(folder.resolve("log"));
        assertThat(log.lines().filter(line -> line.contains("CONSOLE"))).isEmpty();
        Matcher title =
                Pattern.compile("<title>charts (\\d+) (.*?)</title>").matcher(Files.readString(folder.resolve("dom")));
        assertThat(title.find()).as(log).isTrue();
        assertThat(title.group(2)).isEqualTo("blank 0 untitled 0 unsaved 0 overflow 0 requests 0 images 0");
        assertThat(Integer.parseInt(title.group(1))).isGreaterThanOrEqualTo(fewestCharts);
    }

    @Test
    void theBacktestPageIsDrawn() throws Exception {
        Run.dfm("bench", data, "-e", "spectral", "-e", "ar", "--out", folder.resolve("run"))
                .result();
        assertDrawn(folder.resolve("run/report.html"), 8);
    }

    @ParameterizedTest
    @CsvSource({"spectral, 4", "'periodic(factors=2)', 4"})
    void theFitPageIsDrawn(String spec, int fewestCharts) throws Exception {
        Run.dfm("fit", data, "-e", spec, "--report", folder.resolve("fit.html")).result();
        assertDrawn(folder.resolve("fit.html"), fewestCharts);
    }

    @Test
    void theFanChartsOfAScenarioAreDrawn() throws Exception {
        Path scenario = Files.writeString(folder.resolve("scenario.csv"), "date,y1\n2010-02,1.5\n");
        Run.dfm("forecast", data, "-e", "pca", "--given", scenario, "--report", folder.resolve("fan.html"))
                .result();
        assertDrawn(folder.resolve("fan.html"), 8);
    }

    @Test
    void theShockPageIsDrawn() throws Exception {
        Run.dfm(
                        "shock",
                        data,
                        "-e",
                        "pca(factors=2)",
                        "--order",
                        "y1",
                        "--shock",
                        "y1=1",
                        "--draws",
                        20,
                        "--report",
                        folder.resolve("shock.html"))
                .result();
        assertDrawn(folder.resolve("shock.html"), 16);
    }

    @Test
    void theWeeklyNowcastPageIsDrawn() throws Exception {
        Run.dfm("simulate", "economy", "--series", 6, "--periods", 120, "--vintages", folder.resolve("weekly"))
                .result();
        Run.dfm(
                        "nowcast",
                        "--vintages",
                        folder.resolve("weekly"),
                        "--target",
                        "gdp",
                        "-e",
                        "two-step",
                        "--report",
                        folder.resolve("weekly.html"))
                .result();
        assertDrawn(folder.resolve("weekly.html"), 2);
    }

    @Test
    void theNowcastPageIsDrawn() throws Exception {
        List<String> lines = Files.readAllLines(data);
        Path older = Files.write(folder.resolve("older.csv"), lines.subList(0, 120));
        Path newer = Files.writeString(
                folder.resolve("newer.csv"),
                Files.readString(older) + lines.get(120).replaceFirst(",[^,]*", ","));
        Run.dfm("nowcast", newer, "--previous", older, "--target", "y1", "--report", folder.resolve("nowcast.html"))
                .result();
        assertDrawn(folder.resolve("nowcast.html"), 4);
    }
}
