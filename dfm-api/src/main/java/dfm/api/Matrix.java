package dfm.api;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable table of numbers in a result, such as loadings. Rows and columns count from 0. */
public final class Matrix {
    private final int rows;
    private final int columns;
    private final double[] values;

    /** A rule that gives each cell of a table. */
    @FunctionalInterface
    public interface Cells {
        /** Returns the value of one cell. */
        double at(int row, int column);
    }

    private Matrix(int rows, int columns, double[] values) {
        this.rows = rows;
        this.columns = columns;
        this.values = values;
    }

    /** Fills a matrix from a rule. */
    public static Matrix of(int rows, int columns, Cells cells) {
        double[] values = new double[Math.multiplyExact(rows, columns)];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                values[row * columns + column] = cells.at(row, column);
            }
        }
        return new Matrix(rows, columns, values);
    }

    /** Copies rows of equal length. */
    public static Matrix copyOf(double[][] rows) {
        int columns = rows.length == 0 ? 0 : rows[0].length;
        if (Arrays.stream(rows).anyMatch(row -> row.length != columns)) {
            throw new InputException("The rows of a matrix must all have the same length.");
        }
        return of(rows.length, columns, (row, column) -> rows[row][column]);
    }

    /** Returns the number of rows. */
    public int rows() {
        return rows;
    }

    /** Returns the number of columns. */
    public int columns() {
        return columns;
    }

    /** Returns one value. */
    public double get(int row, int column) {
        return values[Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns)];
    }

    /** Returns a copy of one row. */
    public double[] row(int row) {
        return Arrays.copyOfRange(values, Objects.checkIndex(row, rows) * columns, (row + 1) * columns);
    }

    /** Returns a copy of one column. */
    public double[] column(int column) {
        return IntStream.range(0, rows).mapToDouble(row -> get(row, column)).toArray();
    }

    /** Returns the scalar product of two rows. */
    double rowProduct(int a, int b) {
        return dot(values, a * columns, values, b * columns, columns);
    }

    /** Keeps two partial sums, so that the additions do not wait for each other. */
    static double dot(double[] a, int aFrom, double[] b, int bFrom, int count) {
        double even = 0;
        double odd = 0;
        int k = 0;
        for (; k + 1 < count; k += 2) {
            even += a[aFrom + k] * b[bFrom + k];
            odd += a[aFrom + k + 1] * b[bFrom + k + 1];
        }
        return even + odd + (k < count ? a[aFrom + k] * b[bFrom + k] : 0);
    }

    /** Adds a multiple of some values to the start of an array. */
    static void addScaled(double[] target, double factor, double[] values) {
        if (factor != 0) {
            for (int k = 0; k < values.length; k++) {
                target[k] += factor * values[k];
            }
        }
    }

    /** Returns a copy of all rows. */
    public double[][] toArray() {
        return IntStream.range(0, rows).mapToObj(this::row).toArray(double[][]::new);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix that
                && rows == that.rows
                && columns == that.columns
                && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return 31 * rows + Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return values.length <= 100 ? Arrays.deepToString(toArray()) : rows + " x " + columns + " matrix";
    }
}
