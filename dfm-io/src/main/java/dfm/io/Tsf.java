package dfm.io;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.io.calendar.Periods;
import dfm.io.cell.DateText;
import dfm.io.grid.Grid;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the Monash archive's format: {@code @} headers, then one series a line as {@code name:start:v1,v2}. */
final class Tsf {
    private static final Pattern COUNTED = Pattern.compile("([1-9]\\d{0,3})_(second|minute)s?");
    private static final Map<String, Cadence> NAMED = Map.of(
            "yearly", Cadence.of(Frequency.YEARLY),
            "half_yearly", Cadence.HALF_YEARLY,
            "quarterly", Cadence.of(Frequency.QUARTERLY),
            "monthly", Cadence.of(Frequency.MONTHLY),
            "fortnightly", Cadence.FORTNIGHTLY,
            "weekly", Cadence.of(Frequency.WEEKLY),
            "daily", Cadence.of(Frequency.DAILY),
            "hourly", Cadence.of(Frequency.HOURLY),
            "half_hourly", Cadence.every(Duration.ofMinutes(30)),
            "minutely", Cadence.every(Duration.ofMinutes(1)));

    private final String file;
    private final Notes notes;
    private final Numbers numbers;
    private final List<String> attributeTypes = new ArrayList<>();
    private final List<Series> series = new ArrayList<>();
    private final List<LocalDateTime> starts = new ArrayList<>();
    private @Nullable Cadence step;

    private Tsf(String file, ReadOptions options, Notes notes) {
        this.file = file;
        this.notes = notes;
        this.numbers = new Numbers(ReadOptions.Decimal.POINT, options.missing, notes);
    }

    static Dataset read(Grid grid, ReadOptions options, Notes notes) {
        Tsf tsf = new Tsf(grid.name(), options, notes);
        for (int row = 0; row < grid.rows(); row++) {
            String first = grid.cell(row, 0);
            if (first.startsWith("@")) {
                tsf.header(List.of(first.toLowerCase(Locale.ROOT).split("\\s+", -1)), grid.line(row));
            } else {
                tsf.series(grid, row);
            }
        }
        if (tsf.series.isEmpty()) {
            throw new InputException(grid.name() + " holds no series after @data. Check that the file is whole.");
        }
        tsf.numbers.report(grid.name());
        return tsf.align(options);
    }

    private void header(List<String> words, String place) {
        String last = words.get(words.size() - 1);
        if (words.get(0).equals("@attribute")) {
            attributeTypes.add(last);
        } else if (words.get(0).equals("@frequency")) {
            try {
                step = cadence(last);
            } catch (InputException e) {
                throw e.at(file + ", " + place);
            }
        }
    }

    private static Cadence cadence(String word) {
        Matcher counted = COUNTED.matcher(word);
        if (counted.matches()) {
            return Cadence.every(
                    Duration.ofSeconds(Long.parseLong(counted.group(1)) * (word.contains("minute") ? 60 : 1)));
        }
        return Optional.ofNullable(NAMED.get(word))
                .orElseThrow(() -> InputException.unknown("frequency", word, new TreeSet<>(NAMED.keySet())));
    }

    private void series(Grid grid, int row) {
        String place = grid.line(row);
        List<String> fields = List.of(grid.cell(row, 0).substring(1).split(":", -1));
        if (fields.size() != attributeTypes.size() + 1) {
            throw new InputException(
                    file + ", " + place + " has " + (fields.size() - 1) + " attributes, and the header declares "
                            + attributeTypes.size() + ". Write each series as name:start:v1,v2.");
        }
        List<String> name = new ArrayList<>();
        for (int k = 0; k < attributeTypes.size(); k++) {
            String field = fields.get(k).strip();
            if (k == attributeTypes.indexOf("date")) {
                starts.add(start(field, place));
            } else if (name.isEmpty()) {
                name.add(field);
            }
        }
        double[] values = new double[grid.width(row) - 1];
        for (int k = 0; k < values.length; k++) {
            values[k] = numbers.read(grid.cell(row, k + 1));
            if (values[k] == Numbers.TEXT) {
                throw numbers.complaint(file + ", " + place + ", value " + (k + 1), grid.cell(row, k + 1));
            }
        }
        series.add(
                new Series(name.isEmpty() ? List.of("y" + (series.size() + 1)) : name, place, values, Transform.NONE));
    }

    private LocalDateTime start(String text, String place) {
        return DateText.written(text)
                .filter(date -> !date.swappable() && !date.shortYear())
                .flatMap(date -> date.resolve(date.year(), false))
                .orElseThrow(() -> new InputException(file + ", " + place + ": " + Notes.quote(text)
                        + " is not a date. Write it as 2020-01-31 00-00-00."));
    }

    private Dataset align(ReadOptions options) {
        int longest = series.stream().mapToInt(one -> one.values().length).max().orElseThrow();
        Periods periods;
        if (step == null || starts.size() != series.size()) {
            notes.decide("dates: none, so the rows are numbered and all series end together");
            periods = new Periods(
                    Timeline.numbered(longest),
                    series.stream()
                            .mapToInt(one -> longest - one.values().length)
                            .toArray());
        } else {
            periods = calendar(step);
            notes.decide("calendar: " + periods.timeline().cadence() + ", from @frequency and each series' start");
        }
        int size = periods.timeline().size();
        Limits.requireCells(file, (long) size * series.size());
        for (int i = 0; i < series.size(); i++) {
            Series one = series.get(i);
            double[] values = Series.gaps(size);
            System.arraycopy(one.values(), 0, values, periods.rows()[i], one.values().length);
            series.set(i, new Series(one.parts(), one.place(), values, one.code()));
        }
        return Series.collect(file, periods.timeline(), series, options, notes);
    }

    /** Returns the calendar whose first rows are those of the series' starts. */
    private Periods calendar(Cadence by) {
        if (by.duration().toDays() >= 7) {
            alignWeeks(by);
        }
        List<LocalDateTime> times = new ArrayList<>(starts);
        IntStream.range(0, series.size())
                .forEach(i ->
                        times.add(Periods.after(starts.get(i), by, series.get(i).values().length - 1L)));
        for (int i = 0; i < starts.size() && by.hasTimes(); i++) {
            if (Duration.between(starts.get(0), starts.get(i)).toSeconds()
                                    % by.duration().toSeconds()
                            != 0
                    && by.frequency() != Frequency.HOURLY) {
                throw new InputException(file + ", " + series.get(i).place()
                        + ": the start lies between the periods of the other series. Correct it.");
            }
        }
        return Periods.of(times, by, k -> file);
    }

    /** Moves each start to the nearest date that the most series have. */
    private void alignWeeks(Cadence by) {
        int length = (int) by.duration().toDays();
        long[] days = starts.stream()
                .mapToLong(start -> start.toLocalDate().toEpochDay())
                .toArray();
        int[] votes = new int[length];
        Arrays.stream(days).forEach(day -> votes[Math.floorMod(day, length)]++);
        long usual = Arrays.stream(days)
                .reduce((a, b) -> votes[Math.floorMod(b, length)] > votes[Math.floorMod(a, length)] ? b : a)
                .orElseThrow();
        for (int i = 0; i < days.length; i++) {
            starts.set(i, starts.get(i).minusDays(Math.floorMod(days[i] - usual + length / 2, length) - length / 2));
        }
        if (votes[Math.floorMod(usual, length)] < days.length) {
            notes.decide("dates: weeks start on different days, and each stands at the nearest of the usual dates");
        }
    }
}
