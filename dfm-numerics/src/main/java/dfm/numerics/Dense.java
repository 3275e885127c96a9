package dfm.numerics;

import dfm.api.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** A mutable row-major matrix for computing. Operations return new matrices unless they say otherwise. */
public final class Dense {
    /** Below this many multiplications a plain loop beats the call into a back end. */
    private static final int SMALL_PRODUCT = 1024;

    private static final int TILE = 32;

    private final int rows;
    private final int columns;
    private final double[] data;

    public Dense(int rows, int columns) {
        this(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    private Dense(int rows, int columns, double[] data) {
        if (rows < 0 || columns < 0 || (long) rows * columns != data.length) {
            throw new IllegalArgumentException(data.length + " values do not fill " + rows + " x " + columns + ".");
        }
        this.rows = rows;
        this.columns = columns;
        this.data = data;
    }

    /** Shares a row-major array. */
    public static Dense wrap(int rows, int columns, double[] data) {
        return new Dense(rows, columns, data);
    }

    public static Dense of(int rows, int columns, Matrix.Cells cells) {
        Dense result = new Dense(rows, columns);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.data[i * columns + j] = cells.at(i, j);
            }
        }
        return result;
    }

    public static Dense of(Matrix matrix) {
        return of(matrix.rows(), matrix.columns(), matrix::get);
    }

    public static Dense ofRows(double[]... rows) {
        Dense result = new Dense(rows.length, rows.length == 0 ? 0 : rows[0].length);
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, result.data, i * result.columns, result.columns);
        }
        return result;
    }

    public static Dense identity(int size) {
        Dense result = new Dense(size, size);
        for (int i = 0; i < size; i++) {
            result.set(i, i, 1);
        }
        return result;
    }

    public static Dense diagonal(double[] values) {
        return of(values.length, values.length, (i, j) -> i == j ? values[i] : 0);
    }

    /** Sets matrices of equal height side by side. */
    public static Dense beside(List<Dense> parts) {
        Dense result = new Dense(
                parts.get(0).rows, parts.stream().mapToInt(Dense::columns).sum());
        int column = 0;
        for (Dense part : parts) {
            result.put(0, column, part);
            column += part.columns;
        }
        return result;
    }

    /** Sets matrices of equal width one above the other. */
    public static Dense stacked(List<Dense> parts) {
        Dense result = new Dense(parts.stream().mapToInt(Dense::rows).sum(), parts.get(0).columns);
        int row = 0;
        for (Dense part : parts) {
            result.put(row, 0, part);
            row += part.rows;
        }
        return result;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** Returns the shared row-major array. */
    public double[] data() {
        return data;
    }

    public double get(int row, int column) {
        return data[row * columns + column];
    }

    public void set(int row, int column, double value) {
        data[row * columns + column] = value;
    }

    /** Adds to one cell in place. */
    public void add(int row, int column, double value) {
        data[row * columns + column] += value;
    }

    /** Overwrites a block in place. */
    public void put(int row, int column, Dense block) {
        Objects.checkFromIndexSize(column, block.columns, columns);
        for (int i = 0; i < block.rows; i++) {
            System.arraycopy(block.data, i * block.columns, data, (row + i) * columns + column, block.columns);
        }
    }

    public double[] row(int row) {
        return Arrays.copyOfRange(data, Objects.checkIndex(row, rows) * columns, (row + 1) * columns);
    }

    public double[] column(int column) {
        Objects.checkIndex(column, columns);
        double[] values = new double[rows];
        for (int i = 0; i < rows; i++) {
            values[i] = data[i * columns + column];
        }
        return values;
    }

    public double[] diagonal() {
        return Vectors.of(Math.min(rows, columns), i -> get(i, i));
    }

    /** Copies the block of a given size whose first cell is at {@code row} and {@code column}. */
    public Dense block(int row, int column, int height, int width) {
        Objects.checkFromIndexSize(column, width, columns);
        Dense result = new Dense(height, width);
        for (int i = 0; i < height; i++) {
            System.arraycopy(data, (row + i) * columns + column, result.data, i * width, width);
        }
        return result;
    }

    public Dense rowRange(int from, int to) {
        return block(from, 0, to - from, columns);
    }

    public Dense columnRange(int from, int to) {
        return block(0, from, rows, to - from);
    }

    /** Returns rows (x_t, x_t-1, ..., x_t-count+1) for every t that has them all. */
    public Dense lagged(int count) {
        Dense result = new Dense(rows - count + 1, columns * count);
        for (int lag = 0; lag < count; lag++) {
            result.put(0, lag * columns, rowRange(count - 1 - lag, rows - lag));
        }
        return result;
    }

    public Dense copy() {
        return new Dense(rows, columns, data.clone());
    }

    public Dense transpose() {
        Dense result = new Dense(columns, rows);
        for (int top = 0; top < rows; top += TILE) {
            int bottom = Math.min(rows, top + TILE);
            for (int j = 0; j < columns; j++) {
                for (int i = top; i < bottom; i++) {
                    result.data[j * rows + i] = data[i * columns + j];
                }
            }
        }
        return result;
    }

    /** Returns the mean of a square matrix and its transpose. */
    public Dense symmetrized() {
        Dense result = new Dense(rows, rows);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j <= i; j++) {
                double mean = (get(i, j) + get(j, i)) / 2;
                result.set(i, j, mean);
                result.set(j, i, mean);
            }
        }
        return result;
    }

    public Dense plus(Dense other) {
        return plusScaled(1, other);
    }

    public Dense minus(Dense other) {
        return plusScaled(-1, other);
    }

    /** Returns this plus {@code factor} times the other. */
    public Dense plusScaled(double factor, Dense other) {
        require(rows == other.rows && columns == other.columns, other);
        Dense result = copy();
        Vectors.addScaled(result.data, factor, other.data);
        return result;
    }

    public Dense scaled(double factor) {
        return new Dense(rows, columns, Vectors.scaled(data, factor));
    }

    /** Multiplies row i by {@code factors[i]}. */
    public Dense scaledRows(double[] factors) {
        Dense result = new Dense(rows, columns);
        for (int i = 0; i < rows; i++) {
            for (int k = i * columns; k < (i + 1) * columns; k++) {
                result.data[k] = data[k] * factors[i];
            }
        }
        return result;
    }

    /** Multiplies column j by {@code factors[j]}. */
    public Dense scaledColumns(double[] factors) {
        Dense result = new Dense(rows, columns);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.data[i * columns + j] = data[i * columns + j] * factors[j];
            }
        }
        return result;
    }

    /** Returns A B. */
    public Dense times(Dense other) {
        return product(false, other, false);
    }

    /** Returns A' B. */
    public Dense transposeTimes(Dense other) {
        return product(true, other, false);
    }

    /** Returns A B'. */
    public Dense timesTranspose(Dense other) {
        return product(false, other, true);
    }

    /** Returns A x. */
    public double[] times(double[] vector) {
        return PlainProducts.multiply(this, false, wrap(1, columns, vector), true).data;
    }

    /** Returns A' x. */
    public double[] transposeTimes(double[] vector) {
        return PlainProducts.multiply(wrap(1, rows, vector), false, this, false).data;
    }

    /** Returns A' A. */
    public Dense gram() {
        return isSmall(columns) ? transposeTimes(this) : Backends.current().gram(this, false);
    }

    /** Returns A A'. */
    public Dense rowGram() {
        return isSmall(rows) ? timesTranspose(this) : Backends.current().gram(this, true);
    }

    /** Returns A B A' for a symmetric B. */
    public Dense sandwich(Dense middle) {
        return times(middle).timesTranspose(this).symmetrized();
    }

    /** Returns the diagonal of A B A' without forming the rest. */
    public double[] sandwichDiagonal(Dense middle) {
        double[] left = times(middle).data;
        return Vectors.of(rows, i -> Vectors.dot(left, i * columns, data, i * columns, columns));
    }

    private Dense product(boolean transposed, Dense other, boolean otherTransposed) {
        require((transposed ? rows : columns) == (otherTransposed ? other.columns : other.rows), other);
        return isSmall(otherTransposed ? other.rows : other.columns)
                ? PlainProducts.multiply(this, transposed, other, otherTransposed)
                : Backends.current().multiply(this, transposed, other, otherTransposed);
    }

    private boolean isSmall(int width) {
        return (long) data.length * width < SMALL_PRODUCT;
    }

    /** Returns the sum of squares of each column. */
    public double[] columnSquares() {
        double[] sums = new double[columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                sums[j] += data[i * columns + j] * data[i * columns + j];
            }
        }
        return sums;
    }

    /** Scales each column to length 1. A column of zeros stays. */
    public Dense unitColumns() {
        return scaledColumns(Arrays.stream(columnSquares())
                .map(sum -> sum > 0 ? 1 / Math.sqrt(sum) : 0)
                .toArray());
    }

    public double[] columnMeans() {
        return transposeTimes(Vectors.of(rows, i -> 1.0 / rows));
    }

    /** Subtracts each column's mean. */
    public Dense centred() {
        double[] means = columnMeans();
        Dense result = new Dense(rows, columns);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.data[i * columns + j] = data[i * columns + j] - means[j];
            }
        }
        return result;
    }

    public double trace() {
        return Vectors.sum(diagonal());
    }

    /** Returns the Frobenius norm. */
    public double norm() {
        return Math.sqrt(Vectors.dot(data, data));
    }

    public Matrix toMatrix() {
        return Matrix.of(rows, columns, this::get);
    }

    public double[][] toArray() {
        return IntStream.range(0, rows).mapToObj(this::row).toArray(double[][]::new);
    }

    private void require(boolean fits, Dense other) {
        if (!fits) {
            throw new IllegalArgumentException("The shapes " + this + " and " + other + " do not fit.");
        }
    }

    @Override
    public String toString() {
        return rows + " x " + columns;
    }
}
