package dfm.io;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the Monash archive's format: {@code @} headers, then one series a line as {@code name:start:v1,v2}. */
final class Tsf {
    private static final Map<String, Step> STEPS = Map.of(
            "yearly", new Step(Frequency.YEARLY, ChronoUnit.YEARS, 1),
            "quarterly", new Step(Frequency.QUARTERLY, ChronoUnit.MONTHS, 3),
            "monthly", new Step(Frequency.MONTHLY, ChronoUnit.MONTHS, 1),
            "weekly", new Step(Frequency.WEEKLY, ChronoUnit.WEEKS, 1),
            "daily", new Step(Frequency.DAILY, ChronoUnit.DAYS, 1),
            "hourly", new Step(Frequency.HOURLY, ChronoUnit.HOURS, 1),
            "half_hourly", new Step(Frequency.TRADING_HOURS, ChronoUnit.MINUTES, 30),
            "10_minutes", new Step(Frequency.TRADING_HOURS, ChronoUnit.MINUTES, 10),
            "minutely", new Step(Frequency.TRADING_HOURS, ChronoUnit.MINUTES, 1),
            "4_seconds", new Step(Frequency.TRADING_HOURS, ChronoUnit.SECONDS, 4));

    private record Step(Frequency frequency, ChronoUnit unit, int count) {
        LocalDateTime after(LocalDateTime start, long steps) {
            return start.plus(steps * count, unit);
        }
    }

    private final String file;
    private final Notes notes;
    private final Numbers numbers;
    private final List<String> attributeTypes = new ArrayList<>();
    private final List<Series> series = new ArrayList<>();
    private final List<LocalDateTime> starts = new ArrayList<>();
    private @Nullable Step step;
    private long cells;

    private Tsf(String file, ReadOptions options, Notes notes) {
        this.file = file;
        this.notes = notes;
        this.numbers = new Numbers(ReadOptions.Decimal.POINT, options.missing, notes);
    }

    /** Tells whether the first line that is not a comment is one of this format's headers. */
    static boolean matches(Source source, Charset charset) throws IOException {
        return source.text(charset)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .findFirst()
                .filter(line ->
                        Stream.of("@relation ", "@attribute ", "@frequency ").anyMatch(line::startsWith))
                .isPresent();
    }

    static Dataset read(Source source, Charset charset, ReadOptions options, Notes notes) throws IOException {
        notes.decide("format: Monash .tsf");
        Tsf tsf = new Tsf(source.name(), options, notes);
        BufferedReader text = source.text(charset);
        int number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            tsf.take(line.strip(), "line " + number);
        }
        if (tsf.series.isEmpty()) {
            throw new InputException(source.name() + " holds no series after @data. Check that the file is whole.");
        }
        return tsf.align(options);
    }

    private void take(String line, String place) {
        if (line.startsWith("@")) {
            header(List.of(line.toLowerCase(Locale.ROOT).split("\\s+", -1)), place);
        } else if (!line.isEmpty() && !line.startsWith("#")) {
            series(List.of(line.split(":", -1)), place);
        }
    }

    private void header(List<String> words, String place) {
        String last = words.get(words.size() - 1);
        if (words.get(0).equals("@attribute")) {
            attributeTypes.add(last);
        } else if (words.get(0).equals("@frequency")) {
            step = STEPS.get(last);
            if (step == null) {
                throw InputException.unknown("frequency", last, new TreeSet<>(STEPS.keySet()))
                        .at(file + ", " + place);
            }
        }
    }

    private void series(List<String> fields, String place) {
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
        String[] texts = fields.get(fields.size() - 1).split(",", -1);
        cells += texts.length;
        Limits.requireCells(file, cells);
        double[] values = new double[texts.length];
        for (int k = 0; k < values.length; k++) {
            values[k] = numbers.read(texts[k].strip());
            if (values[k] == Numbers.TEXT) {
                throw numbers.complaint(file + ", " + place + ", value " + (k + 1), texts[k].strip());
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
            notes.decide("calendar: " + periods.timeline().frequency() + ", from @frequency and each series' start");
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
    private Periods calendar(Step by) {
        List<LocalDateTime> times = new ArrayList<>(starts);
        IntStream.range(0, series.size())
                .forEach(i -> times.add(by.after(starts.get(i), series.get(i).values().length - 1L)));
        if (by.frequency == Frequency.TRADING_HOURS) {
            LocalDateTime first = Collections.min(times);
            long steps = by.unit.between(first, Collections.max(times)) / by.count;
            Limits.requirePeriods(file, steps);
            for (int i = 0; i < starts.size(); i++) {
                if (!by.after(first, by.unit.between(first, starts.get(i)) / by.count)
                        .equals(starts.get(i))) {
                    throw new InputException(file + ", " + series.get(i).place()
                            + ": the start lies between the periods of the other series. Correct it.");
                }
            }
            LongStream.range(0, steps).forEach(k -> times.add(by.after(first, k)));
        }
        return Periods.of(times, by.frequency, k -> file);
    }
}
