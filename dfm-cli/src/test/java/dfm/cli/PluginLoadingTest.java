package dfm.cli;

import static dfm.cli.Run.dfm;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Panel;
import dfm.io.text.WholeFile;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginLoadingTest {
    @TempDir
    Path folder;

    /** Compiles a modular plug-in whose estimator forecasts 7, and returns its folder of classes. */
    private Path compile(String estimator) throws IOException, URISyntaxException {
        Path module = Files.writeString(
                folder.resolve("module-info.java"),
                "module seven { requires dfm.api; provides dfm.api.EstimatorProvider with seven.Seven; }");
        Path source = Files.writeString(folder.resolve("Seven.java"), """
                package seven;
                import dfm.api.*;
                public class Seven extends EstimatorProvider.Declared {
                    public Seven() { super("NAME", "Always seven.", Forecaster.class); }
                    public Estimator create(Parameters values) { return past -> steps -> Forecast.after(past, steps, (t, i) -> 7); }
                }
                """.replace("NAME", estimator));
        String libraries =
                location(Panel.class) + File.pathSeparator + location(org.jspecify.annotations.NullMarked.class);
        Sources.tool("javac", "-proc:none", "-p", libraries, "-d", folder.resolve("classes"), module, source);
        return folder.resolve("classes");
    }

    private static Path location(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    @Test
    void aModularJarRunsAndABrokenOneBesideItIsNamed() throws IOException, URISyntaxException {
        Path jars = Files.createDirectory(folder.resolve("jars"));
        Sources.tool("jar", "-cf", jars.resolve("seven.jar"), "-C", compile("seven"), ".");
        Files.writeString(jars.resolve("broken.jar"), "no archive");
        Path data = Files.writeString(folder.resolve("data.csv"), "date,a\n2020,1\n2021,2\n");
        Run run = dfm("--plugins", jars, "forecast", data, "-e", "seven", "--horizon", 1);
        assertThat(run.result()).isEqualTo("date,a\n2022,7.0\n");
        assertThat(run.err()).contains("broken.jar");
        dfm("covariance", data, "-e", "seven", "--plugins", jars)
                .assertRefused("seven gives no covariance", "spectral");
        dfm("fit", data, "-e", "seven", "--plugins", jars, "--out", folder.resolve("m.json"))
                .assertRefused("cannot be saved");
        dfm("list", "--plugins", folder.resolve("absent.jar")).assertRefused("absent.jar");
    }

    @Test
    void aPlainFolderWithAUsedNameAndAnAbsentClassIsReported() throws IOException, URISyntaxException {
        Path classes = compile("spectral");
        Files.delete(classes.resolve("module-info.class"));
        WholeFile.write(
                classes.resolve("META-INF/services/dfm.api.EstimatorProvider"),
                out -> out.write("seven.Absent # gone\nseven.Seven\n"));
        Run run = dfm("list", "--plugins", classes);
        assertThat(run.result()).contains("spectral").doesNotContain("Always seven");
        assertThat(run.err()).contains("seven.Absent", "does not load", "seven.Seven", "already in use");
    }
}
