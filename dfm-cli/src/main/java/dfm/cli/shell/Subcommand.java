package dfm.cli.shell;

import dfm.api.Warning;
import dfm.cli.plugins.Plugins;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import dfm.eval.run.RunFolder;
import dfm.io.text.Csv;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;

/** What every command has: its two streams, the plug-ins, and one way to warn. {@code call} returns the exit code. */
public abstract class Subcommand implements Callable<Integer> {
    /** The command above all others, which holds the options that they share. */
    public interface Root {
        /** Returns the jars and folders of {@code --plugins}. */
        List<Path> pluginPaths();
    }

    @ParentCommand
    Root root;

    @CommandLine.Spec
    protected CommandSpec command;

    private final Set<Warning> shown = new LinkedHashSet<>();
    private @Nullable Plugins plugins;

    /** Returns standard output, which is for results. */
    public final PrintWriter out() {
        return command.commandLine().getOut();
    }

    /** Returns standard error, which is for progress and warnings. */
    public final PrintWriter err() {
        return command.commandLine().getErr();
    }

    /** Prints a warning, once. */
    public final synchronized void warn(Warning warning) {
        if (shown.add(warning)) {
            err().println((warning.kind().equals(RunFolder.RESUMED) ? "" : "warning: ") + Flags.in(warning.message()));
        }
    }

    /** Returns the warnings that were printed so far. */
    public final synchronized List<Warning> warnings() {
        return List.copyOf(shown);
    }

    /** Returns what is built in and what {@code --plugins} adds. */
    public final Plugins plugins() {
        if (plugins == null) {
            plugins = Plugins.load(root.pluginPaths(), this::warn);
        }
        return plugins;
    }

    /** Returns a table without a title. */
    public static Table table(List<String> header, Stream<List<Cell>> rows) {
        return new Table("", header, rows.toList(), List.of());
    }

    /** Prints a result as JSON, with the warnings so far. */
    public final void printJson(Map<String, ?> fields) {
        out().print(JsonResult.of(command.name(), fields, warnings()));
    }

    /** Prints a line of CSV. */
    public final void printCsv(Stream<String> cells) {
        out().append(Csv.line(cells.toList())).append('\n');
    }

    /** Prints a line of CSV: a label that is safe as it stands, then numbers. */
    public final void printCsv(String label, DoubleStream values) {
        printCsv(Stream.concat(Stream.of(label), values.mapToObj(Csv::number)));
    }

    /** Prints the header of a CSV table: a label, then names. */
    public final void printHeader(String label, List<String> names) {
        printCsv(Stream.concat(Stream.of(label), names.stream().map(Csv::text)));
    }
}
