package dfm.core.statespace;

import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Which elements of a state a transition copies, and which leave. The joint vector of two periods holds those that leave,
 * and then the later state.
 *
 * @param leaving the elements of the earlier state that have no copy
 * @param entering the elements of the later state that are not copies
 * @param positions the place of each element of the earlier state in the joint vector
 */
record Turnover(int[] leaving, int[] entering, int[] positions) {
    static Turnover of(SparseRow[] rows, int earlierSize, Dense shocks) {
        int[] copies = new int[earlierSize];
        Arrays.fill(copies, -1);
        IntStream.Builder entering = IntStream.builder();
        for (int j = 0; j < rows.length; j++) {
            int[] sources = rows[j].indices();
            if (shocks.get(j, j) == 0 && sources.length == 1 && rows[j].weights()[0] == 1 && copies[sources[0]] < 0) {
                copies[sources[0]] = j;
            } else {
                entering.add(j);
            }
        }
        int[] leaving =
                IntStream.range(0, earlierSize).filter(a -> copies[a] < 0).toArray();
        int[] positions = new int[earlierSize];
        Arrays.setAll(positions, a -> copies[a] < 0 ? Arrays.binarySearch(leaving, a) : leaving.length + copies[a]);
        return new Turnover(leaving, entering.build().toArray(), positions);
    }

    /** The covariance of a state, and that of the next state with it. */
    record Covariances(Dense own, Dense lagOne) {}

    /**
     * Assembles the earlier state's covariances from the blocks of the joint vector's.
     *
     * @param own that of the elements that leave
     * @param cross theirs with the later state
     * @param later that of the later state
     */
    Covariances assemble(Dense own, Dense cross, Dense later) {
        int size = positions.length;
        int count = leaving.length;
        int staying = later.rows();
        double[] lagged = new double[staying * size];
        for (int a = 0; a < size; a++) {
            double[] source = positions[a] < count ? cross.data() : later.data();
            int from = (positions[a] < count ? positions[a] : positions[a] - count) * staying;
            for (int j = 0; j < staying; j++) {
                lagged[j * size + a] = source[from + j];
            }
        }
        Dense covariance = new Dense(size, size);
        for (int a = 0; a < size; a++) {
            int row = positions[a];
            if (row >= count) {
                System.arraycopy(lagged, (row - count) * size, covariance.data(), a * size, size);
                continue;
            }
            for (int b = 0; b < size; b++) {
                covariance.set(
                        a, b, positions[b] < count ? own.get(row, positions[b]) : cross.get(row, positions[b] - count));
            }
        }
        return new Covariances(covariance, Dense.wrap(staying, size, lagged));
    }
}
