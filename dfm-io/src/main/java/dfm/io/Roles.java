package dfm.io;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.ReadOptions.Layout;
import dfm.io.calendar.Periods;
import dfm.io.cell.NumberText;
import dfm.io.grid.Notes;
import dfm.io.layout.DataTable;
import dfm.io.layout.Headings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Sorts a table's columns into keys, values and the rest, and lists the rest. */
final class Roles {
    private final DataTable table;
    private final Header header;
    private final ReadOptions options;
    private final Notes notes;
    private final Periods periods;
    private final List<Integer> values;
    private final List<Integer> keys = new ArrayList<>();
    private KeyGroups groups;

    /** Whether so many dates repeat that the table is long. A date or two that are repeated by mistake do not make it so. */
    private final boolean repeats;

    Roles(DataTable table, Header header, List<Integer> columns, Periods periods, ReadOptions options, Notes notes) {
        this.table = table;
        this.header = header;
        this.options = options;
        this.notes = notes;
        this.periods = periods;
        this.groups = KeyGroups.one(table);
        this.values = new ArrayList<>(columns);
        this.repeats = 5L * periods.present().cardinality() < 4L * periods.rows().length;
        Set<Integer> texts = columns.stream().filter(this::isText).collect(Collectors.toSet());
        findKeys(texts);
        values.removeAll(keys);
        notes.decide("layout: "
                + (!keys.isEmpty()
                        ? "long, with the keys " + names(keys) + " (--key)"
                        : table.grid().isTransposed()
                                ? "transposed, a row for each series"
                                : "wide, a column for each series"));
        warnOfText(values.stream().filter(texts::contains).toList());
        leaveOut("left out, as text: ", texts::contains);
        boolean named = values.stream().anyMatch(column -> is(Headings.VALUE, column));
        if (!keys.isEmpty() && options.field == null && named) {
            leaveOut("left out (--field): ", column -> !is(Headings.VALUE, column));
        } else if (table.dated() && options.field == null && values.size() > 1) {
            leaveOut("left out, as constant identifiers: ", column -> isIdentifier(column, named, !texts.isEmpty()));
        }
    }

    /** Returns the columns that name the series of a long table, or none for a wide one. */
    List<Integer> keys() {
        return keys;
    }

    /** Returns the rows, grouped by those columns. */
    KeyGroups groups() {
        return groups;
    }

    int[] values() {
        return values.stream().mapToInt(Integer::intValue).toArray();
    }

    private boolean is(Headings kind, int column) {
        return kind.matches(header.name(column));
    }

    private String names(List<Integer> some) {
        return some.stream().map(column -> Notes.quote(header.name(column))).collect(Collectors.joining(", "));
    }

    private void leaveOut(String reason, Predicate<Integer> test) {
        List<Integer> out = values.stream().filter(test).toList();
        if (!out.isEmpty()) {
            notes.decide(reason + names(out));
            values.removeAll(Set.copyOf(out));
        }
    }

    /** Tells whether a column holds text and no value. Codes such as 1A look like flagged values, but repeat in a long table. */
    private boolean isText(int column) {
        Set<String> seen = new HashSet<>();
        for (int k = 0; k < table.rows().length; k++) {
            String cell = table.cell(k, column);
            if (seen.add(cell) && NumberText.isNumber(cell)) {
                return false;
            }
        }
        List<String> kinds = seen.stream()
                .filter(cell -> !NumberText.isGap(cell) && !options.missing.contains(cell))
                .toList();
        boolean flagged = kinds.stream().allMatch(NumberText::isValue)
                ? !repeats || is(Headings.VALUE, column) || 2 * kinds.size() > table.rows().length
                : !repeats && 2 * kinds.stream().filter(NumberText::isValue).count() > kinds.size();
        return !kinds.isEmpty() && !flagged;
    }

    /** A column with one value throughout says which series this is, if its name, a leading zero or a value column shows it. */
    private boolean isIdentifier(int column, boolean besideValue, boolean besideText) {
        String first = table.grid().cell(table.rows()[0], column);
        if (table.rows().length < 3 || !table.cells(column).allMatch(first::equals)) {
            return false;
        }
        boolean looksSo = is(Headings.IDENTIFIER, column)
                || is(Headings.CONSTANT, column)
                || isZeroPadded(first)
                || (besideValue && !is(Headings.VALUE, column) && besideText);
        return looksSo && (!first.isEmpty() || (besideValue && besideText));
    }

    private void findKeys(Set<Integer> texts) {
        if (!options.keys.isEmpty()) {
            options.keys.forEach(key -> keys.add(named(key)));
            keys.forEach(key -> groups = groups.split(key));
            return;
        } else if (options.layout != Layout.LONG && (!repeats || options.layout != null)) {
            return;
        }
        List<Integer> candidates = values.stream()
                .filter(column -> (texts.contains(column) || is(Headings.IDENTIFIER, column) || isCode(column))
                        && !is(Headings.ANNOTATION, column))
                .limit(50)
                .toList();
        // A column is a key if it splits the rows further. A label beside its code does not.
        for (int column : candidates) {
            if (groups.firstRepeat(periods) < 0) {
                break;
            }
            KeyGroups finer = groups.split(column);
            if (finer.count() > groups.count()) {
                keys.add(column);
                groups = finer;
            }
        }
        if (!keys.isEmpty()) {
            leaveOut(
                    "left out, as identifiers: ",
                    column -> candidates.contains(column) && !keys.contains(column) && !texts.contains(column));
        } else if (options.layout == Layout.LONG) {
            candidates.stream().limit(1).forEach(keys::add);
            keys.forEach(key -> groups = groups.split(key));
        }
    }

    /** No quantity is written with zeros in front. */
    private static boolean isZeroPadded(String cell) {
        return cell.length() > 3 && cell.charAt(0) == '0' && cell.chars().allMatch(Character::isDigit);
    }

    private boolean isCode(int column) {
        return isZeroPadded(table.grid().cell(table.rows()[0], column)) && !is(Headings.VALUE, column);
    }

    private int named(String key) {
        return values.stream()
                .filter(column -> header.name(column).equalsIgnoreCase(key))
                .findFirst()
                .orElseThrow(() -> InputException.unknown(
                                "key column",
                                key,
                                values.stream().map(header::name).toList())
                        .at(table.grid().name()));
    }

    private void warnOfText(List<Integer> texts) {
        List<String> unexpected = texts.stream()
                .filter(column -> keys.isEmpty() && !is(Headings.ANNOTATION, column))
                .map(header::name)
                .toList();
        if (!unexpected.isEmpty()) {
            notes.warn(Warning.about(
                    "text-columns",
                    table.grid().name() + " has columns without a number, which are left out",
                    unexpected));
        }
    }
}
