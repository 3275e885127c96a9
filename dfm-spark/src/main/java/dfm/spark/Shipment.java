package dfm.spark;

import dfm.eval.run.Job;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;

/** Sends the program and its plug-ins to the executors. A folder of classes travels as a jar. */
final class Shipment implements AutoCloseable {
    private final JavaSparkContext spark;
    private final Path staging;
    private int staged;

    Shipment(JavaSparkContext spark) {
        this.spark = spark;
        try {
            this.staging = Files.createTempDirectory("dfm-spark");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends the class path, but for a folder that is Spark's own. What spark-submit has started, it has also sent. */
    void sendProgram() throws IOException {
        if (spark.isLocal() || spark.getConf().contains("spark.submit.deployMode")) {
            return;
        }
        Path sparkFolder = location(SparkContext.class).getParent();
        boolean shared = Objects.equals(sparkFolder, location(Job.class).getParent());
        Path addOn = location(Shipment.class);
        for (String name : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (name.isEmpty() || !Files.exists(Path.of(name))) {
                continue;
            }
            Path entry = Path.of(name).toRealPath();
            if (shared || entry.equals(addOn) || !Objects.equals(entry.getParent(), sparkFolder)) {
                spark.addJar(stage(entry).toUri().toString());
            }
        }
    }

    private static Path location(Class<?> type) throws IOException {
        return Path.of(URI.create(
                        type.getProtectionDomain().getCodeSource().getLocation().toString()))
                .toRealPath();
    }

    /** Sends a jar, or a folder's classes and jars, and returns the names under which they arrive. */
    List<String> sendPlugin(Path plugin) throws IOException {
        List<Path> entries = new ArrayList<>(List.of(plugin));
        if (Files.isDirectory(plugin)) {
            try (Stream<Path> files = Files.list(plugin)) {
                files.filter(Shipment::isJar).sorted().forEach(entries::add);
            }
        }
        List<String> names = new ArrayList<>();
        for (Path entry : entries) {
            Path jar = stage(entry);
            spark.addFile(jar.toUri().toString());
            names.add(jar.getFileName().toString());
        }
        return names;
    }

    /** On an executor, gathers one plug-in's jars in a folder, which Spark removes with the application's files. */
    static Path receivePlugin(List<String> names) throws IOException {
        Path folder = Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()), "plugin");
        for (String name : names) {
            Files.copy(Path.of(SparkFiles.get(name)), folder.resolve(name));
        }
        return folder;
    }

    private static boolean isJar(Path file) {
        return file.toString().endsWith(".jar");
    }

    /** Spark knows a file by its name alone, so each gets one of its own. The names keep the order. */
    private Path stage(Path entry) throws IOException {
        Path jar = staging.resolve(String.format(Locale.ROOT, "dfm-%05d.jar", staged++));
        if (!Files.isDirectory(entry)) {
            return Files.copy(entry, jar);
        }
        Path folder = entry.toRealPath();
        Path own = staging.toRealPath();
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar));
                Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(path -> Files.isRegularFile(path) && !isJar(path) && !path.startsWith(own))
                    .toList()) {
                zip.putNextEntry(new ZipEntry(folder.relativize(file).toString().replace(File.separatorChar, '/')));
                Files.copy(file, zip);
            }
        }
        return jar;
    }

    @Override
    public void close() {
        try (Stream<Path> jars = Files.list(staging)) {
            for (Path jar : jars.toList()) {
                Files.delete(jar);
            }
            Files.delete(staging);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
