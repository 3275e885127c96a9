package dfm.api;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Named series on one calendar, with {@code NaN} for a gap. Immutable; slices and selections share their values.
 *
 * <p>Rows and series count from 0.
 */
public final class Panel {
    private final Timeline timeline;
    private final List<String> series;
    private final Map<String, Integer> positions;
    private final double[][] columns;
    private final int offset;

    private Panel(
            Timeline timeline, List<String> series, Map<String, Integer> positions, double[][] columns, int offset) {
        this.timeline = timeline;
        this.series = series;
        this.positions = positions;
        this.columns = columns;
        this.offset = offset;
    }

    /** Copies rows of values into a panel with numbered rows, and series named {@code y1}, {@code y2} and so on. */
    public static Panel ofRows(double[][] rows) {
        int count = rows.length == 0 ? 0 : rows[0].length;
        List<String> names =
                IntStream.rangeClosed(1, count).mapToObj(i -> "y" + i).toList();
        return ofRows(Timeline.numbered(rows.length), names, rows);
    }

    /**
     * Copies one array for each period into a panel.
     *
     * @throws InputException if a name is repeated, a value is infinite, or the shapes disagree
     */
    public static Panel ofRows(Timeline timeline, List<String> series, double[][] rows) {
        requireShape(rows, timeline.size(), "periods", series.size(), "series");
        return of(timeline, series, (row, column) -> rows[row][column]);
    }

    /** Copies one array for each series into a panel, with the checks of {@link #ofRows(Timeline, List, double[][])}. */
    public static Panel ofColumns(Timeline timeline, List<String> series, double[][] columns) {
        requireShape(columns, series.size(), "series", timeline.size(), "periods");
        return of(timeline, series, (row, column) -> columns[column][row]);
    }

    /** Fills a panel from a function of row and series, with the checks of {@link #ofRows(Timeline, List, double[][])}. */
    public static Panel of(Timeline timeline, List<String> series, Matrix.Cells values) {
        List<String> names = List.copyOf(series);
        double[][] columns = new double[names.size()][timeline.size()];
        for (int i = 0; i < columns.length; i++) {
            for (int row = 0; row < timeline.size(); row++) {
                columns[i][row] = values.at(row, i);
                if (Double.isInfinite(columns[i][row])) {
                    throw new InputException("Series \"" + names.get(i) + "\" is infinite at " + timeline.label(row)
                            + ". Give a finite value, or NaN for a gap.");
                }
            }
        }
        return new Panel(timeline, names, positions(names), columns, 0);
    }

    private static void requireShape(double[][] arrays, int count, String outer, int length, String inner) {
        if (arrays.length != count) {
            throw new InputException("There are " + arrays.length + " arrays for " + count + " " + outer + ".");
        }
        for (int k = 0; k < count; k++) {
            if (arrays[k].length != length) {
                throw new InputException(
                        "Array " + k + " has " + arrays[k].length + " values for " + length + " " + inner + ".");
            }
        }
    }

    private static Map<String, Integer> positions(List<String> names) {
        Map<String, Integer> positions = new HashMap<>(2 * names.size());
        for (String name : names) {
            if (positions.put(name, positions.size()) != null) {
                throw new InputException("The series name \"" + name + "\" is repeated. Give each series once.");
            }
        }
        return positions;
    }

    /** Returns the calendar. */
    public Timeline timeline() {
        return timeline;
    }

    /** Returns the names of the series, in order. */
    public List<String> series() {
        return series;
    }

    /** Returns the number of rows. */
    public int periods() {
        return timeline.size();
    }

    /** Returns the number of series. */
    public int seriesCount() {
        return columns.length;
    }

    /**
     * Returns the position of a series.
     *
     * @throws InputException if there is none of that name
     */
    public int indexOf(String name) {
        Integer position = positions.get(name);
        if (position == null) {
            throw InputException.unknown("series", name, series);
        }
        return position;
    }

    /** Returns one value, or {@code NaN} for a gap. */
    public double get(int row, int series) {
        return columns[series][offset + Objects.checkIndex(row, periods())];
    }

    /** Returns one value of a named series, or {@code NaN} for a gap. */
    public double get(int row, String series) {
        return get(row, indexOf(series));
    }

    /** Returns a copy of one series. */
    public double[] column(int series) {
        return Arrays.copyOfRange(columns[series], offset, offset + periods());
    }

    /** Returns a copy of a named series. */
    public double[] column(String series) {
        return column(indexOf(series));
    }

    /** Returns a copy of one period. */
    public double[] row(int row) {
        double[] values = new double[columns.length];
        Arrays.setAll(values, i -> get(row, i));
        return values;
    }

    /** Returns the number of missing values in one series. */
    public int gaps(int series) {
        int count = 0;
        for (int row = 0; row < periods(); row++) {
            count += Double.isNaN(columns[series][offset + row]) ? 1 : 0;
        }
        return count;
    }

    /**
     * Returns the number of rows in one period of a series: 3 for a quarterly series in a monthly panel, 12 or 4 for a
     * yearly one, and otherwise 1. It takes three values to tell.
     */
    public int stride(int series) {
        int[] candidates =
                switch (timeline.frequency()) {
                    case MONTHLY -> new int[] {12, 3};
                    case QUARTERLY -> new int[] {4};
                    default -> new int[0];
                };
        if (candidates.length == 0 || hasNeighbours(series) || 2 * gaps(series) < periods()) {
            return 1;
        }
        int[] seen = IntStream.range(0, periods())
                .filter(row -> !Double.isNaN(get(row, series)))
                .toArray();
        return Arrays.stream(candidates)
                .filter(stride ->
                        seen.length >= 3 && Arrays.stream(seen).allMatch(row -> (row - seen[0]) % stride == 0))
                .findFirst()
                .orElse(1);
    }

    /** Tells whether a series has values in two rows that follow each other. The last rows usually show it. */
    private boolean hasNeighbours(int series) {
        for (int row = periods() - 1; row > 0; row--) {
            if (!Double.isNaN(get(row, series)) && !Double.isNaN(get(row - 1, series))) {
                return true;
            }
        }
        return false;
    }

    /** Returns the rows from {@code from} up to, but not including, {@code to}. */
    public Panel slice(int from, int to) {
        return new Panel(timeline.slice(from, to), series, positions, columns, offset + from);
    }

    /** Returns the last {@code count} rows, or all if there are fewer. */
    public Panel last(int count) {
        return slice(Math.max(0, periods() - count), periods());
    }

    /** Returns the rows from one date to another, both included. {@code 2019} means all of that year. */
    public Panel between(String from, String to) {
        int start = timeline.rowsBefore(from);
        return slice(start, Math.max(start, timeline.rowsThrough(to)));
    }

    /** Returns the named series, in the order given. */
    public Panel select(List<String> names) {
        if (names.equals(series)) {
            return this;
        }
        double[][] chosen = names.stream().map(name -> columns[indexOf(name)]).toArray(double[][]::new);
        return new Panel(timeline, List.copyOf(names), positions(names), chosen, offset);
    }

    /** Returns the series that have no gap. */
    public Panel complete() {
        return select(IntStream.range(0, columns.length)
                .filter(i -> gaps(i) == 0)
                .mapToObj(series::get)
                .toList());
    }

    /**
     * Returns this panel followed by later rows, whose series are matched by name.
     *
     * @throws InputException if a series is absent from them, or they do not start right after the last period
     */
    public Panel append(Panel later) {
        Panel matched = later.select(series);
        return of(
                timeline.append(matched.timeline),
                series,
                (row, i) -> row < periods() ? get(row, i) : matched.get(row - periods(), i));
    }

    /**
     * Returns this panel with the year cut into weeks or fortnights at the days that keep its yearly peaks together, which
     * {@link Timeline#position} then follows. Any other calendar stays as it is.
     */
    public Panel withSeasonsAligned() {
        return timeline.cadence().countsWeeks() && periods() > 0
                ? new Panel(WeekPhase.best(this), series, positions, columns, offset)
                : this;
    }

    /** Returns this panel with its dates given the {@link Timeline#position positions} that a fitted model's span gives them. */
    public Panel withSeasonsOf(Timeline fitted) {
        return new Panel(timeline.withSeasonsOf(fitted), series, positions, columns, offset);
    }

    /** Returns a panel with the same calendar and names, and other values. */
    public Panel withValues(Matrix.Cells values) {
        return of(timeline, series, values);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Panel that
                && timeline.equals(that.timeline)
                && series.equals(that.series)
                && IntStream.range(0, columns.length).allMatch(i -> Arrays.equals(column(i), that.column(i)));
    }

    @Override
    public int hashCode() {
        return Objects.hash(timeline, series);
    }

    @Override
    public String toString() {
        return periods() + " periods x " + seriesCount() + " series, " + timeline;
    }
}
