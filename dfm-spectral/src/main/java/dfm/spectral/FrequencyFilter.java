package dfm.spectral;

import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The scores of one PCA for each frequency.
 *
 * @param frequencies the layout of the real form
 * @param directions R, the components' directions in real form
 * @param mix takes the components' scores to f_0, f_1 and so on
 * @param bases K_j, with H_j = R' K_j
 */
record FrequencyFilter(Frequencies frequencies, Dense directions, Dense mix, List<Dense> bases) implements ScoreFilter {
    /** Returns H_lag (Eq. A.4.9). */
    Dense basis(int lag) {
        return directions.transposeTimes(bases.get(lag));
    }

    /** Returns the weights of R y_t-lag in the scores. */
    private Dense weights(Dense scores, int lag) {
        return frequencies.turn(scores.scaledRows(frequencies.shares()), -lag);
    }

    @Override
    public Dense coefficient(int lag) {
        return weights(mix.columnRange(0, frequencies.components()), lag).transposeTimes(directions);
    }

    @Override
    public Dense states(Dense rows) {
        Dense projected = rows.timesTranspose(directions);
        Dense states = new Dense(rows.rows() - presample(), mix.columns());
        for (int lag = 0; lag <= presample(); lag++) {
            states = states.plus(
                    projected.rowRange(presample() - lag, rows.rows() - lag).times(weights(mix, lag)));
        }
        return states;
    }

    @Override
    public int presample() {
        return frequencies.period() - 1;
    }

    @Override
    public Dense left() {
        return basis(0);
    }

    @Override
    public List<Dense> right(VectorAutoregression dynamics) {
        return IntStream.rangeClosed(1, dynamics.lags())
                .mapToObj(k -> dynamics.coefficient(k).timesTranspose(basis(k)))
                .toList();
    }
}
