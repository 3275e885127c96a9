package dfm.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * An estimator's name and settings as text: {@code name} or {@code name(key=value,...)}. Immutable.
 *
 * <p>{@code factors=2|4|8} is a grid of candidates. An argument without a key is a member spec, as in
 * {@code combine(ar,pca(factors=4))}. A value that holds one of {@code ,()=|"} goes in double quotes, with each quote
 * doubled. Specs nest at most 8 deep, and a grid has at most 1,000 candidates.
 */
public final class Spec {
    private static final int MOST_CANDIDATES = 1000;
    private static final Pattern BARE = Pattern.compile("[^\\p{javaWhitespace},()=|\"]+");

    private final String text;
    private final String name;
    private final Map<String, List<String>> arguments;
    private final List<Spec> members;
    private final long size;

    Spec(String text, String name, Map<String, List<String>> arguments, List<Spec> members) {
        this.text = text;
        this.name = name;
        this.arguments = Collections.unmodifiableMap(new LinkedHashMap<>(arguments));
        this.members = List.copyOf(members);
        this.size = LongStream.concat(
                        arguments.values().stream().mapToLong(List::size),
                        members.stream().mapToLong(member -> member.size))
                .reduce(1, (a, b) -> Math.min(a * b, MOST_CANDIDATES + 1));
        if (size > MOST_CANDIDATES) {
            throw new InputException(
                    "The grid of " + name + " has more than " + MOST_CANDIDATES + " candidates. Try fewer values.");
        }
    }

    /**
     * Reads a spec.
     *
     * @throws InputException with the position of the mistake
     */
    public static Spec parse(String text) {
        return new SpecParser(text).whole();
    }

    static Spec of(String name, Map<String, List<String>> arguments, List<Spec> members) {
        List<String> parts =
                new ArrayList<>(members.stream().map(Spec::toString).toList());
        arguments.forEach((key, values) ->
                parts.add(key + "=" + values.stream().map(Spec::quoted).collect(Collectors.joining("|"))));
        return new Spec(parts.isEmpty() ? name : name + "(" + String.join(",", parts) + ")", name, arguments, members);
    }

    private static String quoted(String value) {
        return BARE.matcher(value).matches() ? value : '"' + value.replace("\"", "\"\"") + '"';
    }

    /** Returns the estimator's name. */
    public String name() {
        return name;
    }

    /** Returns the values of each key, in the order written. */
    public Map<String, List<String>> arguments() {
        return arguments;
    }

    /** Returns the specs among the arguments. */
    public List<Spec> members() {
        return members;
    }

    /** Returns this spec with one key set to one value. */
    public Spec with(String key, String value) {
        Map<String, List<String>> changed = new LinkedHashMap<>(arguments);
        changed.put(key, List.of(value));
        return of(name, changed, members);
    }

    /** Tells whether a key, here or in a member, has several values. */
    public boolean isGrid() {
        return size > 1;
    }

    /** Returns every combination of the grid's values, the last key varying fastest; or this spec if it is no grid. */
    public List<Spec> candidates() {
        for (int k = 0; k < members.size(); k++) {
            if (members.get(k).isGrid()) {
                List<Spec> all = new ArrayList<>();
                for (Spec member : members.get(k).candidates()) {
                    List<Spec> chosen = new ArrayList<>(members);
                    chosen.set(k, member);
                    all.addAll(of(name, arguments, chosen).candidates());
                }
                return List.copyOf(all);
            }
        }
        for (Map.Entry<String, List<String>> argument : arguments.entrySet()) {
            if (argument.getValue().size() > 1) {
                return argument.getValue().stream()
                        .flatMap(value -> with(argument.getKey(), value).candidates().stream())
                        .toList();
            }
        }
        return List.of(this);
    }

    /** Compares names, arguments and members. Spaces and the order of keys do not count. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Spec that
                && name.equals(that.name)
                && arguments.equals(that.arguments)
                && members.equals(that.members);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, arguments, members);
    }

    /** Returns the spec as it was typed. */
    @Override
    public String toString() {
        return text;
    }
}
