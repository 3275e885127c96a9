package dfm.auto.adaptive;

import java.util.Arrays;

/**
 * The regressors that sum up a series' past: its last values, three exponential averages, and its values one and two cycles
 * back. A linear filter on these few terms can follow short dynamics, a moving average, a moving mean and a moving season.
 */
final class OwnRegressors {
    /** Half a year of months. The averages stand for all longer lags. */
    static final int LAGS = 6;

    /** Half-lives of about 2, 7 and 23 periods: each about three times the last, so that any decay is near one of them. */
    private static final double[] DECAYS = {0.7, 0.9, 0.97};

    static final int AVERAGES = DECAYS.length;

    /** Lags s, s + 1 and 2s, and the same-season average at lags s and s + 1, which span the airline model's terms. */
    static final int SEASONAL = 5;

    static final int SIZE = LAGS + AVERAGES + SEASONAL;

    /** The same-season average has a half-life of two cycles, as usual in Holt-Winters smoothing. */
    private static final double CYCLE_DECAY = 0.7;

    private final int period;
    private final double[] values;
    private final double[] bySeason;
    private final double[] averages = new double[AVERAGES];

    /** The place of the next value. The zeros of the past lie before the first. */
    private int next;

    /** Starts from a past of zeros. A period of 1 has no seasonal terms. */
    OwnRegressors(int period, int capacity) {
        this.period = period;
        this.next = Math.max(LAGS, 2 * period);
        this.values = new double[next + capacity];
        this.bySeason = new double[next + capacity];
    }

    /** Returns a copy of what later terms need, with room for some more values. */
    OwnRegressors extended(int more) {
        OwnRegressors copy = new OwnRegressors(period, more);
        System.arraycopy(values, next - copy.next, copy.values, 0, copy.next);
        System.arraycopy(bySeason, next - copy.next, copy.bySeason, 0, copy.next);
        System.arraycopy(averages, 0, copy.averages, 0, AVERAGES);
        return copy;
    }

    void add(double value) {
        for (int k = 0; k < AVERAGES; k++) {
            averages[k] += (1 - DECAYS[k]) * (value - averages[k]);
        }
        bySeason[next] = CYCLE_DECAY * bySeason[next - period] + (1 - CYCLE_DECAY) * value;
        values[next++] = value;
    }

    /** Forgets the averages and the last values, which after a break refer to a level that is gone. */
    void restart() {
        Arrays.fill(averages, 0);
        Arrays.fill(values, next - LAGS, next, 0);
    }

    /** Writes the terms that predict the next value. */
    void terms(double[] into, int at) {
        for (int lag = 1; lag <= LAGS; lag++) {
            into[at + lag - 1] = values[next - lag];
        }
        System.arraycopy(averages, 0, into, at + LAGS, AVERAGES);
        if (period > 1) {
            int first = at + LAGS + AVERAGES;
            into[first] = values[next - period];
            into[first + 1] = values[next - period - 1];
            into[first + 2] = values[next - 2 * period];
            into[first + 3] = bySeason[next - period];
            into[first + 4] = bySeason[next - period - 1];
        }
    }

    /** Returns the sum of the {@link #terms} times their slopes. */
    double predict(double[] slopes) {
        double recent = 0;
        for (int lag = 1; lag <= LAGS; lag++) {
            recent += slopes[lag - 1] * values[next - lag];
        }
        double smooth = 0;
        for (int k = 0; k < AVERAGES; k++) {
            smooth += slopes[LAGS + k] * averages[k];
        }
        int first = LAGS + AVERAGES;
        double seasonal = period < 2
                ? 0
                : slopes[first] * values[next - period]
                        + slopes[first + 1] * values[next - period - 1]
                        + slopes[first + 2] * values[next - 2 * period]
                        + slopes[first + 3] * bySeason[next - period]
                        + slopes[first + 4] * bySeason[next - period - 1];
        return recent + smooth + seasonal;
    }

    /** Returns the response of a filter to a shock of 1, from the period of the shock on. */
    static double[] response(double[] slopes, int period, int length) {
        OwnRegressors past = new OwnRegressors(period, length);
        for (int k = 0; k < length; k++) {
            past.add(k == 0 ? 1 : past.predict(slopes));
        }
        return Arrays.copyOfRange(past.values, past.next - length, past.next);
    }
}
