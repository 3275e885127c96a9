package dfm.io;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.ReadOptions.Layout;
import dfm.io.grid.Grid;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import dfm.io.text.Csv;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns the cells of a table into a panel. A wide table is a long one without keys. */
final class TableReader {
    private static final Pattern VALUE = Pattern.compile("(?i)(obs_?)?value|wert|y");
    private static final Pattern IDENTIFIER =
            Pattern.compile("(?i)(.*[ _.])?(id|code|key|series|permno|gvkey|store|item|station|variable)");
    private static final Pattern ANNOTATION = Pattern.compile("(?i).*(flag|status|footnote|comment|note|update).*");
    private static final Pattern SUBPERIOD = Pattern.compile("(?i)month|mon|monat|quarter|qtr|period|day|time|hour");

    private final Table table;
    private final Grid grid;
    private final ReadOptions options;
    private final Notes notes;
    private final Header header;
    private final List<Integer> columns = new ArrayList<>();

    private TableReader(Table table, ReadOptions options, Notes notes) {
        this.table = table;
        this.grid = table.grid();
        this.options = options;
        this.notes = notes;
        this.header = new Header(table, notes);
        Arrays.stream(header.columns()).forEach(columns::add);
    }

    static Dataset read(Table table, ReadOptions options, Notes notes) {
        return new TableReader(table, options, notes).read();
    }

    private Dataset read() {
        header.checkWidths();
        Arrays.stream(table.stray()).forEach(this::skip);
        Periods periods = periods();
        periods.describe(grid.name(), notes);
        List<Integer> texts = columns.stream().filter(this::isText).toList();
        List<Integer> keys = keys(texts, periods);
        columns.removeAll(new HashSet<>(texts));
        columns.removeAll(keys);
        notes.decide("layout: "
                + (!keys.isEmpty()
                        ? "long, with the keys " + names(keys) + " (--key)"
                        : grid.isTransposed()
                                ? "transposed, a row for each series"
                                : "wide, a column for each series"));
        leaveOut(texts.stream().filter(column -> !keys.contains(column)).toList(), keys.isEmpty());
        if (!keys.isEmpty() && options.field == null && columns.stream().anyMatch(column -> is(VALUE, column))) {
            columns.stream()
                    .filter(column -> !is(VALUE, column))
                    .forEach(column -> notes.decide("left out: " + Notes.quote(header.name(column)) + " (--field)"));
            columns.removeIf(column -> !is(VALUE, column));
        }
        if (columns.isEmpty()) {
            throw new InputException(
                    grid.name() + " has no column of numbers beside its dates. Check --date-column and --key.");
        }
        return Series.collect(grid.name(), periods.timeline(), series(periods, keys), options, notes);
    }

    private boolean is(Pattern kind, int column) {
        return header.name(column).length() < 100
                && kind.matcher(header.name(column)).matches();
    }

    private String names(List<Integer> some) {
        return some.stream()
                .limit(20)
                .map(column -> Notes.quote(header.name(column)))
                .collect(Collectors.joining(", "));
    }

    /** Passes over a note. A row of numbers is passed over only below the data and under a label such as "Total". */
    private void skip(int row) {
        int dateColumn = table.dateColumn();
        boolean below = row > table.rows()[table.rows().length - 1];
        String label = grid.cell(row, Math.max(0, dateColumn));
        boolean numeric = columns.stream().anyMatch(column -> Numbers.isNumber(grid.cell(row, column)));
        boolean wide = 2 * grid.filled(row).count() > columns.size() + 1;
        if (table.dated() && numeric && (!below || (wide && label.matches("(?s)|\\d.*|\\S*\\d\\d\\S*")))) {
            throw DateColumn.notADate(grid.place(row), label);
        } else if (!table.dated()
                && (numeric || wide)
                && !below
                && !Stack.text(grid, row).equals(Stack.text(grid, Math.max(0, table.rows()[0] - 1)))) {
            int column = columns.stream()
                    .filter(k -> !Numbers.isNumber(grid.cell(row, k)) && !Numbers.isGap(grid.cell(row, k)))
                    .findFirst()
                    .orElse(0);
            throw new InputException(grid.place(row, column, header.name(column)) + ": "
                    + Notes.quote(grid.cell(row, column)) + " is not a number. Correct it, or write NA for a gap.");
        } else if (numeric) {
            notes.warn(table.leftOut(row));
        } else if (!Stack.text(grid, row).isEmpty() && Arrays.binarySearch(table.stray(), row) < 20) {
            notes.decide("skipped: " + grid.line(row) + ", " + Notes.quote(Stack.text(grid, row)));
        }
    }

    private Periods periods() {
        int[] rows = table.rows();
        if (!table.dated()) {
            if (options.dateColumn == null
                    && table.dateColumn() < 0
                    && (isText(columns.get(0)) || Table.namesDates(header.name(columns.get(0))))) {
                throw DateColumn.notADate(grid.place(rows[0]), grid.cell(rows[0], columns.get(0)));
            }
            notes.decide("dates: none, so the rows are numbered (--date-column)");
            return Periods.numbered(
                    table.dateColumn() < 0 ? 1 : Long.parseLong(grid.cell(rows[0], table.dateColumn())), rows.length);
        }
        notes.decide("dates: " + grid.column(table.dateColumn()) + ", such as "
                + Notes.quote(grid.cell(rows[0], table.dateColumn())) + " (--date-column)");
        List<String> cells = dateCells();
        Map<String, Integer> positions = new LinkedHashMap<>();
        List<Integer> firstRows = new ArrayList<>();
        int[] position = new int[rows.length];
        for (int k = 0; k < rows.length; k++) {
            position[k] = positions.computeIfAbsent(cells.get(k), cell -> firstRows.size());
            if (position[k] == firstRows.size()) {
                firstRows.add(rows[k]);
            }
        }
        Periods distinct = new DateColumn(List.copyOf(positions.keySet()), k -> grid.place(firstRows.get(k)), notes)
                .periods(options);
        int[] order = distinct.rows();
        if (firstRows.size() == rows.length
                && IntStream.range(1, order.length).anyMatch(k -> order[k] < order[k - 1])) {
            notes.decide("order: the rows are sorted, oldest first");
        }
        return new Periods(
                distinct.timeline(), Arrays.stream(position).map(k -> order[k]).toArray());
    }

    /** Where dates repeat, the next columns may complete them: a month or quarter after a year, a day, or a time. */
    private List<String> dateCells() {
        List<String> cells = table.cells(table.dateColumn()).toList();
        for (int next = table.dateColumn() + 1;
                columns.contains(next) && is(SUBPERIOD, next) && new HashSet<>(cells).size() < cells.size();
                next++) {
            List<String> starts = cells;
            List<String> ends = table.cells(next).toList();
            String name = header.name(next).toLowerCase(Locale.ROOT);
            cells = IntStream.range(0, starts.size())
                    .mapToObj(k -> {
                        String end = ends.get(k);
                        boolean digits = end.matches("\\d+");
                        return starts.get(k)
                                + (end.contains(":")
                                        ? " " + end
                                        : digits && name.equals("hour")
                                                ? " " + end + ":00"
                                                : digits && name.startsWith("q") ? "-Q" + end : "-" + end);
                    })
                    .toList();
            notes.decide("dates: completed by " + Notes.quote(header.name(next)));
            columns.remove(Integer.valueOf(next));
        }
        return cells;
    }

    /** Tells whether a column holds text and no number. */
    private boolean isText(int column) {
        return table.cells(column).noneMatch(Numbers::isNumber)
                && table.cells(column).anyMatch(cell -> !Numbers.isGap(cell) && !options.missing.contains(cell));
    }

    /** Returns the columns that tell the series of a long table apart; none in a wide one. */
    private List<Integer> keys(List<Integer> texts, Periods periods) {
        if (!options.keys.isEmpty()) {
            return options.keys.stream()
                    .map(key -> columns.stream()
                            .filter(column -> header.name(column).equalsIgnoreCase(key))
                            .findFirst()
                            .orElseThrow(() -> InputException.unknown(
                                            "key column",
                                            key,
                                            columns.stream().map(header::name).toList())
                                    .at(grid.name())))
                    .toList();
        }
        // A date or two that are repeated by mistake do not make a table long.
        long distinct = Arrays.stream(periods.rows()).distinct().count();
        boolean repeats = 5 * distinct < 4L * periods.rows().length;
        if (options.layout != Layout.LONG && (!repeats || options.layout != null)) {
            return List.of();
        }
        Set<Integer> textual = new HashSet<>(texts);
        List<Integer> candidates = columns.stream()
                .filter(column -> (textual.contains(column) || is(IDENTIFIER, column)) && !is(ANNOTATION, column))
                .limit(50)
                .toList();
        // A column is a key if it splits the rows further. A label beside its code does not.
        List<Integer> keys = new ArrayList<>();
        int[] groups = new int[table.rows().length];
        for (int column : candidates) {
            if (repeated(groups, periods) < 0) {
                break;
            }
            int[] finer = refine(groups, column);
            if (!Arrays.equals(finer, groups)) {
                keys.add(column);
                groups = finer;
            }
        }
        if (!keys.isEmpty()) {
            columns.removeIf(
                    column -> candidates.contains(column) && !keys.contains(column) && !textual.contains(column));
        }
        return keys.isEmpty() && options.layout == Layout.LONG
                ? candidates.stream().limit(1).toList()
                : keys;
    }

    /** Numbers the groups of rows that also agree in one more column, in order of appearance. */
    private int[] refine(int[] groups, int column) {
        record Group(int coarser, String key) {}
        Map<Group, Integer> numbers = new HashMap<>();
        int[] finer = new int[groups.length];
        Arrays.setAll(
                finer,
                k -> numbers.computeIfAbsent(
                        new Group(groups[k], grid.cell(table.rows()[k], column)), key -> numbers.size()));
        return finer;
    }

    /** Returns the first row whose period its group already has, or -1. */
    private static int repeated(int[] groups, Periods periods) {
        Map<Integer, BitSet> seen = new HashMap<>();
        for (int k = 0; k < groups.length; k++) {
            BitSet present = seen.computeIfAbsent(groups[k], group -> new BitSet());
            if (present.get(periods.rows()[k])) {
                return k;
            }
            present.set(periods.rows()[k]);
        }
        return -1;
    }

    private void leaveOut(List<Integer> texts, boolean wide) {
        if (!texts.isEmpty()) {
            notes.decide("left out, as text: " + names(texts));
        }
        List<String> unexpected = texts.stream()
                .filter(column -> wide && !is(ANNOTATION, column))
                .map(header::name)
                .toList();
        if (!unexpected.isEmpty()) {
            notes.warn(Warning.about(
                    "text-columns", grid.name() + " has columns without a number, which are left out", unexpected));
        }
    }

    private List<Series> series(Periods periods, List<Integer> keys) {
        int[] rows = table.rows();
        int[] groups = new int[rows.length];
        for (int key : keys) {
            groups = refine(groups, key);
        }
        int[] values = columns.stream().mapToInt(Integer::intValue).toArray();
        int size = periods.timeline().size();
        Limits.requireCells(grid.name(), (Arrays.stream(groups).max().orElseThrow() + 1L) * values.length * size);
        requireEachPeriodOnce(groups, periods);
        Numbers numbers = Numbers.of(table, values, options, notes);
        List<Series> all = new ArrayList<>();
        for (int k = 0; k < rows.length; k++) {
            int row = rows[k];
            for (int j = 0; j < values.length; j++) {
                int column = values[j];
                int index = groups[k] * values.length + j;
                if (index == all.size()) {
                    List<String> parts =
                            new ArrayList<>(keys.isEmpty() || values.length > 1 ? header.parts(column) : List.of());
                    keys.forEach(key -> parts.add(Csv.plain(grid.cell(row, key)).replaceAll("\\p{Cc}+", " ")));
                    all.add(new Series(
                            parts,
                            keys.isEmpty() ? grid.column(column) : grid.line(row),
                            Series.gaps(size),
                            header.code(column)));
                }
                double value = numbers.read(grid.cell(row, column));
                if (value == Numbers.TEXT) {
                    throw numbers.complaint(grid.place(row, column, header.name(column)), grid.cell(row, column));
                }
                all.get(index).values()[periods.rows()[k]] = value;
            }
        }
        all.forEach(series -> numbers.warnOfMarks(series.name(), series.values()));
        return all;
    }

    private void requireEachPeriodOnce(int[] groups, Periods periods) {
        int again = repeated(groups, periods);
        if (again >= 0) {
            int period = periods.rows()[again];
            int first = IntStream.range(0, again)
                    .filter(k -> groups[k] == groups[again] && periods.rows()[k] == period)
                    .findFirst()
                    .orElseThrow();
            throw new InputException(grid.place(table.rows()[again]) + ": the date "
                    + periods.timeline().label(period) + " is repeated from " + grid.line(table.rows()[first])
                    + ". Give each period once, or name the columns that tell series apart with --key.");
        }
    }
}
