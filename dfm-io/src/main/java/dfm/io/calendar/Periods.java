package dfm.io.calendar;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A calendar that holds given times, with its skipped periods put back.
 *
 * @param rows the row of each time, in the order given
 */
public record Periods(Timeline timeline, int[] rows) {
    /** No exchange closes for longer, but in a crisis. */
    private static final int LONGEST_HOLIDAY = 12;

    /** Returns rows that are numbered as they come. */
    public static Periods numbered(long first, int count) {
        return new Periods(
                Timeline.numbered(first, count), IntStream.range(0, count).toArray());
    }

    /** Places times, in any order and with repeats, on a calendar of the given cadence. */
    public static Periods of(List<LocalDateTime> times, Cadence cadence, IntFunction<String> place) {
        long[] counts = counts(times, cadence);
        long first = Arrays.stream(counts).min().orElseThrow();
        long last = Arrays.stream(counts).max().orElseThrow();
        int latest = IntStream.range(0, counts.length)
                .filter(k -> counts[k] == last)
                .findFirst()
                .orElseThrow();
        Limits.requirePeriods(place.apply(latest), last - first + 1);
        int[] rows =
                Arrays.stream(counts).mapToInt(count -> (int) (count - first)).toArray();
        LocalDateTime[] all = new LocalDateTime[(int) (last - first + 1)];
        if (cadence.frequency() == Frequency.NUMBERED) {
            return new Periods(Timeline.numbered(all.length), rows);
        }
        for (int k = 0; k < rows.length; k++) {
            all[rows[k]] = times.get(k);
        }
        for (int row = 1; row < all.length; row++) {
            all[row] = all[row] != null ? all[row] : after(all[row - 1], cadence, 1);
        }
        try {
            return new Periods(Timeline.of(cadence, Arrays.asList(all)), rows);
        } catch (InputException e) {
            throw new InputException(
                    place.apply(latest) + ": the dates up to here do not fit a calendar that is " + cadence
                            + ". Correct them, or add --frequency trading-" + (cadence.hasTimes() ? "hours" : "days")
                            + " to take the rows as they come.",
                    e);
        }
    }

    /** Numbers the periods that hold the times. */
    private static long[] counts(List<LocalDateTime> times, Cadence cadence) {
        if (cadence.months() > 0) {
            return times.stream()
                    .mapToLong(time -> Cadences.month(time) / cadence.months())
                    .toArray();
        }
        boolean seconds = cadence.hasTimes() || cadence.frequency() == Frequency.NUMBERED;
        long[] units = times.stream()
                .mapToLong(seconds ? Cadences::second : Cadences::day)
                .toArray();
        if (!cadence.isRegular()) {
            long[] present = Arrays.stream(units).sorted().distinct().toArray();
            return Arrays.stream(units)
                    .map(unit -> Arrays.binarySearch(present, unit))
                    .toArray();
        }
        int length = (int) (cadence.duration().toSeconds() / (seconds ? 1 : Cadences.DAY));
        int start = seconds ? 0 : Cadences.usualRemainder(units, length) - length / 2;
        return Arrays.stream(units)
                .map(unit -> Math.floorDiv(unit - start, length))
                .toArray();
    }

    /** Returns the time some periods of a regular cadence later. */
    public static LocalDateTime after(LocalDateTime time, Cadence cadence, long periods) {
        return time.plusMonths(periods * cadence.months())
                .plus(cadence.duration().multipliedBy(periods));
    }

    /** Turns a calendar in UTC into local times, given each time's offset. A skipped period keeps the offset before it. */
    public Periods withOffsets(int[] offsets) {
        ZoneOffset[] byRow = new ZoneOffset[timeline.size()];
        for (int k = rows.length - 1; k >= 0; k--) {
            byRow[rows[k]] = ZoneOffset.ofTotalSeconds(offsets[k]);
        }
        List<OffsetDateTime> local = new ArrayList<>();
        for (int row = 0; row < byRow.length; row++) {
            byRow[row] = byRow[row] != null ? byRow[row] : byRow[row - 1];
            local.add(timeline.time(row).atOffset(ZoneOffset.UTC).withOffsetSameInstant(byRow[row]));
        }
        return new Periods(Timeline.ofOffsetTimes(timeline.cadence(), local), rows);
    }

    /** Returns the calendar's rows that have a time. */
    public BitSet present() {
        BitSet present = new BitSet();
        for (int row : rows) {
            present.set(row);
        }
        return present;
    }

    /** Tells the user the calendar, and of periods that the file skips. */
    public void describe(String file, Notes notes) {
        notes.decide("calendar: " + timeline.cadence() + " (--frequency)");
        BitSet present = present();
        int skipped = timeline.size() - present.cardinality();
        if (skipped > 0) {
            notes.warn(new Warning(
                    "skipped-periods",
                    file + " has no row for " + skipped + " of " + timeline.size() + " periods, first for "
                            + timeline.label(present.nextClearBit(0)) + ". They are read as gaps."));
        }
        if (timeline.cadence().equals(Cadence.of(Frequency.TRADING_DAYS))) {
            int[] jumps = IntStream.range(1, timeline.size())
                    .filter(row ->
                            ChronoUnit.DAYS.between(timeline.time(row - 1), timeline.time(row)) > LONGEST_HOLIDAY)
                    .toArray();
            if (2 * jumps.length >= timeline.size()) {
                notes.warn(new Warning(
                        "irregular-dates",
                        file + " has irregular dates, and each row counts as one period. The dates of forecasts only"
                                + " number the steps."));
            } else if (jumps.length > 0) {
                notes.warn(new Warning(
                        "skipped-periods",
                        file + " jumps from " + timeline.label(jumps[0] - 1) + " to " + timeline.label(jumps[0])
                                + ". In trading data these count as neighbouring periods."));
            }
        }
    }
}
