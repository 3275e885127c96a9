package dfm.api;

import java.util.List;
import java.util.stream.Collectors;

/**
 * Something that a user should know about a result that was still produced.
 *
 * @param kind a short, fixed word such as {@code explosive}, by which a backtest groups warnings
 * @param message a sentence for the user
 */
public record Warning(String kind, String message) {
    private static final int NAMES_SHOWN = 5;

    /** Creates a warning whose message ends in the names of the series that it concerns. */
    public static Warning about(String kind, String text, List<String> series) {
        String names = series.stream().limit(NAMES_SHOWN).collect(Collectors.joining(", "));
        String rest = series.size() > NAMES_SHOWN ? " and " + (series.size() - NAMES_SHOWN) + " more" : "";
        return new Warning(kind, text + ": " + names + rest + ".");
    }

    @Override
    public String toString() {
        return message;
    }
}
