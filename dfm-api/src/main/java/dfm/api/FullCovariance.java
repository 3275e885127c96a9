package dfm.api;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A covariance held as all its values, with a Cholesky factor that is formed on first use. */
final class FullCovariance implements Covariance {
    /** A series counts as a combination of the others if they leave less than this share of its variance. */
    private static final double SINGULAR = 1e-12;

    private final List<String> series;
    private final Matrix values;
    private double @Nullable [][] factor;

    FullCovariance(List<String> series, Matrix values) {
        if (values.rows() != series.size() || values.columns() != series.size()) {
            throw new InputException("A covariance of " + series.size() + " series cannot be " + values.rows() + " x "
                    + values.columns() + ".");
        }
        this.series = List.copyOf(series);
        this.values = values;
    }

    @Override
    public List<String> series() {
        return series;
    }

    @Override
    public double get(int row, int column) {
        return values.get(row, column);
    }

    @Override
    public double varianceOf(double[] weights) {
        int[] held = IntStream.range(0, requireLength(weights).length)
                .filter(i -> weights[i] != 0)
                .toArray();
        double variance = 0;
        for (int i : held) {
            for (int j : held) {
                variance += weights[i] * weights[j] * values.get(i, j);
            }
        }
        return variance;
    }

    @Override
    public boolean isSingular() {
        return factor().length < series.size();
    }

    @Override
    public double[] solve(double[] vector) {
        double[][] lower = regularFactor();
        double[] x = requireLength(vector).clone();
        for (int i = 0; i < x.length; i++) {
            x[i] = (x[i] - Matrix.dot(lower[i], 0, x, 0, i)) / lower[i][i];
        }
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] /= lower[i][i];
            for (int j = 0; j < i; j++) {
                x[j] -= lower[i][j] * x[i];
            }
        }
        return x;
    }

    @Override
    public double logDeterminant() {
        return Arrays.stream(regularFactor())
                .mapToDouble(row -> 2 * Math.log(row[row.length - 1]))
                .sum();
    }

    private double[] requireLength(double[] vector) {
        if (vector.length != series.size()) {
            throw new InputException("There are " + vector.length + " values for " + series.size() + " series.");
        }
        return vector;
    }

    private double[][] regularFactor() {
        if (isSingular()) {
            throw new IllegalStateException("The covariance is singular. Ask isSingular() first.");
        }
        return factor();
    }

    /** Returns the rows of the lower factor, or none if there is no such factor. */
    private synchronized double[][] factor() {
        if (factor == null) {
            factor = decompose();
        }
        return factor;
    }

    private double[][] decompose() {
        double[][] lower = new double[series.size()][];
        for (int i = 0; i < lower.length; i++) {
            double[] row = new double[i + 1];
            for (int j = 0; j < i; j++) {
                row[j] = (values.get(i, j) - Matrix.dot(row, 0, lower[j], 0, j)) / lower[j][j];
            }
            double left = values.get(i, i) - Matrix.dot(row, 0, row, 0, i);
            if (!(left > SINGULAR * Math.abs(values.get(i, i)))) {
                return new double[0][];
            }
            row[i] = Math.sqrt(left);
            lower[i] = row;
        }
        return lower;
    }
}
