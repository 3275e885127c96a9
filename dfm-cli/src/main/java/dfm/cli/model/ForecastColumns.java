package dfm.cli.model;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.io.text.Csv;
import dfm.io.text.WholeFile;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The point forecasts of some series with their bounds and quantiles, in the layouts that {@code dfm forecast} prints. */
final class ForecastColumns {
    private static final String POINT = "forecast";

    private final Map<String, Panel> columns = new LinkedHashMap<>();
    private final List<String> series;
    private final Timeline dates;

    ForecastColumns(Forecast forecast, List<String> series, List<Double> coverages, List<Double> probabilities) {
        this.series = series;
        this.dates = forecast.mean().timeline();
        columns.put(POINT, forecast.mean());
        for (double coverage : coverages) {
            String suffix = coverages.size() == 1 ? "" : "_" + plain(coverage);
            columns.put("lower" + suffix, forecast.lower(coverage));
            columns.put("upper" + suffix, forecast.upper(coverage));
        }
        probabilities.forEach(probability -> columns.put("q" + plain(probability), forecast.quantile(probability)));
        columns.replaceAll((name, panel) -> panel.select(series));
    }

    /** Adds a last column to each series. */
    void add(String name, Panel values) {
        columns.put(name, values.select(series));
    }

    /** Returns draws of some series as a long table. */
    static WholeFile.Content paths(List<Panel> draws, List<String> series) {
        return out -> {
            line(out, Stream.of("path", "series", "date", "step", "value"));
            for (int path = 0; path < draws.size(); path++) {
                Panel draw = draws.get(path);
                for (String name : series) {
                    for (int row = 0; row < draw.periods(); row++) {
                        line(
                                out,
                                Stream.of(
                                        Integer.toString(path + 1),
                                        Csv.text(name),
                                        draw.timeline().label(row),
                                        Integer.toString(row + 1),
                                        Csv.number(draw.get(row, name))));
                    }
                }
            }
        };
    }

    private static String plain(double probability) {
        return BigDecimal.valueOf(probability).stripTrailingZeros().toPlainString();
    }

    private List<String> wideNames() {
        return series.stream()
                .flatMap(name ->
                        columns.keySet().stream().map(column -> column.equals(POINT) ? name : name + "_" + column))
                .toList();
    }

    /** Returns each series followed by its bounds and quantiles. */
    Panel wide() {
        List<Panel> parts = List.copyOf(columns.values());
        return Panel.of(
                dates, wideNames(), (row, k) -> parts.get(k % parts.size()).get(row, k / parts.size()));
    }

    /** Writes the columns of {@link #wide}, also where a series has the name of another's bound. */
    void writeWide(Writer out) throws IOException {
        line(out, Stream.concat(Stream.of("date"), wideNames().stream().map(Csv::text)));
        for (int row = 0; row < dates.size(); row++) {
            int step = row;
            line(
                    out,
                    Stream.concat(
                            Stream.of(dates.label(row)),
                            IntStream.range(0, series.size()).boxed().flatMap(i -> numbers(step, i))));
        }
    }

    void writeLong(Writer out) throws IOException {
        line(out, Stream.concat(Stream.of("series", "date", "step"), columns.keySet().stream()));
        for (int i = 0; i < series.size(); i++) {
            for (int row = 0; row < dates.size(); row++) {
                line(
                        out,
                        Stream.concat(
                                Stream.of(Csv.text(series.get(i)), dates.label(row), Integer.toString(row + 1)),
                                numbers(row, i)));
            }
        }
    }

    private Stream<String> numbers(int row, int i) {
        return columns.values().stream().map(panel -> Csv.number(panel.get(row, i)));
    }

    private static void line(Writer out, Stream<String> cells) throws IOException {
        out.append(Csv.line(cells.toList())).append('\n');
    }

    /** Returns the dates, and for each series its name and an array for each column. */
    Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put(
                "dates", IntStream.range(0, dates.size()).mapToObj(dates::label).toList());
        fields.put(
                "series",
                series.stream()
                        .map(name -> {
                            Map<String, Object> own = new LinkedHashMap<>(Map.of("name", name));
                            columns.forEach((column, panel) -> own.put(column, panel.column(name)));
                            return own;
                        })
                        .toList());
        return fields;
    }
}
