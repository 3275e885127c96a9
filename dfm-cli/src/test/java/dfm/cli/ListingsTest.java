package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Parameter;
import dfm.eval.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Holds what users rely on to the listings in api/. {@code -Ddfm.rewrite} adds lines, and never takes one away. */
class ListingsTest {
    private static final Path FOLDER = Sources.ROOT.resolve("api");
    private static final Pattern QUALIFIED = Pattern.compile("\\b(?:dfm|org|com)(?:\\.[a-z]\\w*)+(?=\\.[A-Z])");

    private static ExportedApi api;

    @BeforeAll
    static void readTheSources() throws IOException {
        api = new ExportedApi();
    }

    private static void assertListed(String name, List<String> lines) throws IOException {
        Path file = FOLDER.resolve(name + ".txt");
        if (Files.exists(file)) {
            assertThat(Files.readAllLines(file).stream().filter(line -> !lines.contains(line)))
                    .as("Users' programs rely on these lines of %s, which were removed or changed", file)
                    .isEmpty();
        }
        Manual.assertCurrent(file, String.join("\n", lines.stream().sorted().toList()) + "\n");
    }

    @Test
    void theExportedPackagesAreAsListed() throws IOException {
        for (Map.Entry<String, List<String>> listing : api.listings.entrySet()) {
            assertListed(listing.getKey(), listing.getValue());
        }
        assertThat(Sources.under(FOLDER, ".txt").stream()
                        .map(file -> file.getFileName().toString().replace(".txt", ""))
                        .filter(name -> name.startsWith("dfm.")))
                .containsExactlyInAnyOrderElementsOf(api.listings.keySet());
    }

    @Test
    void everyExportedElementHasJavadoc() {
        assertThat(api.undocumented).isEmpty();
    }

    @Test
    void noSignatureNamesAHiddenPackage() {
        assertThat(api.listings.values().stream().flatMap(List::stream).filter(line -> QUALIFIED
                        .matcher(line)
                        .results()
                        .anyMatch(found -> !api.listings.containsKey(found.group()))))
                .isEmpty();
    }

    @Test
    void theCommandsAndFlagsAreAsListed() throws IOException {
        List<String> lines = new ArrayList<>();
        list(Main.commandLine().getCommandSpec(), lines);
        assertListed("commands", lines);
    }

    private static void list(CommandSpec command, List<String> lines) {
        lines.add(command.qualifiedName());
        command.positionalParameters()
                .forEach(parameter -> lines.add(command.qualifiedName() + " " + parameter.paramLabel()));
        for (OptionSpec option : command.options()) {
            for (String name : option.inherited() ? new String[0] : option.names()) {
                lines.add(command.qualifiedName() + " " + name
                        + (option.typeInfo().isBoolean() ? "" : " VALUE") + (option.required() ? " (required)" : ""));
            }
        }
        command.subcommands().values().forEach(child -> list(child.getCommandSpec(), lines));
    }

    @Test
    void theSpecsAndTheirDefaultsAreAsListed() throws IOException {
        List<String> lines = new ArrayList<>();
        Catalog catalog = Catalog.installed();
        catalog.estimators()
                .providers()
                .forEach(provider -> list("estimator " + provider.name(), provider.parameters(), lines));
        catalog.designs().forEach(design -> list("design " + design.name(), design.parameters(), lines));
        assertListed("specs", lines);
    }

    private static void list(String name, List<Parameter<?>> parameters, List<String> lines) {
        lines.add(name);
        parameters.forEach(parameter -> lines.add(name + " " + parameter + ": " + parameter.range()));
    }
}
