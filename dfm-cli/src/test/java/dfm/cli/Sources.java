package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Compiles Java against the product, with the JDK's own tools. */
final class Sources {
    static final Path ROOT = Path.of(System.getProperty("dfm.root"));

    private Sources() {}

    static void tool(String name, Object... arguments) {
        StringWriter messages = new StringWriter();
        PrintWriter out = new PrintWriter(messages, true);
        int code = ToolProvider.findFirst(name)
                .orElseThrow()
                .run(out, out, Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        assertThat(code).as(messages.toString()).isZero();
    }

    static void compile(Path classes, List<Path> files) {
        tool(
                "javac",
                Stream.concat(
                                Stream.of(
                                        "-proc:none",
                                        "-encoding",
                                        "UTF-8",
                                        "-cp",
                                        System.getProperty("java.class.path"),
                                        "-d",
                                        classes),
                                files.stream())
                        .toArray());
    }

    static List<Path> under(Path folder, String suffix) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        }
    }

    /** Builds the example plug-in below a folder, where its own build would put it. */
    static Path examplePlugin(Path checkout) throws IOException {
        Path main = ROOT.resolve("examples/plugin/src/main");
        Path target = Files.createDirectories(checkout.resolve("examples/plugin/target"));
        compile(target.resolve("classes"), under(main, ".java"));
        tool(
                "jar",
                "--create",
                "--file",
                target.resolve("smoothing.jar"),
                "-C",
                target.resolve("classes"),
                ".",
                "-C",
                main.resolve("resources"),
                ".");
        return target.resolve("smoothing.jar");
    }
}
