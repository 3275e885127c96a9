package dfm.io;

import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.io.grid.Notes;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Joins daily and weekly data to monthly and slower data, by their means over each month. */
final class MonthlyMeans {
    /** A first month counts as whole if its first value comes within a week. */
    private static final int WEEK = 7;

    private MonthlyMeans() {}

    /** Joins as {@link Join} does. A last month that is incomplete becomes a gap, and is kept in {@link Dataset#monthsToDate()}. */
    static Dataset join(List<String> places, List<Dataset> parts) {
        Notes notes = new Notes();
        if (parts.stream().noneMatch(part -> part.levels().timeline().cadence().months() > 0)
                || parts.stream().noneMatch(MonthlyMeans::isFaster)) {
            return Join.of(places, parts, notes);
        }
        notes.decide("join: daily and weekly values are averaged over each month");
        Dataset joined = Join.of(
                places,
                parts.stream()
                        .map(part -> isFaster(part) ? averaged(part) : part)
                        .toList(),
                notes);
        Panel levels = joined.levels();
        Map<String, double[]> toDate = new LinkedHashMap<>();
        Map<String, Integer> incomplete = new HashMap<>();
        for (Dataset part : parts.stream().filter(MonthlyMeans::isFaster).toList()) {
            Panel fast = part.levels();
            for (String name :
                    fast.series().stream().filter(levels.series()::contains).toList()) {
                int last = IntStream.range(0, fast.periods())
                        .filter(t -> !Double.isNaN(fast.get(t, name)))
                        .max()
                        .orElse(-1);
                if (last >= 0
                        && month(fast.timeline().slice(0, last + 1).next(1), 0).equals(month(fast.timeline(), last))) {
                    Map<YearMonth, Double> means =
                            means(fast, name, fast.timeline().time(last).getDayOfMonth());
                    toDate.put(
                            name,
                            IntStream.range(0, levels.periods())
                                    .mapToDouble(t ->
                                            means.getOrDefault(levels.timeline().lastMonth(t), Double.NaN))
                                    .toArray());
                    incomplete.put(
                            name,
                            levels.timeline()
                                    .rowsBefore(month(fast.timeline(), last).toString()));
                }
            }
        }
        return new Dataset(
                joined,
                levels.withValues((t, i) ->
                        incomplete.getOrDefault(levels.series().get(i), -1) == t ? Double.NaN : levels.get(t, i)),
                Panel.ofColumns(
                        levels.timeline(),
                        List.copyOf(toDate.keySet()),
                        toDate.values().toArray(double[][]::new)));
    }

    private static boolean isFaster(Dataset part) {
        Timeline timeline = part.levels().timeline();
        return timeline.size() > 0
                && timeline.cadence().months() == 0
                && timeline.frequency() != Frequency.NUMBERED
                && !timeline.cadence().hasTimes();
    }

    private static YearMonth month(Timeline timeline, int row) {
        return YearMonth.from(timeline.time(row));
    }

    private static Dataset averaged(Dataset part) {
        Panel fast = part.levels();
        YearMonth first = month(fast.timeline(), 0);
        int months = (int) first.until(month(fast.timeline(), fast.periods() - 1), ChronoUnit.MONTHS) + 1;
        boolean startsLate = fast.timeline().time(0).getDayOfMonth() > WEEK;
        List<Map<YearMonth, Double>> means = fast.series().stream()
                .map(name -> means(fast, name, Integer.MAX_VALUE))
                .toList();
        return new Dataset(
                part,
                Panel.of(
                        Timeline.starting(Frequency.MONTHLY, first.toString(), months),
                        fast.series(),
                        (t, i) -> t == 0 && startsLate
                                ? Double.NaN
                                : means.get(i).getOrDefault(first.plusMonths(t), Double.NaN)),
                part.monthsToDate());
    }

    private static Map<YearMonth, Double> means(Panel fast, String series, int lastDay) {
        double[] values = fast.column(series);
        return IntStream.range(0, values.length)
                .filter(t -> !Double.isNaN(values[t]) && fast.timeline().time(t).getDayOfMonth() <= lastDay)
                .boxed()
                .collect(Collectors.groupingBy(
                        t -> month(fast.timeline(), t), Collectors.averagingDouble(t -> values[t])));
    }
}
