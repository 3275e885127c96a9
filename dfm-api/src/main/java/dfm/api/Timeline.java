package dfm.api;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The calendar of a panel: consecutive periods of one frequency, oldest first. Immutable. */
public final class Timeline {
    private static final int ROWS_THAT_SHOW_THE_PATTERN = 200;

    private final Frequency frequency;
    private final long firstOrdinal;
    private final long[] seconds;
    private final int offset;
    private final int size;

    Timeline(Frequency frequency, long firstOrdinal, long[] seconds, int offset, int size) {
        this.frequency = frequency;
        this.firstOrdinal = firstOrdinal;
        this.seconds = seconds;
        this.offset = offset;
        this.size = size;
    }

    /** Returns {@code size} rows numbered from 1. */
    public static Timeline numbered(int size) {
        return numbered(1, size);
    }

    /** Returns {@code size} rows numbered from {@code first}. */
    public static Timeline numbered(long first, int size) {
        if (size < 0) {
            throw new InputException("A timeline cannot have " + size + " rows.");
        }
        return new Timeline(Frequency.NUMBERED, first, new long[0], 0, size);
    }

    /** Returns {@code size} periods from the one that a label such as {@code 1960-01} names. Trading skips weekends. */
    public static Timeline starting(Frequency frequency, String first, int size) {
        Timeline head = of(frequency, List.of(Dates.span(first).start()));
        return size == 0 ? head.slice(0, 0) : head.append(head.next(size - 1));
    }

    /**
     * Returns the periods that hold the given times.
     *
     * @throws InputException unless each is the period after the one before
     */
    public static Timeline of(Frequency frequency, List<LocalDateTime> times) {
        if (frequency == Frequency.NUMBERED) {
            throw new InputException("Numbered rows have no dates. Use Timeline.numbered.");
        }
        long[] seconds = times.stream()
                .mapToLong(time -> Dates.seconds(Dates.normalize(frequency, time)))
                .toArray();
        for (int row = 1; row < seconds.length; row++) {
            if (!Dates.follows(frequency, Dates.time(seconds[row - 1]), Dates.time(seconds[row]))) {
                throw new InputException("In " + frequency + " data, " + times.get(row) + " is not the period after "
                        + times.get(row - 1) + ". Give every period once, oldest first, with NaN for a gap.");
            }
        }
        long first = times.isEmpty() ? 0 : Dates.ordinal(frequency, times.get(0));
        return new Timeline(frequency, first, seconds, 0, seconds.length);
    }

    /** Returns how far apart the rows are. */
    public Frequency frequency() {
        return frequency;
    }

    /** Returns the number of periods. */
    public int size() {
        return size;
    }

    /** Returns a row's date in the form of its frequency, or its number. */
    public String label(int row) {
        Objects.checkIndex(row, size);
        return frequency == Frequency.NUMBERED ? Long.toString(firstOrdinal + row) : Dates.label(frequency, time(row));
    }

    /**
     * Returns the start of a row's year, quarter, month or day, or its time of day.
     *
     * @throws IllegalStateException if the rows are numbered
     */
    public LocalDateTime time(int row) {
        if (frequency == Frequency.NUMBERED) {
            throw new IllegalStateException("Numbered rows have no dates.");
        }
        return Dates.time(seconds[offset + Objects.checkIndex(row, size)]);
    }

    /**
     * Returns a row's season, from 0, in a cycle of {@code period} rows. The row may lie beyond either end.
     *
     * <p>January, the first quarter, Monday, midnight and row number 1 are season 0. Trading data counts from the first
     * row of the timeline that this one was cut from. A row keeps its season in every slice.
     */
    public int season(int row, int period) {
        return Math.floorMod(firstOrdinal + row - (frequency == Frequency.NUMBERED ? 1 : 0), period);
    }

    /** Returns the rows from {@code from} up to, but not including, {@code to}. */
    public Timeline slice(int from, int to) {
        Objects.checkFromToIndex(from, to, size);
        return new Timeline(frequency, firstOrdinal + from, seconds, offset + from, to - from);
    }

    /** Returns the {@code count} periods after the last. Future holidays are not known. */
    public Timeline next(int count) {
        if (frequency == Frequency.NUMBERED) {
            return numbered(firstOrdinal + size, count);
        }
        if (size == 0 || count < 0) {
            throw new InputException("Cannot continue a timeline of " + size + " rows by " + count + ".");
        }
        boolean patterned = Dates.isTrading(frequency) || frequency == Frequency.WEEKLY;
        List<LocalDateTime> recent = IntStream.range(
                        Math.max(0, size - (patterned ? ROWS_THAT_SHOW_THE_PATTERN : 1)), size)
                .mapToObj(this::time)
                .toList();
        long[] future = Dates.continuation(frequency, recent, count).stream()
                .mapToLong(Dates::seconds)
                .toArray();
        return new Timeline(frequency, firstOrdinal + size, future, 0, count);
    }

    /** Returns the number of rows that end before the date or row number {@code label} begins. */
    public int rowsBefore(String label) {
        if (frequency == Frequency.NUMBERED) {
            return clamp(rowNumber(label) - firstOrdinal);
        }
        return rowsBefore(Dates.normalize(frequency, Dates.span(label).start()));
    }

    /** Returns the number of rows that begin before the date or row number {@code label} ends. */
    public int rowsThrough(String label) {
        return frequency == Frequency.NUMBERED
                ? clamp(rowNumber(label) - firstOrdinal + 1)
                : rowsBefore(Dates.span(label).end());
    }

    private int rowsBefore(LocalDateTime time) {
        int found = Arrays.binarySearch(seconds, offset, offset + size, Dates.seconds(time));
        return (found >= 0 ? found : -found - 1) - offset;
    }

    private int clamp(long rows) {
        return (int) Math.max(0, Math.min(size, rows));
    }

    private static long rowNumber(String label) {
        try {
            return Integer.parseInt(label.strip());
        } catch (NumberFormatException e) {
            throw new InputException("\"" + label + "\" is not a row number, and the data has no dates.", e);
        }
    }

    /** Joins a timeline that starts right after this one. Numbered rows are numbered on. */
    Timeline append(Timeline later) {
        if (later.size == 0 || size == 0) {
            return size == 0 ? later : this;
        }
        if (frequency == Frequency.NUMBERED && later.frequency == frequency) {
            return numbered(firstOrdinal, size + later.size);
        }
        boolean daily = frequency == Frequency.TRADING_DAYS && later.frequency == Frequency.DAILY;
        if ((later.frequency != frequency && !daily) || !Dates.follows(frequency, time(size - 1), later.time(0))) {
            throw new InputException(
                    "The new rows (" + later + ") must start right after the old ones (" + this + ").");
        }
        long[] joined = Arrays.copyOf(stamps(), size + later.size);
        System.arraycopy(later.seconds, later.offset, joined, size, later.size);
        return new Timeline(frequency, firstOrdinal, joined, 0, joined.length);
    }

    long firstOrdinal() {
        return firstOrdinal;
    }

    long[] stamps() {
        return frequency == Frequency.NUMBERED ? new long[0] : Arrays.copyOfRange(seconds, offset, offset + size);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Timeline that
                && frequency == that.frequency
                && size == that.size
                && (frequency != Frequency.NUMBERED || firstOrdinal == that.firstOrdinal)
                && Arrays.equals(stamps(), that.stamps());
    }

    @Override
    public int hashCode() {
        return Objects.hash(frequency.name(), size, Arrays.hashCode(stamps()));
    }

    /** Returns the span and frequency, such as {@code 1960-01 to 2019-12, monthly}. */
    @Override
    public String toString() {
        return (size == 0 ? "no periods" : label(0) + " to " + label(size - 1)) + ", " + frequency;
    }
}
