package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Estimators;
import dfm.cli.shell.Flags;
import dfm.eval.Backtest;
import dfm.eval.Execution;
import dfm.eval.Sample;
import dfm.eval.options.BacktestKeys;
import dfm.eval.options.Options;
import dfm.io.Models;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;

class FlagsTest {
    @Test
    void everyJavaNameInAMessageIsAMethodAndItsFlagExists() {
        Set<String> methods = Stream.of(
                        Sample.class,
                        Sample.Builder.class,
                        Backtest.Builder.class,
                        Execution.class,
                        Models.class,
                        Estimators.class)
                .flatMap(type -> Arrays.stream(type.getMethods())
                        .map(method -> type.getCanonicalName().replace(type.getPackageName() + ".", "") + "."
                                + method.getName()))
                .collect(Collectors.toSet());
        Set<String> flags = Main.commandLine().getSubcommands().values().stream()
                .flatMap(command -> command.getCommandSpec().optionsMap().keySet().stream())
                .collect(Collectors.toSet());
        Flags.OF_JAVA.forEach((java, flag) -> {
            assertThat(methods).contains(java.replaceFirst("\\(.*", ""));
            assertThat(flags).contains(flag.replaceFirst(".*(--[a-z-]+).*", "$1"));
        });
    }

    @Test
    void theCommandLineNamesFlags() {
        Run.dfm("bench", "--pair", "y1,y2").assertRefused("Add --covariance.");
    }

    /** A flag without a key would be ignored, and a study file could not give it. */
    @Test
    void everyFlagOfABacktestIsAKey() {
        CommandSpec settings = Objects.requireNonNull(Main.commandLine()
                .getSubcommands()
                .get("bench")
                .getCommandSpec()
                .mixins()
                .get("settings"));
        Map<String, List<String>> flags = settings.options().stream()
                .collect(Collectors.toMap(option -> option.longestName().substring(2), option -> List.of()));
        assertThat(new Options(flags, Options.AS_FLAG).values().keySet())
                .containsExactlyInAnyOrderElementsOf(BacktestKeys.KEYS.stream()
                        .filter(key -> !key.equals(Options.DATA))
                        .toList());
    }
}
