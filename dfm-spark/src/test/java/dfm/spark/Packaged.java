package dfm.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Starts processes from the packaged jars, each with a log of its own, and ends them all on closing. */
final class Packaged implements AutoCloseable {
    static final String LOOPBACK = "127.0.0.1";

    /** The seconds after which a process counts as stuck, even on a busy machine. */
    private static final int PATIENCE = 300;

    private static final Path ROOT = Path.of(System.getProperty("dfm.root"));
    private static final String BUILD = System.getProperty("dfm.build");
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
    private static final Path ADDONS = ROOT.resolve("dfm-spark").resolve(BUILD).resolve("addons");

    static final Path SUBMIT_JAR = ADDONS.resolve("spark/submit/dfm-submit.jar");

    private final Path folder;
    private final Map<Process, Path> logs = new LinkedHashMap<>();

    /** Lays out a Spark home without any of dfm's jars, as on a real cluster. */
    Packaged(Path folder) throws IOException {
        this.folder = folder;
        Path jars = Files.createDirectories(folder.resolve("home/jars"));
        Files.createFile(folder.resolve("home/RELEASE"));
        try (Stream<Path> all = Files.list(ADDONS.resolve("spark"))) {
            for (Path jar : all.filter(Files::isRegularFile)
                    .filter(file -> !file.getFileName().toString().startsWith("dfm-"))
                    .toList()) {
                Files.copy(jar, jars.resolve(jar.getFileName()));
            }
        }
    }

    /** Starts the launcher. */
    Process dfm(List<String> arguments, String javaOption) throws IOException {
        return start(List.of(ROOT.resolve("dfm-cli/src/dist/bin/dfm").toString()), arguments, javaOption);
    }

    /** Starts one of Spark's own programs. */
    Process spark(String mainClass, List<String> arguments) throws IOException {
        List<String> java = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        java.addAll(List.of(QUICK_START.split(" ")));
        java.addAll(List.of(
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                folder.resolve("home/jars") + "/*",
                "org.apache.spark.deploy." + mainClass));
        return start(java, arguments, "");
    }

    private Process start(List<String> program, List<String> arguments, String javaOption) throws IOException {
        Path log = folder.resolve(logs.size() + ".log");
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(program.stream(), arguments.stream()).toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME", System.getProperty("java.home"),
                        "JAVA_OPTS",
                                QUICK_START + " -Dspark.executor.defaultJavaOptions=-XX:TieredStopAtLevel=1 "
                                        + javaOption,
                        "DFM_LIB",
                                ROOT.resolve("dfm-cli")
                                        .resolve(BUILD)
                                        .resolve("lib")
                                        .toString(),
                        "DFM_ADDON", ADDONS.toString(),
                        "SPARK_HOME", folder.resolve("home").toString(),
                        "SPARK_SCALA_VERSION", "2.13",
                        "SPARK_LOCAL_IP", LOOPBACK,
                        "SPARK_LOCAL_HOSTNAME", LOOPBACK,
                        "SPARK_LOCAL_DIRS", folder.toString()));
        Process process = builder.start();
        logs.put(process, log);
        return process;
    }

    String log(Process process) {
        try {
            return new String(Files.readAllBytes(logs.get(process)), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void await(Process watched, BooleanSupplier condition) throws InterruptedException {
        for (int tries = 0; !condition.getAsBoolean(); tries++) {
            assertThat(watched.isAlive() && tries < 20 * PATIENCE)
                    .as(() -> log(watched))
                    .isTrue();
            Thread.sleep(50);
        }
    }

    /** Waits for a process to end with an exit code, and returns what it printed. */
    String finish(Process process, int code) throws InterruptedException {
        assertThat(process.waitFor(PATIENCE, TimeUnit.SECONDS))
                .as(() -> log(process))
                .isTrue();
        assertThat(process.exitValue()).as(() -> log(process)).isEqualTo(code);
        return log(process);
    }

    /** Ends a process and its children without warning. */
    static void kill(Process process) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public void close() {
        logs.keySet().forEach(Packaged::kill);
    }
}
