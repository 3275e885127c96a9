package dfm.eval.study;

import dfm.api.InputException;
import dfm.eval.Backtest;
import dfm.eval.Catalog;
import dfm.eval.Execution;
import dfm.eval.Results;
import dfm.eval.options.BacktestKeys;
import dfm.eval.options.Options;
import dfm.eval.run.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * A study file: backtests of several panels, in JSON whose keys are the options of {@code dfm bench}. Immutable.
 *
 * <p>A panel's own keys replace those of the whole study, an absent key has its default, and paths start from the file's
 * folder.
 */
public final class Study {
    private static final int FORMAT = 1;
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}_-]{0,60}");

    private final Path file;
    private final Map<String, Options> panels;
    private final Catalog catalog;

    private Study(Path file, Map<String, Options> panels, Catalog catalog) {
        this.file = file;
        this.panels = panels;
        this.catalog = catalog;
    }

    /**
     * Reads a study of the estimators in a catalog, such as {@link Catalog#installed()}.
     *
     * @throws InputException if the file is damaged, is from a newer release, or has an unknown key
     */
    public static Study read(Path file, Catalog catalog) {
        Map<String, Object> shared = Json.readObject(file);
        if (!(Objects.requireNonNullElse(shared.remove("format"), FORMAT) instanceof Integer format)
                || format > FORMAT) {
            throw new InputException(file + ": this release reads study files up to \"format\": " + FORMAT
                    + ", written as a whole number.");
        }
        if (!(shared.remove("panels") instanceof List<?> entries) || entries.isEmpty()) {
            throw new InputException(file + " needs \"panels\": a list of objects, each with a \"name\" and \"data\".");
        }
        Map<String, Options> panels = new LinkedHashMap<>();
        for (Object entry : entries) {
            Map<String, Object> keys = new LinkedHashMap<>(shared);
            keys.putAll(entry instanceof Map ? Json.fields(entry) : Map.of());
            if (!(keys.remove("name") instanceof String name)
                    || !NAME.matcher(name).matches()
                    || !keys.containsKey("data")
                    || panels.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
                throw new InputException(file + ", panel " + (panels.size() + 1)
                        + ": give \"data\", and a \"name\" of its own made of letters, digits and hyphens.");
            }
            panels.put(name, at(file, name, () -> options(file, keys)));
        }
        return new Study(file, panels, catalog);
    }

    private static Options options(Path file, Map<String, Object> keys) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        keys.forEach((key, value) -> {
            for (Object item : value instanceof List<?> items ? items : List.of(value)) {
                if (item instanceof Map || item instanceof List) {
                    throw new InputException("\"" + key + "\" takes a text, a number, true, or a list of these.");
                } else if (!item.equals(false)) {
                    values.computeIfAbsent(key, absent -> new ArrayList<>())
                            .add(key.equals("weights") ? fileOrText(file, item.toString()) : item.toString());
                }
            }
        });
        return new Options(values, key -> "\"" + key + "\"")
                .requireKnown(BacktestKeys.KEYS)
                .beside(file);
    }

    /** Returns the path of a file beside the study if there is one of this name, and otherwise the text. */
    private static String fileOrText(Path file, String text) {
        Path beside = file.resolveSibling(text.replaceAll("[<>:\"|?*\\p{Cc}]", "_"));
        return Files.isRegularFile(beside) ? beside.toString() : text;
    }

    private static <T> T at(Path file, String panel, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw e.at(file + ", panel " + panel);
        }
    }

    /**
     * Plans every panel, and then runs them in turn. In the execution's folder, each gets a run folder of its name.
     *
     * @throws InputException if a panel's data or settings cannot be used
     */
    public StudyResults run(Execution execution) {
        Function<String, Optional<Path>> folder = name -> execution.folder().map(root -> root.resolve(name));
        Map<String, Backtest> backtests = new LinkedHashMap<>();
        panels.forEach((name, options) ->
                backtests.put(name, at(file, name, () -> BacktestKeys.plan(options, catalog, folder.apply(name)))));
        Map<String, Results> results = new LinkedHashMap<>();
        backtests.forEach((name, backtest) -> results.put(
                name,
                at(
                        file,
                        name,
                        () -> backtest.run(
                                folder.apply(name).map(execution::into).orElse(execution)))));
        return new StudyResults(backtests, results);
    }
}
