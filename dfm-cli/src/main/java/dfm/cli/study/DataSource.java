package dfm.cli.study;

import dfm.api.InputException;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The data arguments as run.json records them. Paths are relative to the run's folder, so the two can move together. */
final class DataSource {
    static final String MIXIN = "data";

    private DataSource() {}

    /** Returns the data arguments that a command was given. */
    static List<String> record(CommandSpec command, @Nullable Path folder) {
        List<String> arguments = new ArrayList<>();
        for (ArgSpec argument : dataOptions(command).args()) {
            for (String text : values(argument, folder)) {
                arguments.add(
                        !(argument instanceof OptionSpec option)
                                ? text
                                : option.typeInfo().isBoolean()
                                        ? option.longestName()
                                        : option.longestName() + "=" + text);
            }
        }
        return arguments;
    }

    private static List<String> values(ArgSpec argument, @Nullable Path folder) {
        if (!List.of(argument.auxiliaryTypes()).contains(Path.class)) {
            return argument.stringValues();
        }
        Object value = argument.getValue();
        return (value instanceof List<?> paths ? paths.stream() : Stream.ofNullable(value))
                .map(Object::toString)
                .map(path -> folder == null || path.equals("-") ? path : relative(Path.of(path), folder))
                .toList();
    }

    /** Finds the data options among a command's mixins; without any, the command is those options. */
    private static CommandSpec dataOptions(CommandSpec command) {
        CommandSpec inner =
                command.mixins().getOrDefault(MIXIN, command.mixins().get(BenchCommand.SETTINGS));
        return inner == null ? command : dataOptions(inner);
    }

    private static String relative(Path file, Path folder) {
        Path from = folder.toAbsolutePath().normalize();
        Path to = file.toAbsolutePath().normalize();
        return (Objects.equals(from.getRoot(), to.getRoot()) ? from.relativize(to) : to)
                .toString()
                .replace(File.separatorChar, '/');
    }

    /** Parses arguments that a file holds into an object with options. Their paths are relative to that file's folder. */
    static CommandSpec parse(Object options, List<String> arguments, Path file) {
        Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
        CommandLine line = new CommandLine(options).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
        line.registerConverter(
                Path.class,
                text -> text.equals("-") ? Path.of(text) : folder.resolve(text).normalize());
        try {
            line.parseArgs(arguments.toArray(String[]::new));
        } catch (CommandLine.ParameterException e) {
            throw new InputException(file + ": " + e.getMessage() + ". The keys are the options of dfm bench.", e);
        }
        return line.getCommandSpec();
    }
}
