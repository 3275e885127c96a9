package dfm.io;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins the panels of several files by date. */
final class Join {
    private static final Set<Frequency> BY_MONTH = Set.of(Frequency.YEARLY, Frequency.QUARTERLY, Frequency.MONTHLY);
    private static final Set<Frequency> BY_DAY = Set.of(Frequency.DAILY, Frequency.TRADING_DAYS);
    private static final Set<Frequency> BY_HOUR = Set.of(Frequency.HOURLY, Frequency.TRADING_HOURS);

    private Join() {}

    static Dataset of(List<Path> files, List<Dataset> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        Notes notes = new Notes();
        Periods periods = periods(
                files, parts.stream().map(part -> part.levels().timeline()).toList(), notes);
        if (BY_HOUR.contains(periods.timeline().frequency())
                && parts.stream().map(part -> part.offset).distinct().count() > 1) {
            throw new InputException(
                    "The times of " + files + " have different offsets from UTC. Export them all in one time zone.");
        }
        int size = periods.timeline().size();
        Limits.requireCells(
                "The joined panel",
                size
                        * parts.stream()
                                .mapToLong(part -> part.levels().seriesCount())
                                .sum());
        Map<String, List<Series>> byName = new LinkedHashMap<>();
        int offset = 0;
        for (int k = 0; k < parts.size(); k++) {
            Path file = files.get(k);
            Dataset part = parts.get(k);
            part.decisions().forEach(decision -> notes.decide(file + ": " + decision));
            part.warnings().forEach(notes::warn);
            Panel panel = part.levels();
            for (int i = 0; i < panel.seriesCount(); i++) {
                double[] values = Series.gaps(size);
                for (int row = 0; row < panel.periods(); row++) {
                    values[periods.rows()[offset + row]] = panel.get(row, i);
                }
                String name = panel.series().get(i);
                byName.computeIfAbsent(name, key -> new ArrayList<>())
                        .add(new Series(
                                List.of(name),
                                file.toString(),
                                values,
                                part.transforms().of(name)));
            }
            offset += panel.periods();
        }
        List<Series> all = byName.values().stream()
                .flatMap(namesakes -> merge(namesakes, notes).stream())
                .toList();
        notes.decide("join: " + files.size() + " files by date, "
                + periods.timeline().frequency());
        return Series.collect("The files", periods.timeline(), all, ReadOptions.defaults(), notes);
    }

    /** Returns the common calendar, with the rows of one file after those of the other. */
    private static Periods periods(List<Path> files, List<Timeline> timelines, Notes notes) {
        Set<Frequency> all = timelines.stream().map(Timeline::frequency).collect(Collectors.toCollection(TreeSet::new));
        if (all.equals(Set.of(Frequency.NUMBERED))
                && timelines.stream().distinct().count() == 1) {
            return new Periods(
                    timelines.get(0),
                    timelines.stream()
                            .flatMapToInt(timeline -> IntStream.range(0, timeline.size()))
                            .toArray());
        } else if (Stream.of(BY_MONTH, BY_DAY, BY_HOUR, Set.of(Frequency.WEEKLY))
                .noneMatch(family -> family.containsAll(all))) {
            throw new InputException(
                    "These files cannot be joined by date: "
                            + IntStream.range(0, files.size())
                                    .mapToObj(k -> files.get(k) + " (" + timelines.get(k) + ")")
                                    .collect(Collectors.joining(", "))
                            + ". Give files of one frequency, or monthly, quarterly and yearly ones. Files without dates need the same rows.");
        }
        boolean monthly = BY_MONTH.containsAll(all);
        Frequency frequency = monthly ? Collections.max(all) : Collections.min(all);
        if (monthly && all.size() > 1) {
            notes.decide("join: the value of a longer period stands in its last "
                    + (frequency == Frequency.MONTHLY ? "month" : "quarter"));
        }
        List<LocalDateTime> times = timelines.stream()
                .flatMap(timeline -> IntStream.range(0, timeline.size())
                        .mapToObj(timeline::time)
                        .map(time -> monthly
                                ? Periods.next(time, timeline.frequency()).minusDays(1)
                                : time))
                .toList();
        if (times.isEmpty()) {
            throw new InputException("The files hold no values. Check --missing.");
        }
        return Periods.of(times, frequency, k -> "The joined panel");
    }

    /** Series of one name are one series where they never disagree. Otherwise each takes its file's name. */
    private static List<Series> merge(List<Series> namesakes, Notes notes) {
        Series first = namesakes.get(0);
        if (namesakes.size() == 1) {
            return namesakes;
        }
        double[] merged = first.values().clone();
        for (Series other : namesakes) {
            for (int row = 0; row < merged.length; row++) {
                double value = other.values()[row];
                if (Double.isNaN(merged[row])) {
                    merged[row] = value;
                } else if (!Double.isNaN(value) && value != merged[row]) {
                    notes.decide("join: series of one name that disagree have their file's name in front");
                    return namesakes.stream()
                            .map(series -> new Series(
                                    List.of(stem(series.place()) + " " + series.name()),
                                    series.place(),
                                    series.values(),
                                    series.code()))
                            .toList();
                }
            }
        }
        notes.decide("join: series of one name that never disagree are one series");
        return List.of(new Series(first.parts(), first.place(), merged, first.code()));
    }

    private static String stem(String file) {
        return String.valueOf(Path.of(file).getFileName()).replaceFirst("\\.\\w+(\\.gz)?$", "");
    }
}
