package dfm.kalman;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The shape of a model, which estimation leaves as it is.
 *
 * <p>The state starts with the factors of the last {@link #depth()} periods, the newest first.
 *
 * @param blockSizes the number of factors in each block
 */
record Structure(int[] blockSizes, int lags, int loadingLags, Noise noise, List<Member> members) {

    /**
     * How one series takes part.
     *
     * @param loaded the elements of the state that its loadings multiply
     * @param block the name of the smallest block that it loads on
     */
    record Member(int[] loaded, Sampling sampling, String block) {}

    static int[] blockOfFactor(int[] blockSizes) {
        return IntStream.range(0, blockSizes.length)
                .flatMap(b -> IntStream.range(0, blockSizes[b]).map(k -> b))
                .toArray();
    }

    Structure withNoise(Noise other) {
        return new Structure(blockSizes, lags, loadingLags, other, members);
    }

    int series() {
        return members.size();
    }

    int[] loaded(int series) {
        return members.get(series).loaded();
    }

    /** Tells whether a series sums several rows. */
    boolean isFlow(int series) {
        return weights(series).length > 1;
    }

    int factors() {
        int sum = 0;
        for (int size : blockSizes) {
            sum += size;
        }
        return sum;
    }

    boolean isAutoregressive() {
        return noise == Noise.AR1;
    }

    /** Returns the weights with which a series sums the periods from its own backwards. */
    double[] weights(int series) {
        return members.get(series).sampling().weights();
    }

    /** Returns the number of empty rows before the data, which hold the months that a first quarterly value sums. */
    int padding() {
        return IntStream.range(0, series())
                .map(i -> weights(i).length - 1)
                .max()
                .orElse(0);
    }

    /** Returns the number of periods of the factors that one period's observations involve. */
    int observedDepth() {
        return loadingLags + 1 + Math.max(padding(), isAutoregressive() ? 1 : 0);
    }

    /** Returns the number of the state's leading elements that the series' regressions involve. */
    int equationStates() {
        return factors() * (isAutoregressive() ? loadingLags + 2 : observedDepth());
    }

    int depth() {
        return Math.max(lags, observedDepth());
    }

    /** Returns the number of elements of the state that are factors. */
    int factorStates() {
        return factors() * depth();
    }

    /** Returns the elements of the state that hold one block's factors over the newest {@code periods}. */
    int[] blockStates(int block, int periods) {
        int[] blockOf = blockOfFactor(blockSizes);
        return IntStream.range(0, blockOf.length * periods)
                .filter(j -> blockOf[j % blockOf.length] == block)
                .toArray();
    }
}
