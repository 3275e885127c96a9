package dfm.cli.shell;

import dfm.eval.options.Options;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The way from flags to the library's options, and back from the Java names in its messages to flags. */
public final class Flags {
    /** A library message names an option as a Java user sets it, in exactly one of these forms. */
    public static final Map<String, String> OF_JAVA = Map.ofEntries(
            Map.entry("Sample.Builder.from()", "--from"),
            Map.entry("Sample.Builder.to()", "--to"),
            Map.entry("Sample.Builder.complete()", "--complete"),
            Map.entry("Sample.Builder.chooseTransforms()", "--transform auto"),
            Map.entry("Sample.Builder.transforms(none)", "--transform none"),
            Map.entry("Sample.Builder.known()", "--known"),
            Map.entry("Backtest.Builder.release()", "--actual"),
            Map.entry("Sample.forecastLevels()", "--levels"),
            Map.entry("Backtest.Builder.covariance()", "--covariance"),
            Map.entry("Backtest.Builder.relativeTo()", "--relative-to"),
            Map.entry("Execution.overwriting()", "--overwrite"),
            Map.entry("Models.save()", "dfm fit --out"),
            Map.entry("Estimators.of()", "--plugins"));

    private Flags() {}

    /** Returns a message with flags in place of Java's names. */
    public static String in(String message) {
        String worded = message;
        for (Map.Entry<String, String> name : OF_JAVA.entrySet()) {
            worded = worded.replace(name.getKey(), name.getValue());
        }
        return worded;
    }

    /** Returns those options of a command or mixin that the user gave. */
    public static Options given(CommandSpec command) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        for (ArgSpec argument : command.args()) {
            if (!argument.stringValues().isEmpty()) {
                values.put(
                        argument instanceof OptionSpec option
                                ? option.longestName().substring(2)
                                : Options.DATA,
                        argument.stringValues());
            }
        }
        return new Options(values, Options.AS_FLAG);
    }
}
