package dfm.api;

import dfm.api.Stamps.Clock;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The calendar of a panel: consecutive periods of one cadence, oldest first. Immutable. */
public final class Timeline {
    private final Cadence cadence;
    private final long firstOrdinal;
    private final Stamps stamps;
    private final int offset;
    private final int size;
    private final SeasonRule rule;

    // Computed on first use. A race computes the same immutable value twice.
    private volatile @Nullable Schedule schedule;
    private volatile @Nullable List<Cycle> cycles;
    private volatile @Nullable Timeline future;
    /** By period, each row's position plus 1, or 0 until it is asked for. Estimators ask again for every series. */
    private final Map<Integer, int[]> positions = new ConcurrentHashMap<>(0);

    private Timeline(Cadence cadence, long firstOrdinal, Stamps stamps, int offset, int size, SeasonRule rule) {
        this.cadence = cadence;
        this.firstOrdinal = firstOrdinal;
        this.stamps = stamps;
        this.offset = offset;
        this.size = size;
        this.rule = rule;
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
        return new Timeline(Cadence.of(Frequency.NUMBERED), first, Stamps.NONE, 0, size, SeasonRule.BY_ROW);
    }

    /** Returns {@code size} periods from the one that a label such as {@code 1960-01} names. Trading skips weekends. */
    public static Timeline starting(Frequency frequency, String first, int size) {
        return starting(Cadence.of(frequency), first, size);
    }

    /** Returns {@code size} periods of any cadence from the one that a label names. */
    public static Timeline starting(Cadence cadence, String first, int size) {
        Timeline head = of(cadence, List.of(Dates.span(first).start()));
        return size == 0 ? head.slice(0, 0) : head.append(head.next(size - 1));
    }

    /**
     * Returns the periods that hold the given times.
     *
     * @throws InputException unless each is the period after the one before
     */
    public static Timeline of(Frequency frequency, List<LocalDateTime> times) {
        return of(Cadence.of(frequency), times);
    }

    /** Does as {@link #of(Frequency, List)} for any cadence. A fiscal period is given by a time in its last month. */
    public static Timeline of(Cadence cadence, List<LocalDateTime> times) {
        return checked(cadence, Stamps.of(cadence, times, new int[0], Clock.STEADY));
    }

    /** Does as {@link #of(Cadence, List)} for the times of a clock that may skip or repeat an hour. */
    public static Timeline ofLocalTimes(Cadence cadence, List<LocalDateTime> times) {
        return checked(withTimes(cadence), Stamps.of(cadence, times, new int[0], Clock.LOCAL));
    }

    /** Does as {@link #of(Cadence, List)} for times with offsets. Labels show them, and seasons follow the local clock. */
    public static Timeline ofOffsetTimes(Cadence cadence, List<OffsetDateTime> times) {
        List<LocalDateTime> local =
                times.stream().map(OffsetDateTime::toLocalDateTime).toList();
        int[] offsets = times.stream()
                .mapToInt(time -> time.getOffset().getTotalSeconds())
                .toArray();
        return checked(withTimes(cadence), Stamps.of(cadence, local, offsets, Clock.OFFSET));
    }

    private static Cadence withTimes(Cadence cadence) {
        if (!cadence.hasTimes()) {
            throw new InputException("Rows that are " + cadence + " have no time of day. Use Timeline.of.");
        }
        return cadence;
    }

    static Timeline checked(Cadence cadence, Stamps stamps) {
        if (cadence.frequency() == Frequency.NUMBERED) {
            throw new InputException("Numbered rows have no dates. Use Timeline.numbered.");
        }
        for (int row = 1; row < stamps.size(); row++) {
            if (!stamps.follows(cadence, row)) {
                throw new InputException("In " + cadence + " data, " + stamps.time(row) + " is not the period after "
                        + stamps.time(row - 1) + ". Give every period once, oldest first, with NaN for a gap.");
            }
        }
        long first = stamps.size() == 0 ? 0 : cadence.ordinal(stamps.time(0));
        return new Timeline(cadence, first, stamps, 0, stamps.size(), SeasonRule.BY_DATE);
    }

    /** Returns how far apart the rows are, as far as {@link Frequency} can say. {@link #cadence} is exact. */
    public Frequency frequency() {
        return cadence.frequency();
    }

    /** Returns the exact step from one row to the next. */
    public Cadence cadence() {
        return cadence;
    }

    /** Returns the number of periods. */
    public int size() {
        return size;
    }

    /** Returns a row's date in the form of its cadence, with its offset from UTC if it has one, or its number. */
    public String label(int row) {
        Objects.checkIndex(row, size);
        return isNumbered()
                ? Long.toString(firstOrdinal + row)
                : cadence.label(time(row)) + offset(row).map(ZoneOffset::getId).orElse("");
    }

    /**
     * Returns the start of the calendar's year, half-year, quarter, month or day that labels a row, or its local time.
     *
     * @throws IllegalStateException if the rows are numbered
     */
    public LocalDateTime time(int row) {
        if (isNumbered()) {
            throw new IllegalStateException("Numbered rows have no dates.");
        }
        return stamps.time(offset + Objects.checkIndex(row, size));
    }

    /** Returns how far a row's time is ahead of UTC, where that is known. */
    public Optional<ZoneOffset> offset(int row) {
        return stamps.clock() == Clock.OFFSET
                ? Optional.of(ZoneOffset.ofTotalSeconds(stamps.offset(offset + Objects.checkIndex(row, size))))
                : Optional.empty();
    }

    /** Returns the last month of a row's period, fiscal or not. For periods under a month it is that of the date. */
    public YearMonth lastMonth(int row) {
        return YearMonth.from(time(row)).plusMonths(Math.max(0, cadence.months() - 1 - cadence.monthsEarly()));
    }

    /** Returns the calendar's cycles, shortest first: the day and the week for times, the week and the year for days. */
    public List<Cycle> cycles() {
        List<Cycle> known = cycles;
        if (known == null) {
            known = SeasonRule.cycles(cadence, schedule());
            cycles = known;
        }
        return known;
    }

    /**
     * Returns the number of seasons that estimators take unless told otherwise: those of the shortest cycle, or 1 if there
     * is none. Trading data has 1 too, unless its rows are less than an hour apart.
     */
    public int period() {
        if (!rule.byDate() || cycles().isEmpty()) {
            return frequency().period();
        }
        boolean bars = !cadence.isRegular()
                && schedule().times().size() > 1
                && Duration.between(
                                        schedule().times().get(0),
                                        schedule().times().get(1))
                                .toHours()
                        == 0;
        return cadence.isRegular() || bars ? cycles().get(0).period() : 1;
    }

    /**
     * Returns a row's season, from 0, as its date tells it. The row may lie beyond either end.
     *
     * <p>If {@code period} is that of one of the {@link #cycles}, a holiday, a 53rd week, a leap day or a clock change moves
     * no season, so rows may skip or repeat one. For any other period, and on the timeline of a model that 1.0.0 stored,
     * this is {@link #season}. Monday, midnight and the start of January are 0.
     */
    public int position(int row, int period) {
        if (!rule.byDate() || size == 0 || cadence.months() > 0) {
            return season(row, period);
        } else if (row < 0 || row >= size) {
            return byDate(row, period);
        }
        int[] known = positions.get(period);
        if (known == null) {
            known = positions.computeIfAbsent(period, unused -> new int[size]);
        }
        if (known[row] == 0) {
            known[row] = byDate(row, period) + 1;
        }
        return known[row] - 1;
    }

    private int byDate(int row, int period) {
        Optional<Cycle> cycle = SeasonRule.matching(cadence, cycles(), period);
        if (cycle.isEmpty()) {
            return season(row, period);
        } else if (row < 0) {
            return Math.floorMod(position(0, period) + row, period);
        }
        return rule.position(cadence, schedule(), cycle.get(), row < size ? time(row) : futureTime(row - size))
                % period;
    }

    private LocalDateTime futureTime(int ahead) {
        Timeline known = future;
        if (known == null || known.size <= ahead) {
            known = next(2 * ahead + 1);
            future = known;
        }
        return known.time(ahead);
    }

    /**
     * Returns a row's season, from 0, in a cycle of {@code period} rows. The row may lie beyond either end. It counts rows,
     * where {@link #position} reads the date.
     *
     * <p>January, the first quarter, Monday, midnight and row number 1 are season 0. Trading data counts from the first
     * row of the timeline that this one was cut from. A row keeps its season in every slice.
     */
    public int season(int row, int period) {
        return Math.floorMod(firstOrdinal + row - (isNumbered() ? 1 : 0), period);
    }

    /** Returns the rows from {@code from} up to, but not including, {@code to}. */
    public Timeline slice(int from, int to) {
        Objects.checkFromToIndex(from, to, size);
        return new Timeline(cadence, firstOrdinal + from, stamps, offset + from, to - from, rule);
    }

    /**
     * Returns the {@code count} periods after the last. Trading goes on at the usual weekdays and times of day, also after
     * a slice that is too short to show them. Future holidays and clock changes are not known.
     */
    public Timeline next(int count) {
        if (isNumbered()) {
            return numbered(firstOrdinal + size, count);
        }
        if (size == 0 || count < 0) {
            throw new InputException("Cannot continue a timeline of " + size + " rows by " + count + ".");
        }
        int[] offsets = new int[stamps.clock() == Clock.OFFSET ? count : 0];
        Arrays.fill(offsets, stamps.offset(offset + size - 1));
        Stamps later = Stamps.of(cadence, schedule().after(cadence, time(size - 1), count), offsets, stamps.clock());
        return new Timeline(cadence, firstOrdinal + size, later, 0, count, settledRule());
    }

    /** Returns the number of rows that end before the date or row number {@code label} begins. */
    public int rowsBefore(String label) {
        if (isNumbered()) {
            return clamp(rowNumber(label) - firstOrdinal);
        }
        Dates.Span span = Dates.span(label);
        return rowsBefore(cadence.normalize(span.start()), span.offset());
    }

    /** Returns the number of rows that begin before the date or row number {@code label} ends. */
    public int rowsThrough(String label) {
        if (isNumbered()) {
            return clamp(rowNumber(label) - firstOrdinal + 1);
        }
        Dates.Span span = Dates.span(label);
        return rowsBefore(span.end(), span.offset());
    }

    private int rowsBefore(LocalDateTime time, @Nullable ZoneOffset zone) {
        boolean universal = zone != null && stamps.clock() == Clock.OFFSET;
        long seconds = zone != null && universal ? time.toEpochSecond(zone) : Dates.seconds(time);
        return stamps.firstFrom(offset, offset + size, seconds, universal) - offset;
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
        if (isNumbered() && later.isNumbered()) {
            return numbered(firstOrdinal, size + later.size);
        }
        boolean fits = cadence.unshifted().equals(later.cadence.unshifted())
                || (!cadence.isRegular() && !later.isNumbered() && frequency() == later.frequency())
                || (cadence.equals(Cadence.of(Frequency.TRADING_DAYS)) && later.frequency() == Frequency.DAILY);
        Stamps joined = fits ? stamps().followedBy(later.stamps()) : Stamps.NONE;
        if (!fits || !joined.follows(cadence, size)) {
            throw new InputException(
                    "The new rows (" + later + ") must start right after the old ones (" + this + ").");
        }
        return new Timeline(cadence, firstOrdinal, joined, 0, joined.size(), rule);
    }

    private boolean isNumbered() {
        return cadence.frequency() == Frequency.NUMBERED;
    }

    Schedule schedule() {
        Schedule known = rule.schedule() != null ? rule.schedule() : schedule;
        if (known == null) {
            known = isNumbered() ? Schedule.NONE : Schedule.before(cadence, stamps, offset + size);
            schedule = known;
        }
        return known;
    }

    /** Returns the rule for other rows that are to have the seasons of these. */
    private SeasonRule settledRule() {
        return new SeasonRule(rule.byDate(), rule.phase(), size == 0 ? null : schedule());
    }

    Timeline withSeasonsOf(Timeline fitted) {
        boolean alike = cadence.equals(fitted.cadence) && !(cadence.countsWeeks() && size > 0);
        SeasonRule own = new SeasonRule(fitted.rule.byDate(), fitted.rule.phase(), rule.schedule());
        return restored(firstOrdinal, alike && own.byDate() ? fitted.settledRule() : own);
    }

    Timeline withPhase(int phase) {
        return restored(firstOrdinal, new SeasonRule(rule.byDate(), phase, rule.schedule()));
    }

    Timeline restored(long first, SeasonRule seasons) {
        return new Timeline(cadence, first, stamps, offset, size, seasons);
    }

    SeasonRule rule() {
        return rule;
    }

    long firstOrdinal() {
        return firstOrdinal;
    }

    Stamps stamps() {
        return isNumbered() ? Stamps.NONE : stamps.range(offset, offset + size);
    }

    /** Two timelines are equal if they have the same frequency and labels. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Timeline that
                && frequency() == that.frequency()
                && cadence.months() == that.cadence.months()
                && size == that.size
                && (!isNumbered() || firstOrdinal == that.firstOrdinal)
                && stamps().sameTimes(that.stamps());
    }

    @Override
    public int hashCode() {
        return Objects.hash(frequency().name(), size, size == 0 ? "" : label(0));
    }

    /** Returns the span and cadence, such as {@code 1960-01 to 2019-12, monthly}. */
    @Override
    public String toString() {
        return (size == 0 ? "no periods" : label(0) + " to " + label(size - 1)) + ", " + cadence
                + (stamps.clock() == Clock.LOCAL ? ", local time" : "");
    }
}
