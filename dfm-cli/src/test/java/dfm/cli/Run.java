package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.cli.shell.ExitCode;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/** The outcome of a command that ran in this process. */
record Run(int code, String out, String err) {
    /** Runs a command. Paths and numbers among the arguments are written as text. */
    static Run dfm(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code =
                Main.run(out, err, Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(code, out.toString(), err.toString());
    }

    /** Returns standard output, after checking that the command succeeded. */
    String result() {
        assertThat(code).as(err).isZero();
        return out;
    }

    /** Returns the cells of CSV output without quotes. */
    List<List<String>> rows() {
        return result().lines().map(line -> List.of(line.split(",", -1))).toList();
    }

    /** Checks for exit code 2, no result, no stack trace, and a message with the given parts. */
    void assertRefused(String... parts) {
        assertThat(code).as(err).isEqualTo(ExitCode.BAD_INPUT);
        assertThat(out).isEmpty();
        assertThat(err).contains(parts).doesNotContain("\tat ");
    }
}
