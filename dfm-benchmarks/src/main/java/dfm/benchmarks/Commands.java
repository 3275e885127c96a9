package dfm.benchmarks;

import dfm.api.Panel;
import dfm.numerics.Vectors;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Times whole commands through the launcher, in turn with those of an earlier release. */
final class Commands {
    private static final Duration LIMIT = Duration.ofMinutes(10);

    private final Path launcher = Path.of(System.getProperty("dfm.launcher", "./dfm"));
    private final Optional<Path> release;
    private final List<String> lines = new ArrayList<>(List.of(
            "| Command | Seconds | Peak, MB | The release, seconds | Its peak, MB | Ratio |",
            "| --- | ---: | ---: | ---: | ---: | ---: |"));

    private Commands(Optional<Path> release) {
        this.release = release;
    }

    /** Returns the lines of a Markdown table. */
    static List<String> table(Optional<Path> release) throws IOException, Child.Failure {
        Commands commands = new Commands(release);
        commands.measure();
        return commands.lines;
    }

    private void measure() throws IOException, Child.Failure {
        // A checkout builds itself on its first run.
        for (Path program : Stream.concat(Stream.of(launcher), release.stream()).toList()) {
            Child.lastLine(List.of(program.toString(), "--version"), LIMIT);
        }
        row(release, 7, "list");
        row(release, 7, "forecast", Workloads.data("etf-weekly.csv"), "-e", "spectral");
        row(release, 3, "nowcast", Workloads.mixedFrequency(), "--target", "GDPC1");
        row(release, 3, "bench");
        row(release, 1, "bench", Workloads.data("fred-md-2024-03.csv"), "-e", "auto");
        row(
                Optional.empty(),
                1,
                "shock",
                Workloads.shared().resolve("reference/favar/panel.csv"),
                "-e",
                "favar(factors=3,lags=13,observed=FYFF)",
                "--shock",
                "FYFF=0.25",
                "--horizon",
                48,
                "--interval",
                0.9,
                "--draws",
                500);
        largeFiles();
    }

    /** The same 50,000 series of 250 periods in both forms. The long one has 12.5 million rows. */
    private void largeFiles() throws IOException, Child.Failure {
        Path folder = Files.createTempDirectory("dfm-benchmark");
        Path wide = folder.resolve("wide.csv");
        Path stacked = folder.resolve("long.csv");
        try {
            write(Workloads.panel(50_000, 250, 8), wide, stacked);
            row(release, 3, "inspect", wide);
            row(release, 1, "inspect", stacked);
        } finally {
            for (Path file : List.of(wide, stacked, folder)) {
                Files.deleteIfExists(file);
            }
        }
    }

    /** Writes a panel to four decimals, with a row for each period and with a row for each value. */
    static void write(Panel panel, Path wide, Path stacked) throws IOException {
        try (Writer byPeriod = Files.newBufferedWriter(wide);
                Writer byValue = Files.newBufferedWriter(stacked)) {
            byPeriod.write("date," + String.join(",", panel.series()) + "\n");
            byValue.write("date,series,value\n");
            for (int t = 0; t < panel.periods(); t++) {
                String date = panel.timeline().label(t);
                byPeriod.write(date);
                for (int i = 0; i < panel.seriesCount(); i++) {
                    String cell = "," + Math.round(1e4 * panel.get(t, i)) / 1e4;
                    byPeriod.write(cell);
                    byValue.write(date + "," + panel.series().get(i) + cell + "\n");
                }
                byPeriod.write("\n");
            }
        }
    }

    private void row(Optional<Path> rival, int runs, Object... arguments) throws Child.Failure {
        List<Child.Outcome> ours = new ArrayList<>();
        List<Child.Outcome> theirs = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            ours.add(run(launcher, arguments));
            if (rival.isPresent()) {
                theirs.add(run(rival.get(), arguments));
            }
        }
        List<String> words = Stream.of(arguments)
                .map(word -> String.valueOf(word instanceof Path file ? file.getFileName() : word))
                .toList();
        String line = Ratio.row(
                "`dfm " + String.join(" ", words) + "`",
                Ratio.number(median(ours, Child.Outcome::seconds)),
                Ratio.number(median(ours, Child.Outcome::peakMegabytes)),
                Ratio.number(median(theirs, Child.Outcome::seconds)),
                Ratio.number(median(theirs, Child.Outcome::peakMegabytes)),
                Ratio.number(median(theirs, Child.Outcome::seconds) / median(ours, Child.Outcome::seconds)));
        System.err.println(line);
        lines.add(line);
    }

    private static Child.Outcome run(Path program, Object... arguments) throws Child.Failure {
        return Child.run(
                Stream.concat(Stream.of(program), Arrays.stream(arguments))
                        .map(String::valueOf)
                        .toList(),
                LIMIT);
    }

    private static double median(List<Child.Outcome> runs, ToDoubleFunction<Child.Outcome> figure) {
        return Vectors.median(runs.stream().mapToDouble(figure).toArray());
    }
}
