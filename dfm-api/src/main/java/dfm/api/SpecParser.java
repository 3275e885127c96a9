package dfm.api;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the text of a {@link Spec} by recursive descent. */
final class SpecParser {
    private static final int DEEPEST = 8;
    private static final int LONGEST = 1_000_000;
    private static final String MARKS = ",()=|\"";

    private final String text;
    private int position;

    SpecParser(String text) {
        if (text.length() > LONGEST) {
            throw new InputException("A spec may have at most " + LONGEST + " characters.");
        }
        this.text = text;
    }

    Spec whole() {
        Spec spec = spec(1);
        if (take(',')) {
            throw new InputException(
                    "The spec " + shown() + " names several estimators. Give each on its own, as in -e pca -e ar.");
        } else if (position < text.length()) {
            throw expected("the end");
        }
        return spec;
    }

    private Spec spec(int depth) {
        if (depth > DEEPEST) {
            throw new InputException("Specs may be nested at most " + DEEPEST + " deep.");
        }
        int start = position;
        String name = word("an estimator's name");
        Map<String, List<String>> arguments = new LinkedHashMap<>();
        List<Spec> members = new ArrayList<>();
        if (take('(') && !take(')')) {
            do {
                int argumentStart = position;
                String key = word("key=value");
                if (!take('=')) {
                    position = argumentStart;
                    members.add(spec(depth + 1));
                } else if (arguments.put(key, values()) != null) {
                    throw new InputException(shown() + ": \"" + key + "\" is given twice. Give it once.");
                }
            } while (take(','));
            if (!take(')')) {
                throw expected("a comma or )");
            }
        }
        skipSpaces();
        return new Spec(text.substring(start, position).strip(), name, arguments, members);
    }

    private List<String> values() {
        List<String> values = new ArrayList<>();
        do {
            values.add(take('"') ? quoted() : word("a value"));
        } while (take('|'));
        return List.copyOf(values);
    }

    private String quoted() {
        StringBuilder value = new StringBuilder();
        while (position < text.length()) {
            char next = text.charAt(position++);
            if (next == '"') {
                if (!text.startsWith("\"", position)) {
                    return value.toString();
                }
                position++;
            }
            value.append(next);
        }
        throw expected("a closing quote");
    }

    private String word(String what) {
        int start = position;
        while (position < text.length() && MARKS.indexOf(text.charAt(position)) < 0) {
            position++;
        }
        String word = text.substring(start, position).strip();
        if (word.isEmpty()) {
            throw expected(what);
        }
        return word;
    }

    private boolean take(char mark) {
        skipSpaces();
        boolean found = position < text.length() && text.charAt(position) == mark;
        position += found ? 1 : 0;
        return found;
    }

    private void skipSpaces() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
    }

    private String shown() {
        return "\"" + (text.length() > 200 ? text.substring(0, 200) + "..." : text) + "\"";
    }

    private InputException expected(String what) {
        return new InputException("The spec " + shown() + " needs " + what + " at character " + (position + 1)
                + ". Write name or name(key=value,...), such as spectral(lags=6,factors=4).");
    }
}
