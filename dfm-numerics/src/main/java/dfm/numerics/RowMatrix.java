package dfm.numerics;

/** A matrix held as one array for each row, which lets the compiler vectorize its products with vectors. */
public final class RowMatrix {
    private final double[][] rows;
    private final int columns;

    public RowMatrix(Dense matrix) {
        this.rows = matrix.toArray();
        this.columns = matrix.columns();
    }

    /** Returns A' x. */
    public double[] transposeTimes(double[] x) {
        return transposeTimes(new double[][] {x})[0];
    }

    /** Returns A' x for the real and, if there is one, the imaginary part of x. */
    public double[][] transposeTimes(double[][] parts) {
        double[][] sums = new double[parts.length][columns];
        int i = 0;
        for (; i + 3 < rows.length; i += 4) {
            for (int part = 0; part < parts.length; part++) {
                addFour(sums[part], parts[part], i);
            }
        }
        for (; i < rows.length; i++) {
            for (int part = 0; part < parts.length; part++) {
                Vectors.addScaled(sums[part], parts[part][i], rows[i]);
            }
        }
        return sums;
    }

    private void addFour(double[] sum, double[] x, int first) {
        double[] a = rows[first];
        double[] b = rows[first + 1];
        double[] c = rows[first + 2];
        double[] d = rows[first + 3];
        double xa = x[first];
        double xb = x[first + 1];
        double xc = x[first + 2];
        double xd = x[first + 3];
        for (int k = 0; k < sum.length; k++) {
            sum[k] += (xa * a[k] + xb * b[k]) + (xc * c[k] + xd * d[k]);
        }
    }
}
