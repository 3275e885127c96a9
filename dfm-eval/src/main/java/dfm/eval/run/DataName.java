package dfm.eval.run;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** What a page calls its data: the names of the files or folders, without their paths. */
public final class DataName {
    private static final String VINTAGES = "--vintages=";

    private DataName() {}

    public static String of(List<Path> files) {
        return files.stream()
                .map(file -> file.toString().equals("-")
                        ? "standard input"
                        : String.valueOf(file.toAbsolutePath().normalize().getFileName()))
                .collect(Collectors.joining(", "));
    }

    /** Finds the data among the arguments that run.json records. A run from Java has none, and gets an empty name. */
    public static String inArguments(List<String> arguments) {
        return of(arguments.stream()
                .filter(argument -> argument.startsWith(VINTAGES) || !argument.startsWith("--"))
                .map(argument ->
                        Path.of(argument.startsWith(VINTAGES) ? argument.substring(VINTAGES.length()) : argument))
                .toList());
    }
}
