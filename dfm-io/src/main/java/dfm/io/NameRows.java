package dfm.io;

import dfm.io.cell.DateText;
import dfm.io.grid.Grid;
import dfm.io.layout.DataTable;
import dfm.io.layout.Headings;
import dfm.io.text.Csv;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the rows above a table's data that name its columns. */
final class NameRows {
    private static final Pattern NOTE_MARK = Pattern.compile("(?i) ?\\[(foot)?notes? ?\\d[^\\]]*]");
    private static final Pattern SENTENCES = Pattern.compile("(?s)(?=.{50}).*\\p{L}{3}[.:] \\p{L}.*");

    /** @param grouped whether a cell also names the columns to its right that have none, as a merged cell does */
    record Choice(List<Integer> rows, boolean grouped) {}

    private final DataTable table;
    private final Grid grid;
    private final int[] used;

    /** Takes the columns that hold data. */
    NameRows(DataTable table, int[] used) {
        this.table = table;
        this.grid = table.grid();
        this.used = used;
    }

    private Stream<String> cells(int row) {
        return Arrays.stream(used).mapToObj(column -> grid.cell(row, column));
    }

    private Stream<String> filled(int row) {
        return cells(row).filter(cell -> !cell.isEmpty());
    }

    long coverage(int row) {
        return filled(row).count();
    }

    /** Notes and line numbers are part of a name only where nothing else tells the columns apart. */
    Choice choose(List<Integer> candidates) {
        List<Integer> plain = candidates.stream()
                .filter(row -> !isNotes(row) && !isLineNumbers(row))
                .toList();
        Choice usual = new Choice(usualRows(candidates), true);
        if (usual.rows.stream().allMatch(plain::contains) && isDistinct(usual)) {
            return usual;
        }
        List<Integer> numbered =
                candidates.stream().filter(row -> !isNotes(row)).toList();
        return Optional.of(new Choice(usualRows(plain), true))
                .filter(choice -> !choice.rows.isEmpty() && isDistinct(choice))
                .or(() -> stacked(plain))
                .or(() -> stacked(numbered))
                .orElse(usual);
    }

    private boolean isNotes(int row) {
        return (table.dateColumn() >= 0 && Headings.NOTES.matches(grid.cell(row, table.dateColumn())))
                || (grid.isTransposed()
                        && 2 * filled(row).filter(SENTENCES.asMatchPredicate()).count() > coverage(row));
    }

    private boolean isLineNumbers(int row) {
        return grid.isTransposed()
                && grid.cell(row, Math.max(0, table.dateColumn())).matches("(?i)line|row|no\\.?|#")
                && filled(row).allMatch(cell -> cell.matches("\\d{1,4}"));
    }

    /** Joins more and more rows, upwards from the last, as where a name is broken over several lines. */
    private Optional<Choice> stacked(List<Integer> candidates) {
        return IntStream.rangeClosed(1, Math.min(candidates.size(), 10))
                .mapToObj(count -> new Choice(candidates.subList(candidates.size() - count, candidates.size()), false))
                .filter(choice -> Arrays.stream(used).allMatch(column -> choice.rows.stream()
                        .anyMatch(row -> !grid.cell(row, column).isEmpty())))
                .filter(this::isDistinct)
                .findFirst();
    }

    private boolean isDistinct(Choice choice) {
        List<List<String>> parts = parts(choice, 0);
        List<String> names = Arrays.stream(used)
                .mapToObj(column -> String.join(" ", parts.get(column)))
                .filter(name -> !name.isEmpty())
                .toList();
        return names.stream().distinct().count() == names.size();
    }

    /** Takes one row that tells all columns apart, or else the several rows that do so together. */
    private List<Integer> usualRows(List<Integer> candidates) {
        long widest = candidates.stream().mapToLong(this::coverage).max().orElse(0);
        List<Integer> full =
                candidates.stream().filter(row -> coverage(row) == widest).toList();
        List<Integer> distinct = full.stream()
                .filter(row -> filled(row).distinct().count() == widest)
                .toList();
        if (!distinct.isEmpty()) {
            return List.of(oneOf(distinct));
        } else if (full.isEmpty()) {
            return List.of();
        }
        int first = full.get(0);
        boolean groups = candidates.contains(first - 1)
                && !grid.afterBlank(first)
                && !grid.cell(first - 1, used[0]).isEmpty()
                && coverage(first - 1) > 1;
        List<Integer> rows = candidates.stream()
                .filter(row -> row >= first ? full.contains(row) : groups && row == first - 1)
                .filter(row -> full.size() == 1 || cells(row).distinct().count() > 1)
                .filter(row -> row <= first || !DataTable.isNumeric(grid, row, table.dateColumn()))
                .toList();
        return rows.isEmpty() ? List.of(first) : rows;
    }

    /** Prefers the row that also names the dates, and then the first after the last empty line. */
    private int oneOf(List<Integer> distinct) {
        int block = IntStream.rangeClosed(0, distinct.get(distinct.size() - 1))
                .filter(grid::afterBlank)
                .max()
                .orElse(0);
        return distinct.stream()
                .filter(row -> table.dateColumn() >= 0 && Headings.DATE.matches(grid.cell(row, table.dateColumn())))
                .filter(row -> !filled(row).allMatch(DateText::isWritten))
                .findFirst()
                .orElseGet(() -> distinct.stream()
                        .filter(row -> row >= block)
                        .findFirst()
                        .orElseThrow());
    }

    /** Returns each column's name as one part for each row, whose cells stand {@code shift} columns too far left. */
    List<List<String>> parts(Choice choice, int shift) {
        List<List<String>> parts = new ArrayList<>();
        String[] carried = new String[choice.rows.size()];
        Arrays.fill(carried, "");
        for (int column = 0; column < grid.columns(); column++) {
            List<String> name = new ArrayList<>();
            for (int k = carried.length - 1; k >= 0; k--) {
                String cell = column < shift ? "" : clean(grid.cell(choice.rows.get(k), column - shift));
                boolean merged = choice.grouped && cell.isEmpty() && !name.isEmpty();
                carried[k] = merged ? carried[k] : cell;
                if (!carried[k].isEmpty()) {
                    name.add(0, carried[k]);
                }
            }
            parts.add(name);
        }
        return parts;
    }

    /** Takes control characters and references to notes out of a name. */
    static String clean(String cell) {
        String name = Csv.plain(cell);
        name = name.chars().anyMatch(Character::isISOControl) ? name.replaceAll("\\p{Cc}+", " ") : name;
        return name.indexOf('[') > 0 ? NOTE_MARK.matcher(name).replaceAll("").strip() : name;
    }
}
