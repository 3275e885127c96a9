package dfm.api;

import dfm.api.Stamps.Clock;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** A timeline in a saved model. Without the entry {@code calendar}, as 1.0.0 wrote it, seasons are counted in rows. */
final class TimelineState {
    private TimelineState() {}

    static ModelState write(Timeline timeline) {
        Stamps stamps = timeline.stamps();
        ModelState state = ModelState.empty()
                .with("frequency", timeline.frequency().name())
                .with("first", (double) timeline.firstOrdinal())
                .with("size", timeline.size())
                .with(
                        "seconds",
                        IntStream.range(0, stamps.size())
                                .mapToDouble(k -> (double) stamps.seconds(k))
                                .toArray());
        if (timeline.frequency() == Frequency.NUMBERED) {
            return state;
        }
        Schedule schedule = timeline.schedule();
        ModelState calendar = ModelState.empty()
                .with("step", timeline.cadence().step())
                .with("monthsEarly", timeline.cadence().monthsEarly())
                .with("clock", stamps.clock().name())
                .with(
                        "offsets",
                        IntStream.range(0, stamps.clock() == Clock.OFFSET ? stamps.size() : 0)
                                .mapToDouble(stamps::offset)
                                .toArray())
                .with("seasons", timeline.rule().byDate() ? "by date" : "by row")
                .with("phase", timeline.rule().phase())
                .with(
                        "weekdays",
                        schedule.days().stream()
                                .mapToDouble(DayOfWeek::getValue)
                                .toArray())
                .with(
                        "times",
                        schedule.times().stream()
                                .mapToDouble(LocalTime::toSecondOfDay)
                                .toArray());
        return state.with("calendar", calendar);
    }

    static Timeline read(String key, ModelState saved) {
        Frequency frequency = named(key, Frequency.values(), saved.text("frequency"), "frequency");
        long first = (long) saved.number("first");
        if (frequency == Frequency.NUMBERED) {
            return Timeline.numbered(first, saved.integer("size"));
        }
        try {
            boolean plain = !saved.has("calendar");
            Cadence cadence = plain ? Cadence.of(frequency) : cadence(frequency, saved.child("calendar"));
            Stamps stamps = stamps(key, cadence, saved);
            SeasonRule rule = plain ? SeasonRule.BY_ROW : rule(key, cadence, stamps, saved.child("calendar"));
            return Timeline.checked(cadence, stamps).restored(first, rule);
        } catch (DateTimeException e) {
            throw new InputException("The saved model is damaged: \"" + key + "\" holds an impossible date.", e);
        }
    }

    private static Cadence cadence(Frequency frequency, ModelState calendar) {
        int step = calendar.integer("step");
        Cadence cadence = Cadence.of(frequency);
        if (step != cadence.step()) {
            cadence = cadence.hasTimes()
                    ? Cadence.every(Duration.ofSeconds(step))
                    : step == Cadence.HALF_YEARLY.step() ? Cadence.HALF_YEARLY : Cadence.FORTNIGHTLY;
        }
        int early = calendar.integer("monthsEarly");
        return early == 0 ? cadence : cadence.endingIn(Month.DECEMBER.minus(early));
    }

    private static Stamps stamps(String key, Cadence cadence, ModelState saved) {
        double[] seconds = saved.numbers("seconds");
        Clock clock = saved.has("calendar")
                ? named(key, Clock.values(), saved.child("calendar").text("clock"), "clock")
                : Clock.STEADY;
        int[] offsets = clock != Clock.OFFSET
                ? new int[0]
                : Arrays.stream(saved.child("calendar").numbers("offsets"))
                        .mapToInt(offset ->
                                ZoneOffset.ofTotalSeconds((int) offset).getTotalSeconds())
                        .toArray();
        if (clock == Clock.OFFSET && offsets.length != seconds.length) {
            throw ModelState.damaged(key, "a calendar with an offset for each time");
        }
        return Stamps.of(
                cadence,
                Arrays.stream(seconds).mapToObj(s -> Dates.time((long) s)).toList(),
                offsets,
                clock);
    }

    private static SeasonRule rule(String key, Cadence cadence, Stamps stamps, ModelState calendar) {
        Schedule schedule = new Schedule(
                Arrays.stream(calendar.numbers("weekdays"))
                        .mapToObj(day -> DayOfWeek.of((int) day))
                        .sorted()
                        .toList(),
                Arrays.stream(calendar.numbers("times"))
                        .mapToObj(second -> LocalTime.ofSecondOfDay((long) second))
                        .distinct()
                        .sorted()
                        .toList());
        Schedule own = Schedule.before(cadence, stamps, stamps.size());
        if ((schedule.days().isEmpty() && !own.days().isEmpty())
                || (schedule.times().isEmpty() && !own.times().isEmpty())) {
            throw ModelState.damaged(key, "a calendar with its weekdays and times");
        }
        return new SeasonRule(Objects.equals(calendar.text("seasons"), "by date"), calendar.integer("phase"), schedule);
    }

    private static <E extends Enum<E>> E named(String key, E[] values, String name, String noun) {
        return Arrays.stream(values)
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow(() -> ModelState.damaged(key, "a calendar of a known " + noun));
    }
}
