package dfm.io;

import dfm.api.Panel;
import dfm.io.calendar.Periods;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Joins the panels of several files or tables by date. */
final class Join {
    private Join() {}

    /** Joins parts, whose places are the names of their files, sheets or blocks. */
    static Dataset of(List<String> places, List<Dataset> parts, Notes notes) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        Periods periods = JointCalendar.of(places, parts, notes);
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
            String file = places.get(k);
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
                                List.of(name), file, values, part.transforms().of(name)));
            }
            offset += panel.periods();
        }
        List<Series> all = byName.values().stream()
                .flatMap(namesakes -> merge(namesakes, notes).stream())
                .toList();
        notes.decide("join: " + parts.size() + " tables by date, "
                + periods.timeline().cadence());
        return Series.collect("The files", periods.timeline(), all, ReadOptions.defaults(), notes);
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
        return file.replaceFirst(".*[/\\\\]", "").replaceFirst("\\.\\w+(\\.gz)?$", "");
    }
}
