package dfm.benchmarks;

import dfm.api.Panel;
import dfm.eval.run.Resources;
import dfm.numerics.Dense;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An interpreter that has a peer's library. */
record Python(String program, String library, String version) {
    /** Returns the candidate with the newest version of a library. */
    static Optional<Python> newest(List<String> candidates, String library, Duration limit) {
        List<Python> found = new ArrayList<>();
        for (String program : candidates) {
            try {
                found.add(new Python(
                        program,
                        library,
                        Child.lastLine(
                                List.of(program, "-c", "import " + library + " as m; print(m.__version__)"), limit)));
            } catch (Child.Failure e) {
                System.err.println(program + " has no " + library + ": " + e.getMessage());
            }
        }
        return found.stream().max(Comparator.comparing(Python::numbers, Arrays::compare));
    }

    int[] numbers() {
        return Pattern.compile("\\d{1,9}")
                .matcher(version)
                .results()
                .mapToInt(number -> Integer.parseInt(number.group()))
                .toArray();
    }

    /** Returns the milliseconds of a fit on the very numbers that dfm gets. */
    double fit(String estimator, Size size, Duration limit) throws Child.Failure, IOException {
        Path file = Files.createTempFile("dfm-benchmark", ".doubles");
        try {
            Panel panel = size.panel();
            try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
                for (double value : Dense.of(panel.periods(), panel.seriesCount(), panel::get)
                        .data()) {
                    out.writeDouble(value);
                }
            }
            return time(limit, estimator, file, size.series, size.window, size.lags, size.factors);
        } finally {
            Files.delete(file);
        }
    }

    /** Returns the milliseconds of an iteration of EM. */
    double iteration(String noise, Duration limit) throws Child.Failure {
        return time(limit, "em", Workloads.fredMd(), noise);
    }

    /** Returns the same on the panel of mixed frequencies. That peer is a program of its own. */
    double mixedIteration(Duration limit) throws Child.Failure {
        String peer =
                Workloads.shared().resolve("peers/em_mixed_statsmodels.py").toString();
        String row =
                Child.lastLine(List.of(program, peer, Workloads.mixedFrequency().toString()), limit);
        return Double.parseDouble(row.substring(row.indexOf(',') + 1));
    }

    private double time(Duration limit, Object... arguments) throws Child.Failure {
        Stream<Object> start = Stream.of(
                program,
                "-c",
                Resources.text(Python.class, "peer.py"),
                Workloads.shared().resolve("peers"));
        return Double.parseDouble(Child.lastLine(
                Stream.concat(start, Stream.of(arguments)).map(String::valueOf).toList(), limit));
    }
}
