package dfm.io;

import dfm.api.Cadence;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.io.grid.Notes;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Data as it was published on each of many days. Immutable.
 *
 * <p>Files are read when a day is asked for, so memory does not grow with their number, and a damaged one is found only then.
 */
public final class Vintages {
    private final List<VintageSource> sources;
    private final List<LocalDate> dates;

    /** No rows, on the calendar of all sources together. */
    private final Dataset calendar;

    private Vintages(List<VintageSource> sources) {
        if (sources.isEmpty()) {
            throw new InputException(
                    "No vintage is given. Give a folder or zip of dated files, or a table of vintages.");
        }
        this.sources = sources;
        this.dates = sources.stream()
                .flatMap(source -> source.dates().stream())
                .distinct()
                .sorted()
                .toList();
        Timeline joint = join(current(dates.get(dates.size() - 1))).levels().timeline();
        this.calendar =
                new Dataset(Panel.of(joint.slice(0, 0), List.of(), (row, i) -> Double.NaN), Map.of(), new Notes());
    }

    /**
     * Finds the vintages of some sources. Each is a folder or zip of files with a date in their names, such a file, a table
     * with a column for each vintage, or a long table with dates of validity. A vintage that is dated by its month or quarter
     * counts as published on the last day of it.
     *
     * @throws InputException if a vintage has no readable date, or a source has two of one date
     */
    public static Vintages load(List<Path> sources, ReadOptions options) {
        return new Vintages(VintageFiles.read(sources, options));
    }

    /** Takes panels that a program holds, by their days of publication. */
    public static Vintages of(Map<LocalDate, Panel> panels) {
        List<VintageSource.Entry> entries = Map.copyOf(panels).entrySet().stream()
                .map(vintage -> new VintageSource.Entry(
                        "The vintage of " + vintage.getKey(),
                        vintage.getKey(),
                        () -> new Dataset(vintage.getValue(), Map.of(), new Notes())))
                .toList();
        return new Vintages(entries.isEmpty() ? List.of() : List.of(new VintageSource(entries)));
    }

    /** Returns the days on which any source published, oldest first. */
    public List<LocalDate> dates() {
        return dates;
    }

    /** Returns the first day by which every source had published. A source that a later one has replaced stands in for it. */
    public LocalDate firstComplete() {
        LocalDate complete = dates.get(0);
        for (VintageSource source : sources.stream()
                .sorted(Comparator.comparing(each -> each.dates().first()))
                .toList()) {
            LocalDate start = source.dates().first();
            if (start.isAfter(complete)) {
                Set<String> before =
                        Set.copyOf(asOf(start.minusDays(1)).levels().series());
                complete = isMostlyIn(source.asOf(start).orElseThrow(), before) ? complete : start;
            }
        }
        return complete;
    }

    /**
     * Returns what was known at the end of a day: the latest vintage of each source, joined by date. A series that several
     * sources hold comes from the one that published last.
     *
     * @throws InputException if nothing was published by then, a file is damaged, or a value is dated after its vintage
     */
    public Dataset asOf(LocalDate day) {
        if (day.isBefore(dates.get(0))) {
            throw new InputException(
                    "Nothing was published by " + day + ". The first vintage is of " + dates.get(0) + ".");
        }
        List<VintageSource.Edition> editions = new ArrayList<>(current(day));
        Cadence joint = calendar.levels().timeline().cadence();
        if (editions.stream()
                .noneMatch(
                        edition -> edition.data().levels().timeline().cadence().equals(joint))) {
            editions.add(new VintageSource.Edition("the last vintage", day, calendar));
        }
        return join(editions);
    }

    private static Dataset join(List<VintageSource.Edition> editions) {
        return MonthlyMeans.join(
                editions.stream().map(VintageSource.Edition::place).toList(),
                editions.stream().map(VintageSource.Edition::data).toList());
    }

    /** Returns each source's latest vintage, without what a later one has replaced. */
    private List<VintageSource.Edition> current(LocalDate day) {
        List<VintageSource.Edition> latest =
                sources.stream().flatMap(source -> source.asOf(day).stream()).toList();
        List<VintageSource.Edition> kept = new ArrayList<>();
        for (int k = 0; k < latest.size(); k++) {
            VintageSource.Edition edition = latest.get(k);
            latest.subList(0, k).forEach(other -> requireApart(other, edition));
            Set<String> replaced = latest.stream()
                    .filter(other -> other.date().isAfter(edition.date()))
                    .flatMap(other -> other.data().levels().series().stream())
                    .collect(Collectors.toSet());
            // An archive that another continues ends with it, and so do the few series that the other has dropped.
            if (!isMostlyIn(edition, replaced)) {
                kept.add(without(edition, replaced));
            }
        }
        return kept;
    }

    private static boolean isMostlyIn(VintageSource.Edition edition, Set<String> names) {
        List<String> series = edition.data().levels().series();
        return 2 * series.stream().filter(names::contains).count() > series.size();
    }

    private static void requireApart(VintageSource.Edition one, VintageSource.Edition other) {
        if (one.date().equals(other.date())) {
            Set<String> names = Set.copyOf(one.data().levels().series());
            other.data().levels().series().stream()
                    .filter(names::contains)
                    .findFirst()
                    .ifPresent(name -> {
                        throw new InputException(one.place() + " and " + other.place() + " are two vintages of "
                                + Notes.quote(name) + " of one date, " + one.date() + ". Leave one out.");
                    });
        }
    }

    private static VintageSource.Edition without(VintageSource.Edition edition, Set<String> names) {
        Dataset data = edition.data();
        List<String> rest = data.levels().series().stream()
                .filter(name -> !names.contains(name))
                .toList();
        if (rest.size() == data.levels().seriesCount()) {
            return edition;
        }
        Notes notes = new Notes();
        data.warnings().forEach(notes::warn);
        return new VintageSource.Edition(
                edition.place(),
                edition.date(),
                new Dataset(
                        data.levels().select(rest),
                        rest.stream().collect(Collectors.toMap(name -> name, data.transforms()::of)),
                        notes));
    }

    /** Returns their number and span, such as {@code 185 vintages, 1999-08-31 to 2014-12-31}. */
    @Override
    public String toString() {
        return dates.size() + (dates.size() == 1 ? " vintage, " : " vintages, ") + dates.get(0) + " to "
                + dates.get(dates.size() - 1);
    }
}
