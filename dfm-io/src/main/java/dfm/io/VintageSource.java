package dfm.io;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The vintages of one publisher. Each is read when it is asked for, and only the last one read is kept. */
final class VintageSource {
    /**
     * One vintage, not yet read.
     *
     * @param place its file, and where it stands in it
     */
    record Entry(String place, LocalDate date, Supplier<Dataset> reader) {}

    /** A vintage that is read. */
    record Edition(String place, LocalDate date, Dataset data) {}

    private final NavigableMap<LocalDate, Entry> entries = new TreeMap<>();
    private volatile @Nullable Edition last;

    VintageSource(List<Entry> vintages) {
        for (Entry entry : vintages) {
            Entry twin = entries.put(entry.date, entry);
            if (twin != null) {
                throw new InputException(twin.place + " and " + entry.place + " are two vintages of one date, "
                        + entry.date + ". Remove one, or give each publisher's files as a source of their own.");
            }
        }
    }

    NavigableSet<LocalDate> dates() {
        return entries.navigableKeySet();
    }

    /** Returns the latest vintage that was published by a day. */
    Optional<Edition> asOf(LocalDate day) {
        return Optional.ofNullable(entries.floorEntry(day)).map(found -> read(found.getValue()));
    }

    private Edition read(Entry entry) {
        Edition edition = last;
        if (edition == null || !edition.date.equals(entry.date)) {
            edition = new Edition(entry.place, entry.date, Source.withinHeap(entry.place, entry.reader));
            requireNoLaterValue(edition);
            last = edition;
        }
        return edition;
    }

    /** A period may still run when its value is published, as a survey's month does. It must have begun. */
    private static void requireNoLaterValue(Edition edition) {
        Panel panel = edition.data.levels();
        Timeline timeline = panel.timeline();
        if (timeline.frequency() == Frequency.NUMBERED) {
            throw new InputException(
                    edition.place + " has no dates for its rows, which a vintage needs. Add a column of dates.");
        }
        for (int row = timeline.rowsThrough(edition.date.toString()); row < panel.periods(); row++) {
            // A fiscal period begins before the calendar's period that labels it.
            boolean begun = timeline.cadence().months() > 0
                    && !timeline.lastMonth(row)
                            .minusMonths(timeline.cadence().months() - 1L)
                            .atDay(1)
                            .isAfter(edition.date);
            for (int i = 0; i < panel.seriesCount() && !begun; i++) {
                if (!Double.isNaN(panel.get(row, i))) {
                    throw new InputException(
                            edition.place + ": " + Notes.quote(panel.series().get(i)) + " has a value for "
                                    + timeline.label(row) + ", which is after the vintage's date, " + edition.date
                                    + ". Correct the date of the vintage, or remove the value.");
                }
            }
        }
    }
}
