package dfm.io;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Timeline;
import dfm.io.calendar.Periods;
import dfm.io.grid.Notes;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The calendar that several panels share, with the rows of one panel after those of the other. */
final class JointCalendar {
    private static final String PLACE = "The joined panel";

    private JointCalendar() {}

    static Periods of(List<String> places, List<Dataset> parts, Notes notes) {
        List<Timeline> timelines =
                parts.stream().map(part -> part.levels().timeline()).toList();
        List<Cadence> cadences =
                timelines.stream().map(Timeline::cadence).distinct().toList();
        if (timelines.stream().allMatch(timeline -> timeline.size() == 0)) {
            throw new InputException("The files hold no values. Check --missing.");
        } else if (cadences.stream().allMatch(cadence -> cadence.months() > 0)) {
            return byMonth(timelines, cadences, notes);
        } else if (cadences.equals(List.of(Cadence.of(Frequency.NUMBERED)))) {
            if (timelines.stream().distinct().count() == 1) {
                return new Periods(
                        timelines.get(0),
                        timelines.stream()
                                .flatMapToInt(timeline -> IntStream.range(0, timeline.size()))
                                .toArray());
            }
        } else {
            // Trading rows fit into the one regular calendar of their kind. Steps of different lengths do not go
            // together.
            List<Cadence> regular = cadences.stream().filter(Cadence::isRegular).toList();
            Cadence joint = regular.isEmpty() ? cadences.get(0) : regular.get(0);
            Cadence trading = Cadence.of(joint.hasTimes() ? Frequency.TRADING_HOURS : Frequency.TRADING_DAYS);
            boolean takesTrading = joint.months() == 0 && joint.duration().toDays() <= 1;
            if (cadences.stream()
                    .allMatch(cadence -> cadence.equals(joint) || (takesTrading && cadence.equals(trading)))) {
                return joint.hasTimes()
                        ? byTime(places, parts, timelines, joint)
                        : Periods.of(all(timelines, Timeline::time), joint, k -> PLACE);
            }
        }
        throw new InputException(
                "These files cannot be joined by date: "
                        + IntStream.range(0, places.size())
                                .mapToObj(k -> places.get(k) + " (" + timelines.get(k) + ")")
                                .collect(Collectors.joining(", "))
                        + ". Give files of one frequency, or monthly, quarterly and yearly ones. Files without dates need the same rows.");
    }

    private static <T> List<T> all(List<Timeline> timelines, BiFunction<Timeline, Integer, T> ofRow) {
        return timelines.stream()
                .flatMap(timeline -> IntStream.range(0, timeline.size()).mapToObj(row -> ofRow.apply(timeline, row)))
                .toList();
    }

    /** Takes the longest periods at whose ends all periods end, so that a fiscal period keeps its own last month. */
    private static Periods byMonth(List<Timeline> timelines, List<Cadence> cadences, Notes notes) {
        List<LocalDateTime> ends = all(
                timelines, (timeline, row) -> timeline.lastMonth(row).atDay(1).atStartOfDay());
        int shortest = cadences.stream().mapToInt(Cadence::months).min().orElseThrow();
        Month month = ends.get(0).getMonth();
        Cadence joint =
                List.of(Cadence.of(Frequency.YEARLY), Cadence.HALF_YEARLY, Cadence.of(Frequency.QUARTERLY)).stream()
                        .filter(cadence -> cadence.months() <= shortest
                                && ends.stream()
                                        .allMatch(end ->
                                                (end.getMonthValue() - month.getValue()) % cadence.months() == 0))
                        .map(cadence -> cadence.endingIn(month))
                        .findFirst()
                        .orElse(Cadence.of(Frequency.MONTHLY));
        if (cadences.size() > 1) {
            notes.decide("join: the value of a longer period stands in its last "
                    + (joint.months() == 1 ? "month" : joint.months() == 3 ? "quarter" : "half-year"));
        }
        return Periods.of(ends, joint, k -> PLACE);
    }

    /** Times with offsets are matched in UTC, and keep the clock of the first panel that has each. */
    private static Periods byTime(List<String> places, List<Dataset> parts, List<Timeline> timelines, Cadence joint) {
        boolean marked = timelines.stream().anyMatch(JointCalendar::hasOffsets);
        if (!marked && parts.stream().map(part -> part.offset).distinct().count() > 1) {
            throw new InputException(
                    "The times of " + places + " have different offsets from UTC. Export them all in one time zone.");
        } else if (timelines.stream().distinct().count() == 1) {
            return new Periods(
                    timelines.get(0),
                    all(timelines, (timeline, row) -> row).stream()
                            .mapToInt(Integer::intValue)
                            .toArray());
        }
        List<LocalDateTime> times = all(timelines, Timeline::time);
        if (!marked) {
            if (timelines.stream().anyMatch(JointCalendar::repeatsAnHour)) {
                throw new InputException("The local times of " + places + " repeat an hour where the clock goes back."
                        + " Give files of the same span, or export the times with their offsets.");
            }
            return Periods.of(times, joint, k -> PLACE);
        }
        int[] offsets = parts.stream()
                .flatMapToInt(
                        part -> IntStream.range(0, part.levels().periods()).map(row -> part.levels()
                                .timeline()
                                .offset(row)
                                .map(ZoneOffset::getTotalSeconds)
                                .orElse(part.offset)))
                .toArray();
        return Periods.of(
                        IntStream.range(0, offsets.length)
                                .mapToObj(k -> times.get(k).minusSeconds(offsets[k]))
                                .toList(),
                        joint,
                        k -> PLACE)
                .withOffsets(offsets);
    }

    private static boolean hasOffsets(Timeline timeline) {
        return timeline.size() > 0 && timeline.offset(0).isPresent();
    }

    private static boolean repeatsAnHour(Timeline timeline) {
        return IntStream.range(1, timeline.size())
                .anyMatch(row -> !timeline.time(row).isAfter(timeline.time(row - 1)));
    }
}
