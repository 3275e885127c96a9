package dfm.eval.study;

import dfm.api.Warning;
import dfm.eval.Backtest;
import dfm.eval.Results;
import dfm.eval.Sample;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The results of a finished {@link Study}. Immutable. */
public final class StudyResults {
    private final Map<String, Backtest> backtests;
    private final Map<String, Results> results;

    StudyResults(Map<String, Backtest> backtests, Map<String, Results> results) {
        this.backtests = backtests;
        this.results = Collections.unmodifiableMap(results);
    }

    /** Returns each panel's results by its name, in the file's order. */
    public Map<String, Results> panels() {
        return results;
    }

    /** Returns what each panel's sample decided, and the warnings of its data and its run, after the panel's name. */
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        results.forEach((name, found) -> {
            Sample sample = backtest(name).sample();
            Stream.of(
                            sample.warnings().stream(),
                            sample.decisions().stream().map(line -> new Warning("sample", line)),
                            sample.levelsWarning().stream(),
                            found.warningsByCause().stream())
                    .flatMap(part -> part)
                    .forEach(warning -> warnings.add(new Warning(warning.kind(), name + ": " + warning.message())));
        });
        return List.copyOf(warnings);
    }

    private Backtest backtest(String name) {
        return Objects.requireNonNull(backtests.get(name));
    }

    /** Writes each panel's tables, and then one of each estimator's rank in each panel. */
    public String format(Table.Format format) {
        List<Table> tables = new ArrayList<>();
        Map<String, List<String>> rankings = new LinkedHashMap<>();
        results.forEach((name, found) -> {
            for (Table whole : found.tables()) {
                Table table = format == Table.Format.CSV ? withPanel(name, whole) : whole;
                tables.add(new Table(
                        name + ": " + table.title(),
                        table.header(),
                        table.rows(),
                        table.notes().isEmpty()
                                ? List.of()
                                : Stream.concat(backtest(name).describe().stream(), table.notes().stream())
                                        .toList()));
            }
            rankings.put(name, found.ranking());
        });
        tables.add(ranks(rankings));
        return Table.format(tables, format);
    }

    /** Returns the tables as text. */
    @Override
    public String toString() {
        return format(Table.Format.TEXT);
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
