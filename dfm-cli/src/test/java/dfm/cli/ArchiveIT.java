package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimator;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.eval.Backtest;
import dfm.io.Panels;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Uses the archive as someone without a checkout would: from a path with spaces, and through a symbolic link. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
    private static final Path ARCHIVE = Path.of(System.getProperty("dfm.archive"));
    private static final Path SMALL_ARCHIVE = Path.of(System.getProperty("dfm.small.archive"));
    private static final String NAME = ARCHIVE.getFileName().toString().replace(".zip", "");
    private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    @TempDir
    static Path folder;

    private static Path home;
    private static Path link;

    @BeforeAll
    static void unpack() throws IOException {
        home = Files.createDirectory(folder.resolve("my tools")).resolve(NAME);
        try (FileSystem zip = FileSystems.newFileSystem(SMALL_ARCHIVE);
                Stream<Path> top = Files.list(zip.getPath("/"))) {
            assertThat(top.map(Path::toString)).containsExactly("/" + NAME);
            for (Path entry : Sources.under(zip.getPath(NAME), "")) {
                Files.copy(entry, home.resolveSibling(entry.toString()));
            }
        }
        try (ZipFile zip = ZipFile.builder().setPath(SMALL_ARCHIVE).get()) {
            for (String launcher : List.of("bin/dfm", "dfm")) {
                boolean executable = (zip.getEntry(NAME + "/" + launcher).getUnixMode() & 1) == 1;
                assertThat(home.resolve(launcher).toFile().setExecutable(executable))
                        .isTrue();
            }
        }
        link = Files.createSymbolicLink(folder.resolve("dfm"), folder.relativize(home.resolve("bin/dfm")));
    }

    private static List<String> entries(Path archive) throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(archive)) {
            return Sources.under(zip.getPath(NAME), "").stream()
                    .map(Path::toString)
                    .toList();
        }
    }

    private static Run start(Object... command) throws IOException, InterruptedException {
        return startIn(folder, command);
    }

    private static Run startIn(Path directory, Object... command) throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        ProcessBuilder builder = new ProcessBuilder(
                        Arrays.stream(command).map(String::valueOf).toList())
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("DFM_CACHE", "");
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
        Run run = start(link, "bench", "--test", 4, "--out", "my run");
        assertThat(run.result()).contains("spectral", "pca", "mean");
        assertThat(run.err()).doesNotContain("WARNING", "OpenBLAS", "SLF4J");
        assertThat(folder.resolve("my run/report.html")).isNotEmptyFile();
    }

    @Test
    void theArchiveOfClassesChangesNoOutputAndStaysOutOfDfmsFolder() throws Exception {
        Path cache = folder.resolve("my cache");
        List<Path> installed = Sources.under(home, "");
        Run plain = start(link, "simulate", "factor");
        assertThat(start("env", "DFM_CACHE=" + cache, "DFM_PREPARE=now", link, "simulate", "factor"))
                .isEqualTo(plain);
        assertThat(Sources.under(home, "")).isEqualTo(installed);
        assertThat(Sources.under(cache, ".jsa")).hasSize(1);
        // Java refuses to start with -Xshare:on unless it can use the archive.
        assertThat(start("env", "DFM_CACHE=" + cache, "JAVA_OPTS=-Xshare:on", link, "simulate", "factor"))
                .isEqualTo(plain);

        Path archive = Sources.under(cache, ".jsa").get(0);
        Files.delete(archive);
        Files.writeString(archive, "damaged");
        assertThat(start("env", "DFM_CACHE=" + cache, link, "simulate", "factor")
                        .result())
                .isEqualTo(plain.result());
        assertThat(start("env", "DFM_CACHE=" + archive.resolve("no folder"), link, "simulate", "factor"))
                .isEqualTo(plain);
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
    void itHoldsTheLaunchersJavadocAndLicences() {
        assertThat(home.resolve("javadoc/dfm.api/dfm/api/Panel.html")).isNotEmptyFile();
        assertThat(home.resolve("javadoc/dfm.eval/dfm/eval/run")).doesNotExist();
        assertThat(home.resolve("licences/dfm-eval/dfm/eval/report/echarts/NOTICE"))
                .isNotEmptyFile();
        assertThat(home.resolve("bin/dfm.cmd")).content().startsWith("@echo off\r\n");
        assertThat(home.resolve("LICENSE")).content().contains("Apache License");
        assertThat(home.resolve("licences/THIRD-PARTY.txt")).content().contains("JTransforms", "picocli");
        assertThat(home.resolve("licences/poi/META-INF/NOTICE")).isNotEmptyFile();
    }

    @Test
    void theLargeArchiveAddsTheLibrariesOfTheOtherPlatforms() throws IOException {
        List<String> all = entries(ARCHIVE);
        assertThat(all).containsAll(entries(SMALL_ARCHIVE));
        for (String platform :
                List.of("linux-x86_64", "linux-arm64", "macosx-x86_64", "macosx-arm64", "windows-x86_64")) {
            assertThat(all).anyMatch(entry -> entry.matches(".*/lib/openblas-.*-" + platform + ".jar"));
        }
        assertThat(entries(SMALL_ARCHIVE))
                .filteredOn(entry -> entry.matches(".*/lib/openblas-.*-[a-z]+-.*"))
                .hasSize(1);
    }

    /** Runs a block of a page in the archive's folder, on the file that the page simulates. */
    private static String example(String page, String language, int number) throws Exception {
        Path program = language.equals("r")
                ? Programs.find("Rscript")
                : Programs.find("python3", "-c", "import jpype, pandas");
        List<Manual.Block> blocks = Manual.blocks(Files.readString(home.resolve(page)));
        for (List<String> words :
                blocks.stream().flatMap(block -> block.commands().stream()).toList()) {
            if (words.get(0).equals("simulate") && !Files.exists(home.resolve(words.get(words.size() - 1)))) {
                startIn(home, "sh", "-c", "./dfm " + String.join(" ", words)).result();
            }
        }
        Manual.Block block = blocks.stream()
                .filter(any -> any.language().equals(language))
                .toList()
                .get(number);
        return startIn(home, program, Files.writeString(folder.resolve("example"), block.text()))
                .result();
    }

    @Test
    void theReadmeGivesForecastsInPandas() throws Exception {
        assertThat(example("README.md", "python", 0)).containsPattern("production +2020-01 +1 +-?\\d\\.\\d+");
    }

    @ParameterizedTest
    @CsvSource({"python, 0, true", "r, 0, true", "python, 1, false"})
    void aModelInAnotherLanguageGetsItsScore(String language, int number, boolean forecasts) throws Exception {
        String printed = example("docs/python-and-r.md", language, number);
        Panel panel = Panels.read(home.resolve("panel.csv"));
        Estimator recentMean = history -> horizon -> Forecast.after(
                history,
                horizon,
                (step, i) -> Arrays.stream(history.last(6).column(i)).sum() / 6);
        double expected = Backtest.builder(panel)
                .estimator("mine", recentMean)
                .horizons(1)
                .test(24)
                .build()
                .run()
                .score("mine", 1, "relative_mse");

        Matcher score = Pattern.compile("mine(?:\\.csv)? +(\\d\\.\\d+)").matcher(printed);
        assertThat(score.find()).as(printed).isTrue();
        assertThat(Double.parseDouble(score.group(1))).isCloseTo(expected, within(5e-4)); // Three decimals are printed.
        if (forecasts) {
            assertThat(printed).containsPattern("y8 +2020-03 +3( +-?\\d\\.\\d+){3}");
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
