package dfm.eval.options;

import dfm.api.Cadence;
import dfm.api.InputException;
import dfm.io.Dataset;
import dfm.io.Panels;
import dfm.io.ReadOptions;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The options that override what the reader decides. */
public final class ReadingKeys {
    static final List<String> KEYS = List.of(
            "table",
            "field",
            "layout",
            "key",
            "date-column",
            "date-order",
            "frequency",
            "missing",
            "decimal",
            "delimiter",
            "encoding");

    private ReadingKeys() {}

    /** Reads files as the options say. */
    public static Dataset load(List<Path> files, Options given) {
        return Panels.load(files, options(given));
    }

    /** Returns what the options tell the reader. */
    public static ReadOptions options(Options given) {
        ReadOptions read =
                ReadOptions.defaults().keys(Words.items(given.all("key"))).missing(given.all("missing"));
        read = read.tables(given.all("table"));
        read = given.text("field").map(read::field).orElse(read);
        read = given.choice("layout", ReadOptions.Layout.class)
                .map(read::layout)
                .orElse(read);
        read = given.text("date-column").map(read::dateColumn).orElse(read);
        read = given.choice("date-order", ReadOptions.DateOrder.class)
                .map(read::dateOrder)
                .orElse(read);
        read = given.text("frequency")
                .map(word -> cadence(given.name("frequency"), word))
                .map(read::cadence)
                .orElse(read);
        read = given.text("decimal")
                .map(word -> decimal(given.name("decimal"), word))
                .map(read::decimal)
                .orElse(read);
        read = given.text("delimiter")
                .map(word -> delimiter(given.name("delimiter"), word))
                .map(read::delimiter)
                .orElse(read);
        read = given.text("encoding")
                .map(word -> charset(given.name("encoding"), word))
                .map(read::encoding)
                .orElse(read);
        return read;
    }

    private static Cadence cadence(String option, String word) {
        try {
            return Cadence.parse(word);
        } catch (InputException e) {
            throw e.at(option);
        }
    }

    private static ReadOptions.Decimal decimal(String option, String word) {
        return Words.choice(
                option, Map.of(".", "point", ",", "comma").getOrDefault(word, word), ReadOptions.Decimal.class);
    }

    private static char delimiter(String option, String word) {
        String mark = Map.of("comma", ",", "semicolon", ";", "tab", "\t", "\\t", "\t", "bar", "|")
                .getOrDefault(word, word);
        if (mark.length() != 1) {
            throw new InputException(
                    option + " must be comma, semicolon, tab, bar or one character, not \"" + word + "\".");
        }
        return mark.charAt(0);
    }

    private static Charset charset(String option, String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    option + ": \"" + name + "\" is not known. Give one such as UTF-8, UTF-16 or windows-1252.", e);
        }
    }
}
