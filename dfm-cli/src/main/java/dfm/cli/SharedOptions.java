package dfm.cli;

import dfm.cli.shell.Subcommand;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options of every command. {@link Main} adds the commands. */
@Command(
        name = "dfm",
        description = "Dynamic factor models, and a harness that scores their forecasts.",
        synopsisSubcommandLabel = "COMMAND")
class SharedOptions implements Subcommand.Root {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show the version.")
    boolean version;

    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show the stack trace of an error.")
    boolean debug;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            scope = ScopeType.INHERIT,
            description = "The linear algebra: openblas, commons-math or the add-on nd4j. Default: openblas.")
    @Nullable
    String backend;

    private final Set<Path> pluginPaths = new LinkedHashSet<>();

    @Option(
            names = "--plugins",
            paramLabel = "PATH",
            scope = ScopeType.INHERIT,
            description = "A jar or folder of plug-ins. May be repeated.")
    void addPlugins(List<Path> paths) {
        pluginPaths.addAll(paths);
    }

    @Override
    public List<Path> pluginPaths() {
        return List.copyOf(pluginPaths);
    }
}
