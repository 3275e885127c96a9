package dfm.cli.study;

import dfm.cli.shell.ExitCode;
import dfm.cli.shell.ReportOptions;
import dfm.cli.shell.Subcommand;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import dfm.papers.PublishedTable;
import dfm.papers.PublishedTables;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Computes a published table anew, and prints ours beside it. */
@Command(name = "reproduce", description = "Reruns a published table. Exits with 1 outside its tolerance.")
public final class ReproduceCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "TABLE", arity = "0..1", description = "The table. Without it, lists them.")
    @Nullable
    String name;

    @Option(names = "--data", paramLabel = "PATH", description = "The data, where the table needs some.")
    @Nullable
    Path data;

    @Option(
            names = "--replications",
            paramLabel = "N",
            description = "The draws of a simulation. Default: the table's own.")
    @Nullable
    Integer replications;

    @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "The number of fits at once. Default: all processors.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    ReportOptions format;

    @Override
    public Integer call() {
        Table.Format form = format.format();
        if (name == null) {
            out().print(Table.format(
                    List.of(table(
                            List.of("table", "source"),
                            PublishedTables.all().stream()
                                    .map(table -> List.of(Cell.of(table.name()), Cell.of(table.summary()))))),
                    form));
            return ExitCode.DONE;
        }
        PublishedTable.Reproduction result = PublishedTables.named(name)
                .run(new PublishedTable.Request(
                        Optional.ofNullable(data),
                        replications == null ? OptionalInt.empty() : OptionalInt.of(replications),
                        seed,
                        threads));
        out().print(Table.format(result.tables(), form));
        // Prose would break the formats that a program reads.
        PrintWriter prose = form == Table.Format.TEXT || form == Table.Format.MARKDOWN ? out() : err();
        prose.println();
        result.notes().forEach(prose::println);
        prose.println(result.passed() ? "result: within the tolerance" : "result: OUTSIDE the tolerance");
        return result.passed() ? ExitCode.DONE : ExitCode.CHECK_FAILED;
    }
}
