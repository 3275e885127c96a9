package dfm.spark;

import static dfm.spark.Packaged.LOOPBACK;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.EstimatorProvider;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class ClusterIT {
    @TempDir
    Path folder;

    private static List<String> words(String line, Object... more) {
        return Stream.concat(Stream.of(line.split(" ")), Stream.of(more).map(String::valueOf))
                .toList();
    }

    private static void runHere(List<String> arguments) {
        StringWriter err = new StringWriter();
        assertThat(dfm.cli.Main.run(new StringWriter(), err, arguments.toArray(String[]::new)))
                .as(err.toString())
                .isZero();
    }

    private Path plugin() throws IOException {
        Path plugin = folder.resolve("plug in");
        Files.writeString(
                Files.createDirectories(plugin.resolve("META-INF/services")).resolve(EstimatorProvider.class.getName()),
                Gated.class.getName());
        try (InputStream bytes = Gated.class.getResourceAsStream("Gated.class")) {
            Files.copy(
                    bytes, Files.createDirectories(plugin.resolve("dfm/spark")).resolve("Gated.class"));
        }
        return plugin;
    }

    private void assertSameFiles(String... names) {
        for (String name : names) {
            assertThat(folder.resolve("there").resolve(name))
                    .hasSameBinaryContentAs(folder.resolve("here").resolve(name));
        }
    }

    @Test
    void aWorkerThatDiesInMidRunLosesAndDoublesNoForecast() throws Exception {
        Path data = folder.resolve("data.csv");
        Random random = new Random(1);
        Files.write(
                data,
                Stream.concat(
                                Stream.of("a,b,c,d"),
                                Stream.generate(() -> random.doubles(4)
                                                .mapToObj(Double::toString)
                                                .collect(Collectors.joining(",")))
                                        .limit(130))
                        .toList());
        Path plugin = plugin();
        Path gate = Files.createDirectory(folder.resolve("gate"));
        String bench = "bench -e gated -e pca(factors=1|2) --window expanding --horizons 1,2 --test 50 --validation 5";
        try (Packaged processes = new Packaged(folder)) {
            Process master = processes.spark("master.Master", words("--webui-port 0 --port 0 --host", LOOPBACK));
            processes.await(master, () -> processes.log(master).contains("New state: ALIVE"));
            String url = Pattern.compile("spark://[\\d.]+:\\d+")
                    .matcher(processes.log(master))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group();
            List<Process> workers = new ArrayList<>();
            for (int k = 0; k < 2; k++) {
                workers.add(processes.spark(
                        "worker.Worker",
                        words(
                                "--webui-port 0 --cores 1 --memory 1g --host",
                                LOOPBACK,
                                "--work-dir",
                                folder.resolve("worker" + k),
                                url)));
            }
            runHere(words(bench, data, "--plugins", plugin, "--out", folder.resolve("here")));
            processes.await(master, () -> processes.log(master).split("Registering worker", -1).length > 2);
            Process run = processes.dfm(
                    words(bench, data, "--plugins", plugin, "--out", folder.resolve("there"), "--spark", url),
                    "-Dspark.executor.extraJavaOptions=-D" + Gated.FOLDER + "=" + gate);
            Predicate<Process> holdsAFit = worker -> worker.descendants()
                    .anyMatch(executor -> Files.exists(gate.resolve(Long.toString(executor.pid()))));
            processes.await(run, () -> workers.stream().allMatch(holdsAFit));
            Packaged.kill(workers.get(0));
            Files.createFile(gate.resolve("open"));
            assertThat(processes.finish(run, 0)).contains("at 50 of 50 origins", "It only repeats.");
        }
        assertSameFiles("forecasts.csv", "scores.csv", "summary.csv");
    }

    @Test
    void sparkSubmitRunsAMonteCarloStudyFromOneJar() throws Exception {
        String study = "montecarlo -e spectral -e ar --series 8 --periods 60,80 --replications 4 --out";
        try (Packaged processes = new Packaged(folder)) {
            Process run = processes.spark(
                    "SparkSubmit",
                    Stream.concat(
                                    words("--master local[2]", Packaged.SUBMIT_JAR).stream(),
                                    words(study, folder.resolve("there"), "--spark", "local[2]").stream())
                            .toList());
            runHere(words(study, folder.resolve("here")));
            processes.finish(run, 0);
        }
        assertSameFiles("montecarlo.csv");
    }
}
