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
    private Child() {}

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
        try {
            Path out = Files.createTempFile("dfm-benchmark", ".out");
            Path err = Files.createTempFile("dfm-benchmark", ".err");
            try {
                ProcessBuilder builder =
                        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
                Stream.of("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "PYTHONDONTWRITEBYTECODE")
                        .forEach(name -> builder.environment().put(name, "1"));
                Process process = builder.start();
                if (!process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
                    process.destroyForcibly().waitFor();
                    throw new Failure("it outlasted " + limit.toSeconds() + " s");
                } else if (process.exitValue() != 0) {
                    throw new Failure(lastLine(err));
                }
                return lastLine(out);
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

    private static String lastLine(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("\t"))
                .reduce("", (before, line) -> line);
    }
}
