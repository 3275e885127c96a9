package dfm.numerics;

/** Matrix products as plain loops. */
final class PlainProducts {
    private PlainProducts() {}

    static Dense multiply(Dense a, boolean transposeA, Dense b, boolean transposeB) {
        Dense left = transposeA ? a.transpose() : a;
        int inner = left.columns();
        int width = transposeB ? b.rows() : b.columns();
        Dense result = new Dense(left.rows(), width);
        double[] x = left.data();
        double[] y = b.data();
        double[] out = result.data();
        for (int i = 0; i < left.rows(); i++) {
            if (transposeB) {
                for (int j = 0; j < width; j++) {
                    out[i * width + j] = Vectors.dot(x, i * inner, y, j * inner, inner);
                }
            } else {
                for (int k = 0; k < inner; k++) {
                    double factor = x[i * inner + k];
                    for (int j = 0; j < width; j++) {
                        out[i * width + j] += factor * y[k * width + j];
                    }
                }
            }
        }
        return result;
    }
}
