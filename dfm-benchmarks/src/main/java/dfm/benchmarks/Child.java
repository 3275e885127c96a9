package dfm.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs another program under a time limit, with its numerical libraries on one thread. */
final class Child {
    private static final int POLL_MILLISECONDS = 20;

    private Child() {}

    /** How a program ended. Its peak is the last that was seen while it ran. */
    record Outcome(String lastLine, double seconds, double peakMegabytes) {}

    /** Why a program gave no answer. */
    static final class Failure extends Exception {
        private static final long serialVersionUID = 1L;

        Failure(String reason) {
            super(reason);
        }
    }

    /** Returns the command that runs a class of ours with a heap of some megabytes. */
    static List<String> java(int heap, Class<?> main, Object... arguments) {
        return Stream.concat(
                        Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java"),
                                "-XX:+UseParallelGC",
                                "-Xmx" + heap + "m",
                                // Panels are large and last long, so the old generation gets nearly all.
                                "-XX:NewRatio=11",
                                "-Ddfm.shared=" + Workloads.shared(),
                                "-cp",
                                System.getProperty("java.class.path"),
                                main.getName()),
                        Stream.of(arguments))
                .map(String::valueOf)
                .toList();
    }

    /** Returns the last line of standard output. */
    static String lastLine(List<String> command, Duration limit) throws Failure {
        return run(command, limit).lastLine();
    }

    static Outcome run(List<String> command, Duration limit) throws Failure {
        try {
            Path out = Files.createTempFile("dfm-benchmark", ".out");
            Path err = Files.createTempFile("dfm-benchmark", ".err");
            try {
                ProcessBuilder builder =
                        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
                Stream.of("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "PYTHONDONTWRITEBYTECODE")
                        .forEach(name -> builder.environment().put(name, "1"));
                long start = System.nanoTime();
                Process process = builder.start();
                double peak = Double.NaN;
                while (!process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
                    double seen = peakMegabytes(process.pid());
                    peak = Double.isNaN(seen) ? peak : seen;
                    if (System.nanoTime() - start > limit.toNanos()) {
                        process.destroyForcibly().waitFor();
                        throw new Failure("it outlasted " + limit.toSeconds() + " s");
                    }
                }
                double seconds = (System.nanoTime() - start) / 1e9;
                if (process.exitValue() != 0) {
                    throw new Failure(lastLine(err));
                }
                return new Outcome(lastLine(out), seconds, peak);
            } finally {
                Files.delete(out);
                Files.delete(err);
            }
        } catch (IOException e) {
            throw new Failure(String.valueOf(e.getMessage()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure("it was interrupted");
        }
    }

    /** Returns the peak of a process's resident memory. Linux alone tells it, and only while the process runs. */
    static double peakMegabytes(long pid) {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(pid), "status")).stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
                    .findFirst()
                    .orElse(Double.NaN);
        } catch (IOException e) {
            return Double.NaN;
        }
    }

    private static String lastLine(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("\t"))
                .reduce("", (before, line) -> line);
    }
}
