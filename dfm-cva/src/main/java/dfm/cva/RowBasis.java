package dfm.cva;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The first independent rows among (H; HF; HF^2; ...), found by Gram-Schmidt. */
final class RowBasis {
    /** What is left of a row counts as rounding error below this share of the matrix's size. */
    static final double TOLERANCE = 1e-9;

    private final List<double[]> orthonormal = new ArrayList<>();
    private final int[] counts;
    private final int width;

    /**
     * Each new direction is multiplied by F in place of the row that gave it. That spans the same rows, and keeps high
     * powers from fading into rounding error.
     *
     * @param size the size against which a row of H is negligible
     */
    RowBasis(Dense output, Dense transition, double size) {
        width = transition.rows();
        counts = new int[output.rows()];
        double[][] candidates = output.toArray();
        for (int power = 0; power < width; power++) {
            double least = TOLERANCE * (power == 0 ? size : Math.max(1, transition.norm()));
            for (int i = 0; i < counts.length; i++) {
                if (counts[i] == power && add(candidates[i], least)) {
                    counts[i]++;
                    candidates[i] = transition.transposeTimes(candidates[i]);
                }
            }
        }
    }

    /** Orthonormalizes a row in place, and keeps it if enough is left. The second pass removes the first's rounding error. */
    private boolean add(double[] row, double least) {
        for (int pass = 0; pass < 2; pass++) {
            orthonormal.forEach(known -> Vectors.addScaled(row, -Vectors.dot(known, row), known));
        }
        double length = Math.sqrt(Vectors.dot(row, row));
        if (length <= least || orthonormal.size() == width) {
            return false;
        }
        Arrays.setAll(row, k -> row[k] / length);
        return orthonormal.add(row);
    }

    /** Returns an orthonormal basis of the rows of one matrix. */
    static Dense of(Dense rows, double size) {
        return new RowBasis(rows, new Dense(rows.columns(), rows.columns()), size).rows();
    }

    /** Returns the basis, orthonormal. */
    Dense rows() {
        return Dense.of(orthonormal.size(), width, (k, column) -> orthonormal.get(k)[column]);
    }

    /** Returns, for each row of H, how many of its powers are in the basis: the Kronecker indices. */
    int[] counts() {
        return counts.clone();
    }
}
