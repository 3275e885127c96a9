package dfm.cli.data;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.cli.shell.Words;
import dfm.io.ReadOptions;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that override what the reader decides. */
final class FileOptions {
    @Option(
            names = {"--table", "--sheet"},
            paramLabel = "WHICH",
            description = "One of several tables or sheets, by number or title.")
    @Nullable
    String table;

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
            description = "yearly, quarterly, monthly, weekly, daily, hourly, trading-days, trading-hours or numbered.")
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

    ReadOptions options() {
        ReadOptions options = ReadOptions.defaults().keys(Words.items(keys)).missing(missing);
        options = table == null ? options : options.table(table);
        options = field == null ? options : options.field(field);
        options = layout == null ? options : options.layout(Words.choice("--layout", layout, ReadOptions.Layout.class));
        options = dateColumn == null ? options : options.dateColumn(dateColumn);
        options = dateOrder == null
                ? options
                : options.dateOrder(Words.choice("--date-order", dateOrder, ReadOptions.DateOrder.class));
        options = frequency == null
                ? options
                : options.frequency(Words.choice("--frequency", frequency, Frequency.class));
        options = decimal == null
                ? options
                : options.decimal(Words.choice(
                        "--decimal",
                        Map.of(".", "point", ",", "comma").getOrDefault(decimal, decimal),
                        ReadOptions.Decimal.class));
        options = delimiter == null ? options : options.delimiter(delimiter(delimiter));
        return encoding == null ? options : options.encoding(charset(encoding));
    }

    private static char delimiter(String word) {
        String mark = Map.of("comma", ",", "semicolon", ";", "tab", "\t", "\\t", "\t", "bar", "|")
                .getOrDefault(word, word);
        if (mark.length() != 1) {
            throw new InputException(
                    "--delimiter must be comma, semicolon, tab, bar or one character, not \"" + word + "\".");
        }
        return mark.charAt(0);
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "--encoding: \"" + name + "\" is not known. Give one such as UTF-8, UTF-16 or windows-1252.", e);
        }
    }
}
