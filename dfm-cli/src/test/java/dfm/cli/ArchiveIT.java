package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Uses the archive as someone without a checkout would: from a path with spaces, and through a symbolic link. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
    private static final Path ARCHIVE = Path.of(System.getProperty("dfm.archive"));
    private static final String NAME = ARCHIVE.getFileName().toString().replace(".zip", "");
    private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    @TempDir
    static Path folder;

    private static Path home;
    private static Path link;

    @BeforeAll
    static void unpack() throws IOException {
        home = Files.createDirectory(folder.resolve("my tools")).resolve(NAME);
        try (FileSystem zip = FileSystems.newFileSystem(ARCHIVE);
                Stream<Path> top = Files.list(zip.getPath("/"))) {
            assertThat(top.map(Path::toString)).containsExactly("/" + NAME);
            for (Path entry : Sources.under(zip.getPath(NAME), "")) {
                Files.copy(entry, home.resolveSibling(entry.toString()));
            }
        }
        try (ZipFile zip = ZipFile.builder().setPath(ARCHIVE).get()) {
            boolean executable = (zip.getEntry(NAME + "/bin/dfm").getUnixMode() & 1) == 1;
            assertThat(home.resolve("bin/dfm").toFile().setExecutable(executable))
                    .isTrue();
        }
        link = Files.createSymbolicLink(folder.resolve("dfm"), folder.relativize(home.resolve("bin/dfm")));
    }

    private static Run start(Object... command) throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        ProcessBuilder builder = new ProcessBuilder(
                        Arrays.stream(command).map(String::valueOf).toList())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        Process process = builder.start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    @Test
    void theMainJobRunsWithoutAWarning() throws Exception {
        Run run = start(link, "bench", "--test", 12, "--out", "my run");
        assertThat(run.result()).contains("spectral", "pca", "mean");
        assertThat(run.err()).doesNotContain("WARNING", "OpenBLAS", "SLF4J");
        assertThat(folder.resolve("my run/report.html")).isNotEmptyFile();
    }

    @Test
    void aLocaleThatIsNotInstalledStillReadsAnAccent() throws Exception {
        // The shell writes the name's bytes, so that the test does not depend on this process's own locale.
        String script =
                "name=$(printf 'z\\303\\274rich.csv'); \"$0\" simulate factor > \"$name\"; unset LC_ALL LC_CTYPE; LANG=xx_XX.UTF-8 \"$0\" inspect \"$name\"";
        assertThat(start("sh", "-c", script, link).result()).contains("240 periods x 30 series");
    }

    @Test
    void lagsBeyondTheMemoryAreRefusedByName() throws Exception {
        Files.writeString(
                folder.resolve("long.csv"),
                start(link, "simulate", "factor", "--periods", 800).result());
        start("env", "JAVA_OPTS=-Xmx256m", link, "forecast", "long.csv", "-e", "spectral(lags=300,factors=8)")
                .assertRefused("lags=300", "needs at least 265 MB");
    }

    @Test
    void anAbsentAddOnSaysHowToGetIt() throws Exception {
        start(link, "bench", "--backend", "nd4j").assertRefused("dfm-nd4j-");
        start(link, "bench", "--spark", "local[2]").assertRefused("dfm-spark-");
    }

    @Test
    void itHoldsTheLaunchersLicencesAndEveryPlatformsLibrary() throws IOException {
        assertThat(home.resolve("bin/dfm.cmd")).content().startsWith("@echo off\r\n");
        assertThat(home.resolve("LICENSE")).content().contains("Apache License");
        assertThat(home.resolve("licences/THIRD-PARTY.txt")).content().contains("JTransforms", "picocli");
        assertThat(home.resolve("licences/poi/META-INF/NOTICE")).isNotEmptyFile();
        for (String platform :
                List.of("linux-x86_64", "linux-arm64", "macosx-x86_64", "macosx-arm64", "windows-x86_64")) {
            assertThat(home.resolve("lib")).isDirectoryContaining("glob:**/openblas-*-" + platform + ".jar");
        }
    }

    @Test
    void bashCompletesAnOption() throws Exception {
        String script = "source \"$0\"; COMP_WORDS=(dfm bench --hori); COMP_CWORD=2; COMP_LINE='dfm bench --hori';"
                + " _complete_dfm; echo \"${COMPREPLY[@]}\"";
        assertThat(start("bash", "-c", script, home.resolve("completion/dfm.bash"))
                        .result())
                .isEqualTo("--horizons\n");
    }

    @Test
    void theExampleClientGivesTheSameForecastsOnTheModulePathAndTheClassPath() throws Exception {
        Path lib = home.resolve("lib");
        Path classes = Files.createDirectory(folder.resolve("client"));
        List<Object> javac = new ArrayList<>(
                List.of("-proc:none", "-Xlint:all", "-Werror", "-cp", classes, "-p", lib, "-d", classes));
        javac.addAll(Sources.under(home.resolve("examples/client"), ".java"));
        Sources.tool("javac", javac.toArray());

        String both = classes + File.pathSeparator + lib;
        Run modular = start(JAVA, "-p", both, "--add-modules", "ALL-MODULE-PATH", "-m", "client/client.Main");
        Run plain = start(JAVA, "-cp", both + "/*", "client.Main");
        assertThat(modular.result()).startsWith("date,y1,").contains("auto", "mean");
        assertThat(plain.rows().subList(0, 4)).isEqualTo(modular.rows().subList(0, 4));
        assertThat(modular.err() + plain.err()).doesNotContain("OpenBLAS");
    }
}
