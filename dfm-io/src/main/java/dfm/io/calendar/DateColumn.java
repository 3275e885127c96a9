package dfm.io.calendar;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.io.cell.DateText;
import dfm.io.cell.DateText.Unit;
import dfm.io.grid.Notes;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the dates of a column together, since only all of them settle centuries, serials and the order of day and month. */
public final class DateColumn {
    private final List<String> cells;
    private final IntFunction<String> place;
    private final Notes notes;
    private final List<DateText> dates;
    private final int[] years;

    /** Takes the cells in the file's order, and a function that names the place of each. */
    public DateColumn(List<String> cells, IntFunction<String> place, Notes notes) {
        this.cells = cells;
        this.place = place;
        this.notes = notes;
        this.dates = parse();
        this.years = years();
    }

    private List<DateText> parse() {
        Optional<List<DateText>> together = YearForms.read(cells, notes);
        if (together.isPresent()) {
            return together.get();
        }
        double[] bare = cells.stream()
                .filter(DateText::isBare)
                .mapToDouble(Double::parseDouble)
                .toArray();
        boolean serial = 2
                        * Arrays.stream(bare)
                                .filter(value -> value > 3000 && value < 100_000)
                                .count()
                > bare.length;
        boolean numeric = 2 * bare.length > cells.size();
        if (serial && numeric) {
            notes.decide("dates: spreadsheet serial numbers, counted from 1899-12-30");
        }
        return IntStream.range(0, cells.size())
                .mapToObj(k -> numeric && DateText.isBare(cells.get(k))
                        ? DateText.bare(cells.get(k), serial)
                        : DateText.written(cells.get(k)).orElseThrow(() -> notADate(place.apply(k), cells.get(k))))
                .toList();
    }

    /** Returns the refusal of a cell that should be a date. */
    public static InputException notADate(String place, String cell) {
        return new InputException(
                place + ": " + (cell.isEmpty() ? "the date is missing" : Notes.quote(cell) + " is not a date")
                        + ". Write dates as " + DateText.FORMS + ", or give --date-column NAME or --date-column none.");
    }

    /** Puts each two-digit year nearest to the one before, and then the latest into 1950 to 2049. */
    private int[] years() {
        int[] full = dates.stream().mapToInt(DateText::year).toArray();
        int[] open = IntStream.range(0, full.length)
                .filter(k -> dates.get(k).shortYear())
                .toArray();
        if (open.length == 0) {
            return full;
        }
        int rises = 0;
        int falls = 0;
        for (int k = 1; k < open.length; k++) {
            int step = Math.floorMod(full[open[k]] - full[open[k - 1]] + 50, 100) - 50;
            full[open[k]] = full[open[k - 1]] + step;
            rises += step > 0 ? 1 : 0;
            falls += step < 0 ? 1 : 0;
        }
        int latest = Arrays.stream(open).map(k -> full[k]).max().orElseThrow();
        int shift = 1950 + Math.floorMod(latest - 1950, 100) - latest;
        boolean unordered = 4 * Math.min(rises, falls) > Math.max(rises, falls);
        for (int k : open) {
            full[k] = unordered ? 1950 + Math.floorMod(full[k] - 1950, 100) : full[k] + shift;
        }
        notes.decide("dates: two-digit years, the latest taken to lie in 1950 to 2049");
        return full;
    }

    /** Returns the time of each cell. Null leaves the order of day and month to the cells. */
    public List<LocalDateTime> times(@Nullable Boolean dayFirst) {
        List<LocalDateTime> times = resolve(dayFirst);
        for (int k = 0; k < times.size(); k++) {
            if (times.get(k).getYear() < 1000 || times.get(k).getYear() > 9999) {
                throw notADate(place.apply(k), cells.get(k));
            }
        }
        return times;
    }

    /** Returns the calendar, and the period of each cell. Null leaves a decision to the cells. */
    public Periods periods(@Nullable Boolean dayFirst, @Nullable Cadence given) {
        List<LocalDateTime> times = times(dayFirst);
        int[] offsets = dates.stream()
                .mapToInt(date -> date.offset() == DateText.NO_OFFSET ? 0 : date.offset())
                .toArray();
        boolean changing = Arrays.stream(offsets).distinct().count() > 1;
        if (changing) {
            List<LocalDateTime> universal = IntStream.range(0, times.size())
                    .mapToObj(k -> times.get(k).minusSeconds(offsets[k]))
                    .toList();
            Cadence cadence = given != null ? given : Cadences.of(universal, Unit.DAY);
            if (cadence.isRegular() && cadence.hasTimes()) {
                notes.decide("times: local, each with its offset from UTC");
                return Periods.of(universal, cadence, place).withOffsets(offsets);
            }
        }
        Unit unit = dates.stream()
                .map(DateText::unit)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        Cadence cadence = given != null ? given : Cadences.of(times, unit);
        notes.keepLocalTimes(Arrays.stream(offsets).min().orElseThrow());
        if (cadence.hasTimes()) {
            notes.decide("times: " + (changing ? "local, without their changing offsets from UTC" : clock()));
        }
        return unit == Unit.DAY && cadence.months() > 1
                ? FiscalPeriods.of(times, cadence, place)
                : Periods.of(times, cadence, place);
    }

    private String clock() {
        int offset = dates.get(0).offset();
        if (offset == DateText.NO_OFFSET) {
            return "as written; the file does not say whether they are local or UTC";
        }
        return offset == 0 ? "UTC" : "local, at UTC" + ZoneOffset.ofTotalSeconds(offset);
    }

    private List<LocalDateTime> resolve(@Nullable Boolean given) {
        List<LocalDateTime> monthFirst = readable(false);
        if (dates.stream().noneMatch(DateText::swappable)) {
            return whole(monthFirst);
        }
        List<LocalDateTime> dayFirst = readable(true);
        boolean byDay;
        if (given != null) {
            byDay = given;
        } else if (monthFirst.size() < dates.size() || dayFirst.size() < dates.size()) {
            byDay = dayFirst.size() > monthFirst.size();
        } else if (monthFirst.equals(dayFirst)) {
            return monthFirst;
        } else {
            byDay = Cadences.isRegular(dayFirst);
            if (byDay == Cadences.isRegular(monthFirst)) {
                int k = IntStream.range(0, dates.size())
                        .filter(j -> !dayFirst.get(j).equals(monthFirst.get(j)))
                        .findFirst()
                        .orElseThrow();
                throw new InputException(place.apply(k) + ": " + Notes.quote(cells.get(k)) + " can be "
                        + dayFirst.get(k).toLocalDate() + " or "
                        + monthFirst.get(k).toLocalDate()
                        + ". Add --date-order day-first or --date-order month-first.");
            }
        }
        notes.decide("dates: " + (byDay ? "day" : "month") + " first (--date-order)");
        return whole(byDay ? dayFirst : monthFirst);
    }

    /** Returns the times up to the first that does not exist. */
    private List<LocalDateTime> readable(boolean dayFirst) {
        return IntStream.range(0, dates.size())
                .mapToObj(k -> dates.get(k).resolve(years[k], dayFirst))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList();
    }

    private List<LocalDateTime> whole(List<LocalDateTime> times) {
        if (times.size() < dates.size()) {
            throw notADate(place.apply(times.size()), cells.get(times.size()));
        }
        return times;
    }

    /** Tells whether cells are dates in order on a regular calendar, as plain values hardly ever are. */
    public static boolean isCalendar(List<String> cells) {
        try {
            List<LocalDateTime> times = new DateColumn(cells, k -> "", new Notes()).resolve(null);
            List<LocalDateTime> sorted =
                    new ArrayList<>(times.stream().distinct().sorted().toList());
            if (times.size() < 3
                    || sorted.get(0).getYear() < 1500
                    || sorted.get(sorted.size() - 1).getYear() > 2200) {
                return false;
            } else if (times.get(0).isAfter(times.get(1))) {
                Collections.reverse(sorted);
            }
            Periods periods = Periods.of(times, Cadences.of(times, Unit.DAY), k -> "");
            boolean fractions = cells.stream().anyMatch(cell -> Double.parseDouble(cell) % 1 != 0)
                    && !(cells.size() > 12 && YearForms.read(cells, new Notes()).isPresent());
            boolean compact = cells.get(0).length() == 8;
            return !fractions
                    && sorted.equals(times)
                    && 10L * times.size() >= 8L * periods.timeline().size()
                    && (compact || periods.timeline().frequency().compareTo(Frequency.WEEKLY) <= 0);
        } catch (InputException | NumberFormatException e) {
            return false;
        }
    }
}
