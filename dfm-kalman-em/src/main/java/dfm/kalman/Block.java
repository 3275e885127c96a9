package dfm.kalman;

import dfm.api.InputException;
import dfm.api.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Factors on which only some series load, written {@code name:A;B}, or {@code name*2:A;B} with their number. Blocks are
 * joined by {@code +}, a lone {@code *} stands for all series, and a backslash takes the next character as it is.
 *
 * @param factors the number of factors, or nothing to take the estimator's
 * @param series the members; none stands for all
 */
record Block(String name, Optional<Integer> factors, List<String> series) {
    private static final Parameter<Integer> SIZE = Parameter.integer("factors", 1, 1, 1000, "The factors of a block.");

    static List<Block> parse(String text) {
        List<Block> blocks = new ArrayList<>();
        for (String part : text.isBlank() ? List.<String>of() : split(text, '+')) {
            List<String> sides = split(part, ':');
            List<String> head = split(sides.get(0), '*');
            String members = String.join(":", sides.subList(1, sides.size())).strip();
            if (members.isEmpty() || head.size() > 2 || head.get(0).isBlank()) {
                throw new InputException(
                        "\"" + part + "\" is not a block. Write blocks as all:*+real:A;B+prices*2:C;D;E.");
            }
            Block block = new Block(
                    unescape(head.get(0)),
                    head.stream().skip(1).findFirst().map(size -> SIZE.parse(size.strip())),
                    members.equals("*") ? List.of() : names(members));
            if (blocks.stream().anyMatch(other -> other.name.equals(block.name))) {
                throw new InputException("The block \"" + block.name + "\" is repeated. Give each block once.");
            }
            blocks.add(block);
        }
        return blocks;
    }

    private static List<String> names(String text) {
        return split(text, ';').stream()
                .map(Block::unescape)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    private static String join(List<String> names) {
        return names.stream().map(Block::escape).collect(Collectors.joining(";"));
    }

    /** Returns the text of other blocks followed by this one. */
    String appendTo(String others) {
        return (others.isBlank() ? "" : others + "+") + escape(name)
                + factors.map(size -> "*" + size).orElse("") + ":" + (series.isEmpty() ? "*" : join(series));
    }

    private static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int k = 0; k < text.length(); k += text.charAt(k) == '\\' ? 2 : 1) {
            if (text.charAt(k) == separator) {
                parts.add(text.substring(start, k));
                start = k + 1;
            }
        }
        parts.add(text.substring(start));
        return parts;
    }

    private static String escape(String name) {
        return name.replaceAll("[\\\\+:;*]", "\\\\$0");
    }

    private static String unescape(String text) {
        return text.strip().replaceAll("\\\\(.)", "$1");
    }
}
