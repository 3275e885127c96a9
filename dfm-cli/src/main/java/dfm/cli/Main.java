package dfm.cli;

import dfm.api.InputException;
import dfm.cli.catalog.CheckCommand;
import dfm.cli.catalog.ListCommand;
import dfm.cli.catalog.SimulateCommand;
import dfm.cli.data.InspectCommand;
import dfm.cli.model.CovarianceCommand;
import dfm.cli.model.FitCommand;
import dfm.cli.model.ForecastCommand;
import dfm.cli.model.ShockCommand;
import dfm.cli.model.UpdateCommand;
import dfm.cli.nowcast.NowcastCommand;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Flags;
import dfm.cli.study.BenchCommand;
import dfm.cli.study.MonteCarloCommand;
import dfm.cli.study.ReproduceCommand;
import dfm.eval.run.Resources;
import dfm.numerics.Backends;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Results go to standard output, and warnings and errors to standard error. */
@Command(
        subcommands = {
            BenchCommand.class,
            ForecastCommand.class,
            CovarianceCommand.class,
            ShockCommand.class,
            FitCommand.class,
            UpdateCommand.class,
            NowcastCommand.class,
            InspectCommand.class,
            SimulateCommand.class,
            MonteCarloCommand.class,
            ReproduceCommand.class,
            ListCommand.class,
            CheckCommand.class,
        })
public final class Main extends SharedOptions {
    /** These need no linear algebra, or too little to load OpenBLAS ahead of it. */
    private static final Set<Class<?>> LIGHT = Set.of(ListCommand.class, SimulateCommand.class);

    private Main() {}

    /** Runs a command and exits with its code. */
    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        // The reader of .xls files logs through Log4j, which complains if it has nowhere to log.
        System.setProperty("log4j.provider", "org.apache.logging.log4j.simple.internal.SimpleProvider");
        System.setProperty("org.apache.logging.log4j.simplelog.level", "OFF");
        // The add-ons log through SLF4J.
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
        // So do Parquet's structures, and without an add-on SLF4J would say that it has nowhere to log.
        System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
        // The library logs a warning that no result can carry, such as one about a file's permissions.
        System.setProperty("java.util.logging.SimpleFormatter.format", "warning: %5$s%n");
        // What a plug-in or a library prints must not end up among the results.
        System.setOut(System.err);
        CompletableFuture<?> loading = computesWithTheDefaultBackend(arguments)
                ? CompletableFuture.runAsync(Backends::current)
                : CompletableFuture.completedFuture(null);
        int code = run(writer(FileDescriptor.out), writer(FileDescriptor.err), arguments);
        // A process must not end while a native library loads. If that failed, the command has met the failure too.
        loading.exceptionally(failure -> null).join();
        System.exit(code);
    }

    /** OpenBLAS takes as long to load as the flags and a file take to read, so another thread does it meanwhile. */
    private static boolean computesWithTheDefaultBackend(String[] arguments) {
        return named(arguments).filter(command -> !LIGHT.contains(command)).isPresent()
                && Stream.of(arguments).noneMatch(word -> word.matches("--backend.*|--help|-h|--version|-V"));
    }

    /** Returns the command that the first argument names. */
    private static Optional<Class<?>> named(String[] arguments) {
        return Stream.of(Main.class.getAnnotation(Command.class).subcommands())
                .filter(command -> arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
                .findFirst();
    }

    private static Writer writer(FileDescriptor stream) {
        return new BufferedWriter(
                new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8), 1 << 16);
    }

    /** Runs a command in this process, and returns its exit code. */
    public static int run(Writer results, Writer messages, String... arguments) {
        PrintWriter out = new PrintWriter(results);
        PrintWriter err = new PrintWriter(messages, true);
        // Describing the options of all commands would take a tenth of a short run.
        CommandLine line = named(arguments)
                .map(command -> new CommandLine(new SharedOptions()).addSubcommand(command))
                .orElseGet(Main::commandLine);
        SharedOptions shared = line.getCommand();
        line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setExecutionStrategy(parsed -> execute(parsed, shared, err))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(110)
                .setUsageHelpLongOptionsMaxWidth(28)
                .setParameterExceptionHandler((failure, ignored) -> usageError(failure, err))
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, shared.debug, err));
        Stream.concat(Stream.of(line), line.getSubcommands().values().stream())
                .forEach(command -> command.getCommandSpec()
                        .version("dfm " + Resources.version())
                        .usageMessage()
                        .abbreviateSynopsis(true)
                        .sortOptions(false));
        int code;
        try {
            code = arguments.length == 0 ? usage(line, err) : line.execute(arguments);
        } catch (Error e) {
            code = report(e, shared.debug, err);
        }
        if (out.checkError() && code == ExitCode.DONE) {
            err.println("error: Standard output is closed or full, so the results are incomplete.");
            code = ExitCode.FAILED;
        }
        err.flush();
        return code;
    }

    private static int execute(CommandLine.ParseResult parsed, SharedOptions shared, PrintWriter err) {
        IntSupplier command = () -> new CommandLine.RunLast().execute(parsed);
        try {
            return shared.backend == null ? command.getAsInt() : Backends.using(shared.backend, command);
        } catch (InputException e) {
            return report(e.at("--backend"), shared.debug, err);
        }
    }

    /** Returns the commands and their options. */
    static CommandLine commandLine() {
        return new CommandLine(new Main());
    }

    private static int usage(CommandLine line, PrintWriter err) {
        line.usage(err);
        return ExitCode.BAD_INPUT;
    }

    private static int usageError(ParameterException failure, PrintWriter err) {
        err.println("error: " + failure.getMessage());
        UnmatchedArgumentException.printSuggestions(failure, err);
        err.println("See " + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
        return ExitCode.BAD_INPUT;
    }

    private static int report(Throwable failure, boolean debug, PrintWriter err) {
        if (failure instanceof InputException) {
            err.println("error: " + Flags.in(String.valueOf(failure.getMessage())));
        } else if (failure instanceof OutOfMemoryError) {
            err.println(
                    "error: This needs more than the " + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MB that Java may use. Allow more, as in JAVA_OPTS=-Xmx4g, or use fewer series, periods, lags or factors.");
        } else {
            err.println("error: " + failure + (debug ? "" : " (--debug shows where)"));
        }
        if (debug) {
            failure.printStackTrace(err);
        }
        return failure instanceof InputException || failure instanceof OutOfMemoryError
                ? ExitCode.BAD_INPUT
                : ExitCode.FAILED;
    }
}
