package dfm.io.calendar;

import dfm.api.Cadence;
import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.cell.DateText;
import dfm.io.cell.DateText.Unit;
import dfm.io.grid.Notes;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses one frequency where a column has several, such as years, then quarters, then months. */
public final class MixedPeriods {
    private static final Pattern THIRTEENTH = Pattern.compile("\\d{4}[-/]?13");

    private MixedPeriods() {}

    /** Returns the plain year of a cell such as {@code 2020p}, or of a 13th month that follows a 12th; or else the cell. */
    public static String plain(String cell, Set<String> all) {
        if (cell.endsWith("13") && THIRTEENTH.matcher(cell).matches() && all.contains(cell.replaceFirst("3$", "2"))) {
            return cell.substring(0, 4) + "-M13";
        }
        return cell.length() > 4
                        && !Character.isDigit(cell.charAt(cell.length() - 1))
                        && !DateText.isBare(cell)
                        && !DateText.yearOf(cell).isEmpty()
                        && !cell.endsWith("]")
                ? DateText.yearOf(cell)
                : cell;
    }

    /**
     * Returns the test for the cells to read: those of the given cadence, or else of the shortest periods.
     *
     * @param cells each different cell, with the number of rows that have it
     * @throws InputException if the column has several frequencies, and not the given one
     */
    public static Predicate<String> choose(
            Map<String, Integer> cells, @Nullable Cadence given, String file, Notes notes) {
        Map<String, Unit> units = units(cells.keySet());
        if (new HashSet<>(units.values()).size() < 2) {
            return cell -> true;
        }
        Map<Unit, Integer> counts = new EnumMap<>(Unit.class);
        units.forEach((cell, unit) -> counts.merge(unit, cells.getOrDefault(cell, 0), Integer::sum));
        Unit chosen = given == null
                ? Collections.max(counts.keySet())
                : counts.keySet().stream()
                        .filter(unit -> Cadences.of(unit).months() == given.months())
                        .findFirst()
                        .orElseThrow(() -> new InputException(file + " has no " + given + " dates, but " + list(counts)
                                + ". Give one of these with --frequency."));
        counts.remove(chosen);
        String choice = "the " + Cadences.of(chosen) + " dates are read, and " + list(counts) + " ones are left out";
        notes.decide("frequencies: " + choice + " (--frequency)");
        if (given == null) {
            notes.warn(new Warning(
                    "frequencies", file + " has several frequencies: " + choice + ". Pick another with --frequency."));
        }
        return cell -> units.getOrDefault(cell, chosen) == chosen;
    }

    private static String list(Map<Unit, Integer> counts) {
        return counts.entrySet().stream()
                .map(count -> count.getValue() + " " + Cadences.of(count.getKey()))
                .collect(Collectors.joining(" and "));
    }

    /** Days that are each alone in their month only spell months another way, and years beside fractions are Januaries. */
    private static Map<String, Unit> units(Set<String> cells) {
        Map<String, Unit> units = new HashMap<>();
        Set<Integer> months = new HashSet<>();
        boolean severalAMonth = false;
        for (String cell : cells) {
            if (DateText.isBare(cell)) {
                if (cell.length() == 4 || (cell.length() == 6 && !cell.contains("."))) {
                    units.put(cell, cell.length() == 4 ? Unit.YEAR : Unit.MONTH);
                }
                continue;
            }
            DateText date = DateText.written(cell).orElse(null);
            if (date != null) {
                units.put(cell, date.unit());
                severalAMonth |=
                        date.unit() == Unit.DAY && !date.swappable() && !months.add(12 * date.year() + date.month());
            }
        }
        if (!severalAMonth && units.containsValue(Unit.MONTH)) {
            units.replaceAll((cell, unit) -> unit == Unit.DAY ? Unit.MONTH : unit);
        }
        return units;
    }
}
