package dfm.periodic;

import dfm.core.model.Lags;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of an autoregression that have no gap.
 *
 * @param past rows by (x_t-1, ..., x_t-p)
 * @param now rows by x_t
 * @param seasons each row's season
 */
record LaggedRows(Dense past, Dense now, int[] seasons, int period) {
    /** Takes the rows from {@code from} on, which is at least {@code lags}. */
    static LaggedRows of(Dense values, int first, int period, int lags, int from) {
        int width = values.columns();
        int[] rows = Arrays.stream(Lags.usableRows(
                        values.rows(),
                        lags,
                        t -> Double.isNaN(Vectors.dot(values.data(), t * width, values.data(), t * width, width))))
                .filter(t -> t >= from)
                .toArray();
        return new LaggedRows(
                Dense.of(rows.length, width * lags, (k, j) -> values.get(rows[k] - 1 - j / width, j % width)),
                SeasonalWindow.select(values, rows),
                Arrays.stream(rows).map(t -> (first + t) % period).toArray(),
                period);
    }

    /** Returns the positions of each season's rows. */
    int[][] bySeason() {
        int[] counts = new int[period];
        for (int season : seasons) {
            counts[season]++;
        }
        int[][] rows = new int[period][];
        Arrays.setAll(rows, m -> new int[counts[m]]);
        for (int k = seasons.length - 1; k >= 0; k--) {
            rows[seasons[k]][--counts[seasons[k]]] = k;
        }
        return rows;
    }

    List<Products> products() {
        return Arrays.stream(bySeason())
                .map(rows -> Products.of(SeasonalWindow.select(past, rows), SeasonalWindow.select(now, rows)))
                .toList();
    }

    /** Returns the regressors times each function of a basis, which is seasons by functions. */
    Dense expanded(Dense basis) {
        int width = past.columns();
        return Dense.of(
                past.rows(),
                width * basis.columns(),
                (k, j) -> basis.get(seasons[k], j / width) * past.get(k, j % width));
    }
}
