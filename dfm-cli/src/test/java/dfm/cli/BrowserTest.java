package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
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
            setTimeout(() => {
              const coloured = canvas => {
                const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
                return pixels.some((red, k) => k % 4 === 0 && pixels[k + 3] > 100 && Math.abs(red - pixels[k + 2]) > 60);
              };
              const charts = [...document.querySelectorAll("[data-chart], .explorer")];
              document.title = ["charts", charts.length, "blank", charts.filter(chart => !coloured(chart.querySelector("canvas"))).length,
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

    private static String browser() {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(place -> Path.of(place, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        if (found.isEmpty()) {
            assertThat(Boolean.getBoolean("dfm.browser.required"))
                    .as("chromium is required, and not on the PATH")
                    .isFalse();
            System.err.println("Skipping a test: chromium is not on the PATH.");
            Assumptions.abort("chromium is not on the PATH");
        }
        return found.orElseThrow().toString();
    }

    private void assertDrawn(Path page, int fewestCharts) throws Exception {
        Path probed = Files.writeString(
                folder.resolve("probed.html"), Files.readString(page).replace("</body>", PROBE + "</body>"));
        List<String> command = new ArrayList<>(List.of(
                browser(),
                "--headless",
                "--disable-gpu",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--user-data-dir=" + folder.resolve("profile"),
                "--enable-logging=stderr",
                "--virtual-time-budget=3000",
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
        assertThat(log).doesNotContain("CONSOLE");
        Matcher title =
                Pattern.compile("<title>charts (\\d+) (.*?)</title>").matcher(Files.readString(folder.resolve("dom")));
        assertThat(title.find()).as(log).isTrue();
        assertThat(title.group(2)).isEqualTo("blank 0 requests 0 images 0");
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
