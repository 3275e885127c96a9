package dfm.cli.study;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.cli.shell.Subcommand;
import dfm.eval.Backtest;
import dfm.eval.Results;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import dfm.eval.run.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A study file: the options of {@code dfm bench} as JSON, for several panels.
 *
 * @param panels each panel's arguments, by its name
 */
record Study(Path file, Map<String, List<String>> panels) {
    private static final int FORMAT = 1;
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}_-]{0,60}");

    /** Reads the file. A panel's own keys replace those of the whole study. */
    static Study read(Path file) {
        Map<String, Object> shared = Json.readObject(file);
        if (!(Objects.requireNonNullElse(shared.remove("format"), FORMAT) instanceof Integer format)
                || format > FORMAT) {
            throw new InputException(file + ": this release reads study files up to \"format\": " + FORMAT
                    + ", written as a whole number.");
        }
        if (!(shared.remove("panels") instanceof List<?> entries) || entries.isEmpty()) {
            throw new InputException(file + " needs \"panels\": a list of objects, each with a \"name\" and \"data\".");
        }
        Map<String, List<String>> panels = new LinkedHashMap<>();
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
            panels.put(name, arguments(file, keys));
        }
        return new Study(file, panels);
    }

    private static List<String> arguments(Path file, Map<String, Object> keys) {
        List<String> options = new ArrayList<>();
        List<String> files = new ArrayList<>(List.of("--"));
        keys.forEach((key, value) -> {
            for (Object item : value instanceof List<?> items ? items : Collections.singletonList(value)) {
                String option = "--" + (key.equals("estimators") ? "estimator" : key);
                if (item == null || item instanceof Map || item instanceof List) {
                    throw new InputException(
                            file + ": \"" + key + "\" takes a text, a number, true, or a list of these.");
                } else if (key.equals("data")) {
                    files.add(item.toString());
                } else if (!item.equals(false)) {
                    Path beside = file.resolveSibling(item.toString().replaceAll("[<>:\"|?*\\p{Cc}]", "_"));
                    options.add(
                            item.equals(true)
                                    ? option
                                    : option + "="
                                            + (key.equals("weights") && Files.isRegularFile(beside) ? beside : item));
                }
            }
        });
        return Stream.concat(options.stream(), files.stream()).toList();
    }

    /** Plans every panel before it runs any. Returns each panel's tables, and then one over all panels. */
    List<Table> run(Subcommand command, RunOptions running) {
        Function<String, Optional<Path>> folder =
                name -> Optional.ofNullable(running.folder).map(root -> root.resolve(name));
        Map<String, Backtest> backtests = new LinkedHashMap<>();
        panels.forEach((name, arguments) -> {
            BacktestOptions options = new BacktestOptions();
            List<String> source = DataSource.record(
                    DataSource.parse(options, arguments, file),
                    folder.apply(name).orElse(null));
            try {
                backtests.put(name, options.plan(command, source));
            } catch (InputException e) {
                throw e.at(file + ", panel " + name);
            }
        });
        List<Table> tables = new ArrayList<>();
        Map<String, List<String>> rankings = new LinkedHashMap<>();
        backtests.forEach((name, backtest) -> {
            Results results = running.execute(command, folder.apply(name).orElse(null), backtest::run);
            results.warnings()
                    .forEach(warning -> command.warn(new Warning(warning.kind(), name + ": " + warning.message())));
            for (Table whole : results.tables()) {
                Table table = running.format() == Table.Format.CSV ? withPanel(name, whole) : whole;
                tables.add(new Table(
                        name + ": " + table.title(),
                        table.header(),
                        table.rows(),
                        table.notes().isEmpty()
                                ? List.of()
                                : Stream.concat(backtest.describe().stream(), table.notes().stream())
                                        .toList()));
            }
            rankings.put(name, results.ranking());
        });
        tables.add(ranks(rankings));
        return tables;
    }

    /** CSV has no titles, so there the panel's name is a column. */
    private static Table withPanel(String name, Table table) {
        return new Table(
                table.title(),
                Stream.concat(Stream.of("panel"), table.header().stream()).toList(),
                table.rows().stream()
                        .map(row -> Stream.concat(Stream.of(Cell.of(name)), row.stream())
                                .toList())
                        .toList(),
                table.notes());
    }

    private static Table ranks(Map<String, List<String>> rankings) {
        List<List<Cell>> rows = rankings.values().stream()
                .flatMap(List::stream)
                .distinct()
                .map(spec -> Stream.concat(
                                Stream.of(Cell.of(spec)),
                                rankings.values().stream()
                                        .map(ranking -> Cell.of(
                                                ranking.contains(spec) ? ranking.indexOf(spec) + 1 : Double.NaN, 0)))
                        .toList())
                .toList();
        return new Table(
                "Rank in each panel",
                Stream.concat(Stream.of("estimator"), rankings.keySet().stream())
                        .toList(),
                rows,
                List.of());
    }
}
