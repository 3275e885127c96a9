package dfm.api;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.YearMonth;
import java.time.format.TextStyle;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The exact step from one row to the next: any {@link Frequency}, half-years, fortnights, a step under an hour, or fiscal
 * periods. Immutable.
 *
 * <p>{@link Frequency} is a closed set, so that a {@code switch} over it stays complete. A cadence that it has no name for
 * counts there as dated rows between which there are no periods: half-years and fortnights as {@link
 * Frequency#TRADING_DAYS}, and steps under an hour as {@link Frequency#TRADING_HOURS}.
 */
public final class Cadence {
    /** One row in six months, labelled {@code 2020-H1}. */
    public static final Cadence HALF_YEARLY = new Cadence(Frequency.TRADING_DAYS, ChronoUnit.MONTHS, 6, 0);

    /** One row in two weeks, labelled {@code 2020-01-31}. A holiday may move a date by up to three days. */
    public static final Cadence FORTNIGHTLY = new Cadence(Frequency.TRADING_DAYS, ChronoUnit.DAYS, 14, 0);

    static final int HOUR = 3600;
    static final int DAY = 24 * HOUR;
    private static final int HOLIDAY_MOVE = 3;

    private final Frequency frequency;
    private final ChronoUnit unit;

    /** The units in a period, or 0 where rows come as they come. */
    private final int step;

    /** The months by which a fiscal period ends before the calendar's period that labels it. */
    private final int monthsEarly;

    private Cadence(Frequency frequency, ChronoUnit unit, int step, int monthsEarly) {
        this.frequency = frequency;
        this.unit = unit;
        this.step = step;
        this.monthsEarly = monthsEarly;
    }

    /** Returns the cadence that a frequency names. */
    public static Cadence of(Frequency frequency) {
        return switch (frequency) {
            case YEARLY -> new Cadence(frequency, ChronoUnit.MONTHS, 12, 0);
            case QUARTERLY -> new Cadence(frequency, ChronoUnit.MONTHS, 3, 0);
            case MONTHLY -> new Cadence(frequency, ChronoUnit.MONTHS, 1, 0);
            case WEEKLY -> new Cadence(frequency, ChronoUnit.DAYS, 7, 0);
            case DAILY -> new Cadence(frequency, ChronoUnit.DAYS, 1, 0);
            case HOURLY -> new Cadence(frequency, ChronoUnit.SECONDS, HOUR, 0);
            case TRADING_DAYS -> new Cadence(frequency, ChronoUnit.DAYS, 0, 0);
            case TRADING_HOURS, NUMBERED -> new Cadence(frequency, ChronoUnit.SECONDS, 0, 0);
        };
    }

    /**
     * Returns a step that goes on day and night, such as 15 minutes.
     *
     * @throws InputException unless it is a whole number of seconds, from one second to one hour
     */
    public static Cadence every(Duration step) {
        if (step.getNano() != 0 || step.getSeconds() < 1 || step.getSeconds() > HOUR) {
            throw new InputException("A step must be whole seconds, from a second to an hour, not " + step + ".");
        }
        return step.getSeconds() == HOUR
                ? of(Frequency.HOURLY)
                : new Cadence(Frequency.TRADING_HOURS, ChronoUnit.SECONDS, (int) step.getSeconds(), 0);
    }

    /**
     * Reads a name such as {@code monthly}, {@code trading-days}, {@code half-yearly} or {@code fortnightly}, or a step such
     * as {@code 15min} or {@code 30s}.
     *
     * @throws InputException for any other text
     */
    public static Cadence parse(String name) {
        String word = name.strip().toLowerCase(Locale.ROOT).replaceAll("[ _]", "-");
        if (word.matches("\\d{1,4}(min|s)")) {
            return every(
                    Duration.ofSeconds(Long.parseLong(word.replaceAll("\\D", "")) * (word.endsWith("min") ? 60 : 1)));
        }
        Map<String, Cadence> named = new LinkedHashMap<>();
        Stream.concat(Arrays.stream(Frequency.values()).map(Cadence::of), Stream.of(HALF_YEARLY, FORTNIGHTLY))
                .forEach(cadence -> named.put(cadence.toString().replace(' ', '-'), cadence));
        named.put("15min", every(Duration.ofMinutes(15)));
        return Optional.ofNullable(named.get(word))
                .orElseThrow(() -> InputException.unknown("frequency", name, named.keySet()));
    }

    /**
     * Returns the fiscal years, half-years or quarters of which one ends with the given month. Each is labelled as the
     * calendar's period in which it ends.
     *
     * @throws InputException if the periods are not made of months
     */
    public Cadence endingIn(Month month) {
        if (months() == 0) {
            throw new InputException("Periods that are " + this + " do not end with a month.");
        }
        return new Cadence(frequency, unit, step, Math.floorMod(-month.getValue(), step));
    }

    /** Returns the frequency that this cadence counts as. */
    public Frequency frequency() {
        return frequency;
    }

    /** Returns the months in a period, or 0 if periods are not made of months. */
    public int months() {
        return unit == ChronoUnit.MONTHS ? step : 0;
    }

    /** Returns the length of a period. It is zero for periods of months, and for trading and numbered rows. */
    public Duration duration() {
        return unit == ChronoUnit.MONTHS ? Duration.ZERO : Duration.of(step, unit);
    }

    /** Tells whether every period has a row. Trading and numbered rows come as they come. */
    public boolean isRegular() {
        return step > 0;
    }

    /** Tells whether rows have a time of day. */
    public boolean hasTimes() {
        return unit == ChronoUnit.SECONDS && frequency != Frequency.NUMBERED;
    }

    int step() {
        return step;
    }

    int monthsEarly() {
        return monthsEarly;
    }

    /** Tells whether rows are weeks or fortnights, whose dates a holiday may move. */
    boolean countsWeeks() {
        return unit == ChronoUnit.DAYS && step >= 7;
    }

    /** Returns the cadence with periods of the same length that end with the calendar's. */
    Cadence unshifted() {
        return new Cadence(frequency, unit, step, 0);
    }

    /** Moves a time to the start of its period of months, or of its day. */
    LocalDateTime normalize(LocalDateTime time) {
        return unit == ChronoUnit.MONTHS
                ? time.truncatedTo(ChronoUnit.DAYS).withDayOfMonth(1).minusMonths((time.getMonthValue() - 1) % step)
                : time.truncatedTo(unit);
    }

    /** Counts periods from a fixed start, so that January, the first quarter, Monday and midnight are season 0. */
    long ordinal(LocalDateTime time) {
        if (step == 0) {
            return 0;
        }
        long units =
                switch (unit) {
                    case MONTHS -> 12L * time.getYear() + time.getMonthValue() - 1;
                    case DAYS -> Dates.daysFromMonday(time);
                    default ->
                        DAY * Dates.daysFromMonday(time) + time.toLocalTime().toSecondOfDay();
                };
        return Math.floorDiv(units, step);
    }

    LocalDateTime plus(LocalDateTime time, long periods) {
        return time.plus(periods * step, unit);
    }

    /** Tells whether {@code later} can be the row after {@code earlier}. */
    boolean follows(LocalDateTime earlier, LocalDateTime later) {
        if (step == 0) {
            return later.isAfter(earlier);
        }
        LocalDateTime expected = plus(earlier, 1);
        return countsWeeks()
                ? Math.abs(ChronoUnit.DAYS.between(expected, later)) <= HOLIDAY_MOVE
                : expected.equals(later);
    }

    String label(LocalDateTime time) {
        return switch (months()) {
            case 12 -> Integer.toString(time.getYear());
            case 6 -> time.getYear() + "-H" + (time.getMonthValue() + 5) / 6;
            case 3 -> time.getYear() + "-Q" + (time.getMonthValue() + 2) / 3;
            case 1 -> YearMonth.from(time).toString();
            default -> unit == ChronoUnit.DAYS ? time.toLocalDate().toString() : Dates.withTimeOfDay(time);
        };
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cadence that
                && frequency == that.frequency
                && step == that.step
                && monthsEarly == that.monthsEarly;
    }

    @Override
    public int hashCode() {
        return Objects.hash(frequency.name(), step, monthsEarly);
    }

    /** Returns the name in plain words, such as {@code every 15 minutes} or {@code yearly, ending in June}. */
    @Override
    public String toString() {
        if (monthsEarly > 0) {
            return unshifted() + ", ending in "
                    + Month.of(step - monthsEarly).getDisplayName(TextStyle.FULL, Locale.ENGLISH)
                    + (step < 12 ? " and so on" : "");
        } else if (equals(of(frequency))) {
            return frequency.toString();
        } else if (unit != ChronoUnit.SECONDS) {
            return unit == ChronoUnit.MONTHS ? "half-yearly" : "fortnightly";
        }
        int count = step % 60 == 0 ? step / 60 : step;
        String noun = step % 60 == 0 ? "minute" : "second";
        return "every " + (count == 1 ? noun : count + " " + noun + "s");
    }
}
