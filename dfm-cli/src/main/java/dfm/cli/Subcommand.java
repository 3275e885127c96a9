package dfm.cli;

import dfm.api.Warning;
import dfm.io.text.Csv;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;

/** What every command has: its two streams, the plug-ins, and one way to warn. {@code call} returns the exit code. */
abstract class Subcommand implements Callable<Integer> {
    @ParentCommand
    Main main;

    @CommandLine.Spec
    CommandSpec command;

    private final Set<Warning> shown = new HashSet<>();
    private @Nullable Plugins plugins;

    /** Returns standard output, which is for results. */
    final PrintWriter out() {
        return command.commandLine().getOut();
    }

    /** Returns standard error, which is for progress and warnings. */
    final PrintWriter err() {
        return command.commandLine().getErr();
    }

    /** Prints a warning, once. */
    final synchronized void warn(Warning warning) {
        if (shown.add(warning)) {
            err().println("warning: " + warning.message());
        }
    }

    /** Returns what is built in and what {@code --plugins} adds. */
    final Plugins plugins() {
        if (plugins == null) {
            plugins = Plugins.load(main.pluginPaths(), this::warn);
        }
        return plugins;
    }

    /** Prints a line of CSV. */
    final void printCsv(Stream<String> cells) {
        out().append(Csv.line(cells.toList())).append('\n');
    }

    /** Prints a line of CSV: a label that is safe as it stands, then numbers. */
    final void printCsv(String label, DoubleStream values) {
        printCsv(Stream.concat(Stream.of(label), values.mapToObj(Csv::number)));
    }

    /** Prints the header of a CSV table: a label, then names. */
    final void printHeader(String label, List<String> names) {
        printCsv(Stream.concat(Stream.of(label), names.stream().map(Csv::text)));
    }
}
