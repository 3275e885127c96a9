package dfm.cli.data;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that override what the reader decides. {@code ReadingKeys} says what they mean. */
final class FileOptions {
    @Option(
            names = {"--table", "--sheet"},
            paramLabel = "WHICH",
            description = "One of several tables or sheets, by number or title. Repeat it to join several.")
    List<String> tables = new ArrayList<>();

    @Option(names = "--field", paramLabel = "NAME", description = "One of several fields, such as Close.")
    @Nullable
    String field;

    @Option(names = "--layout", paramLabel = "LAYOUT", description = "wide, transposed or long.")
    @Nullable
    String layout;

    @Option(names = "--key", paramLabel = "A,B", description = "The columns that name the series in a long table.")
    List<String> keys = new ArrayList<>();

    @Option(
            names = "--date-column",
            paramLabel = "WHICH",
            description = "The column of dates, by name or number, or none.")
    @Nullable
    String dateColumn;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "day-first or month-first.")
    @Nullable
    String dateOrder;

    @Option(
            names = "--frequency",
            paramLabel = "WORD",
            description =
                    "yearly, half-yearly, quarterly, monthly, fortnightly, weekly, daily, hourly, a step such as 15min, trading-days, trading-hours or numbered.")
    @Nullable
    String frequency;

    @Option(names = "--missing", paramLabel = "MARK", description = "A further mark of a gap. May be repeated.")
    List<String> missing = new ArrayList<>();

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
    @Nullable
    String decimal;

    @Option(names = "--delimiter", paramLabel = "MARK", description = "comma, semicolon, tab, bar, or one character.")
    @Nullable
    String delimiter;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The encoding of text, such as windows-1250.")
    @Nullable
    String encoding;
}
