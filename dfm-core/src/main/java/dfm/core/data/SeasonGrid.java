package dfm.core.data;

import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The rows of a calendar on a grid whose seasons follow one by one, as seasonal recursions need them. A holiday leaves a
 * slot empty. A 53rd week, a leap day or a repeated hour shares a slot, and the later value fills it. On a regular calendar
 * slots are rows.
 */
public final class SeasonGrid {
    private final int[] slots;
    private final int rows;
    private final int first;

    private SeasonGrid(int[] slots, int rows, int first) {
        this.slots = slots;
        this.rows = rows;
        this.first = first;
    }

    /** Places the rows of a timeline, and {@code ahead} rows after them. */
    public static SeasonGrid of(Timeline timeline, int period, int ahead) {
        int[] slots = new int[timeline.size() + ahead];
        int first = timeline.position(0, period);
        for (int row = 1, before = first; row < slots.length; row++) {
            int position = timeline.position(row, period);
            int step = Math.floorMod(position - before - 1, period) + 1;
            // Only on a regular calendar can a season stand still or go back. In trading data, rows were left out.
            boolean back = timeline.cadence().isRegular() && step > 1 && 2 * step > period;
            slots[row] = slots[row - 1] + step - (back ? period : 0);
            before = position;
        }
        return new SeasonGrid(slots, timeline.size(), first);
    }

    /** Cuts the year's weeks at the days that suit the rows of the estimation window. */
    public static Panel aligned(Panel history, Parameters settings) {
        Panel window = history.last(settings.get(FactorSettings.WINDOW).orElse(history.periods()));
        Panel aligned = window.withSeasonsAligned();
        return history.withSeasonsOf(aligned.timeline());
    }

    /** Returns the season of slot 0. */
    public int first() {
        return first;
    }

    /** Returns the number of slots up to that of the last row. */
    public int size() {
        return rows == 0 ? 0 : Math.max(0, slots[rows - 1]) + 1;
    }

    /** Returns a row's slot, which for a row of the timeline lies within the grid. */
    public int slot(int row) {
        return row < rows ? Math.max(0, Math.min(size() - 1, slots[row])) : slots[row];
    }

    /** Returns the number of last rows that fill the last {@code count} slots. */
    public int rowsInLast(int count) {
        int row = rows;
        while (row > 0 && slot(row - 1) >= size() - count) {
            row--;
        }
        return rows - row;
    }

    /** Tells whether each row has its own slot, and no slot is empty. */
    public boolean isRows() {
        return IntStream.range(0, slots.length).allMatch(row -> slots[row] == row);
    }

    /** Returns a value for each slot, with NaN for an empty one. */
    public double[] spread(double[] column) {
        double[] values = new double[size()];
        Arrays.fill(values, Double.NaN);
        for (int row = 0; row < rows; row++) {
            if (slots[row] == slot(row) && !Double.isNaN(column[row])) {
                values[slots[row]] = column[row];
            }
        }
        return values;
    }

    /** Spreads each column. */
    public Dense spread(Dense byRow) {
        if (isRows()) {
            return byRow;
        }
        double[][] columns = IntStream.range(0, byRow.columns())
                .mapToObj(i -> spread(byRow.column(i)))
                .toArray(double[][]::new);
        return Dense.of(size(), byRow.columns(), (slot, i) -> columns[i][slot]);
    }

    /** Returns the values of each row's slot. */
    public Dense gather(Dense bySlot) {
        return Dense.of(rows, bySlot.columns(), (row, i) -> bySlot.get(slot(row), i));
    }
}
