package dfm.eval.options;

import dfm.api.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads the words that options take. */
public final class Words {
    private Words() {}

    /** Returns the constant that a word such as {@code day-first} names. */
    public static <E extends Enum<E>> E choice(String option, String word, Class<E> type) {
        Map<String, E> choices = new LinkedHashMap<>();
        for (E constant : type.getEnumConstants()) {
            choices.put(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
        }
        E chosen = choices.get(word.toLowerCase(Locale.ROOT));
        if (chosen == null) {
            throw InputException.unknown("value", word, choices.keySet()).at(option);
        }
        return chosen;
    }

    /** Splits each argument at its commas. Double quotes keep a comma in an item. */
    public static List<String> items(List<String> arguments) {
        List<String> items = new ArrayList<>();
        for (String argument : arguments) {
            StringBuilder item = new StringBuilder();
            boolean quoted = false;
            for (int k = 0; k <= argument.length(); k++) {
                if (k == argument.length() || (argument.charAt(k) == ',' && !quoted)) {
                    items.add(item.toString().strip());
                    item.setLength(0);
                } else if (argument.charAt(k) == '"') {
                    quoted = !quoted;
                } else {
                    item.append(argument.charAt(k));
                }
            }
        }
        return items.stream().filter(item -> !item.isEmpty()).toList();
    }
}
