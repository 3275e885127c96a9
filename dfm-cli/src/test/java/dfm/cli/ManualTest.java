package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Parameter;
import dfm.cli.data.DataOptions;
import dfm.eval.Catalog;
import dfm.testing.SharedData;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** Runs the manual. The working directory stands for the checkout, with links to the public data. */
class ManualTest {
    private static final Pattern GENERATED =
            Pattern.compile("(<!-- (parameters|estimators|options) ?(\\S*) -->\\n)[\\s\\S]*?(<!-- end -->)");
    private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:|#)([^)#]+)");
    private static final Pattern PRINTED_FILE = Pattern.compile("printf '([^']*)' > (\\S+)");
    private static final String IMPORTS = Stream.of(
                    "java.util",
                    "java.nio.file",
                    "dfm.api",
                    "dfm.auto",
                    "dfm.io",
                    "dfm.eval",
                    "dfm.eval.study",
                    "dfm.pca",
                    "dfm.spectral",
                    "dfm.kalman",
                    "dfm.periodic",
                    "dfm.cva")
            .map(name -> "import " + name + ".*; ")
            .collect(Collectors.joining());

    @TempDir
    Path classes;

    static Stream<String> pages() throws IOException {
        return Manual.pages().stream().map(page -> Sources.ROOT.relativize(page).toString());
    }

    private static void emptyTheCheckout() throws IOException {
        Path checkout = Path.of("").toAbsolutePath();
        assertThat(checkout).endsWithRaw(Path.of("manual", "checkout"));
        List<Path> files = new ArrayList<>(Sources.under(checkout, ""));
        Collections.reverse(files);
        for (Path file : files.subList(0, files.size() - 1)) {
            Files.delete(file);
        }
    }

    /** Puts the files that the examples of a page name into the checkout. The page of data lists them all. */
    private static void linkThePublicFiles(String page) throws IOException {
        String examples = Manual.blocks(page).stream().map(Manual.Block::text).collect(Collectors.joining());
        for (String name : Manual.publicFiles()) {
            if (examples.contains(name.replace("/", ""))) {
                Path download = SharedData.path("data/downloads").resolve(name);
                Path file = Files.exists(download) ? download : SharedData.path("data/" + name);
                Files.createSymbolicLink(Path.of(name), file.toAbsolutePath());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void commandsAndSnippetsRun(String name) throws Exception {
        String page = Files.readString(Sources.ROOT.resolve(name));
        emptyTheCheckout();
        linkThePublicFiles(page);
        if (page.contains("smoothing.jar")) {
            Sources.examplePlugin(Path.of(""));
        }
        int snippets = 0;
        for (Manual.Block block : Manual.blocks(page)) {
            if (block.language().equals("sh")) {
                for (Matcher file = PRINTED_FILE.matcher(block.text()); file.find(); ) {
                    Files.writeString(Path.of(file.group(2)), file.group(1).translateEscapes());
                }
                for (List<String> command : block.commands()) {
                    run(command, block.mark().isEmpty());
                }
            } else if (block.language().equals("java") && block.mark().isEmpty()) {
                runJava("Snippet" + snippets++, block.text());
            } else if (block.mark().startsWith("examples/")) {
                assertThat(Files.readString(Sources.ROOT.resolve(block.mark()))).contains(block.text());
            } else if (block.mark().contains(".")) {
                Files.writeString(Path.of(block.mark()), block.text());
            }
        }
    }

    /** A slow command is only parsed. */
    private static void run(List<String> words, boolean wholly) throws IOException {
        int redirect = words.contains(">") ? words.indexOf(">") : words.size();
        if (!wholly) {
            assertThat(Main.commandLine()
                            .parseArgs(words.subList(0, redirect).toArray(String[]::new))
                            .hasSubcommand())
                    .isTrue();
            return;
        }
        Run run = Run.dfm(words.subList(0, redirect).toArray());
        assertThat(run.code()).as("%s%n%s", words, run.err()).isZero();
        assertThat(run.out()).isNotEmpty();
        if (redirect < words.size()) {
            Files.writeString(Path.of(words.get(redirect + 1)), run.out());
        }
    }

    private void runJava(String name, String statements) throws Exception {
        Path file = Files.writeString(
                classes.resolve(name + ".java"),
                IMPORTS + "public class " + name + " { public static void run() throws Exception {\n" + statements
                        + "}}");
        Sources.compile(classes, List.of(file));
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
            loader.loadClass(name).getMethod("run").invoke(null);
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void tablesComeFromTheDeclarationsAndLinksLeadSomewhere(String name) throws IOException {
        Path file = Sources.ROOT.resolve(name);
        String page = Files.readString(file);
        Manual.assertCurrent(
                file,
                GENERATED
                        .matcher(page)
                        .replaceAll(found -> Matcher.quoteReplacement(
                                found.group(1) + table(found.group(2), found.group(3)) + found.group(4))));
        LINK.matcher(page).results().forEach(link -> assertThat(file.resolveSibling(link.group(1)))
                .exists());
    }

    private static String table(String kind, String name) {
        Catalog catalog = Catalog.installed();
        if (kind.equals("estimators")) {
            return rows(
                    "| Estimator | What it is |",
                    catalog.estimators().providers().stream()
                            .map(provider -> List.of("`" + provider.name() + "`", provider.summary())));
        } else if (kind.equals("options")) {
            return options(name);
        }
        List<Parameter<?>> parameters = catalog.estimators().has(name)
                ? catalog.estimators().provider(name).parameters()
                : catalog.designs().stream()
                        .filter(design -> design.name().equals(name))
                        .findFirst()
                        .orElseThrow()
                        .parameters();
        return rows(
                "| `" + name + "` with its defaults | Values | Meaning |",
                parameters.stream()
                        .map(parameter -> List.of("`" + parameter + "`", parameter.range(), parameter.help())));
    }

    /** Lists a command's own options; "data" lists those that the commands share. */
    private static String options(String name) {
        var shared = new CommandLine(new DataOptions()).getCommandSpec();
        var command = name.equals("data")
                ? shared
                : Main.commandLine().getSubcommands().get(name).getCommandSpec();
        boolean readsData = !name.equals("data") && command.optionsMap().containsKey("--transform");
        return rows(
                "| Option | Meaning |",
                command.options().stream()
                        .filter(option -> !option.inherited()
                                && !(readsData && shared.optionsMap().containsKey(option.longestName())))
                        .map(option -> List.of(
                                "`" + String.join("`, `", option.names())
                                        + (option.typeInfo().isBoolean() ? "" : " " + option.paramLabel()) + "`",
                                String.join(" ", option.description()))));
    }

    private static String rows(String header, Stream<List<String>> rows) {
        return header + "\n" + header.replaceAll("[^|]+", " --- ") + "\n"
                + rows.map(cells -> cells.stream()
                                .map(cell -> cell.replace("|", "\\|"))
                                .collect(Collectors.joining(" | ", "| ", " |\n")))
                        .collect(Collectors.joining());
    }
}
