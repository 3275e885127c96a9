package dfm.benchmarks;

import dfm.api.Panel;
import java.util.Locale;

/** The sizes at which the spectral fits are compared. */
public enum Size {
    SMALL(56, 52, 13, 5),
    MEDIUM(471, 250, 20, 8),
    LARGE(5000, 250, 13, 8);

    final int series;
    final int window;
    final int lags;
    final int factors;

    Size(int series, int window, int lags, int factors) {
        this.series = series;
        this.window = window;
        this.lags = lags;
        this.factors = factors;
    }

    Panel panel() {
        return Workloads.panel(series, window + 2 * lags, factors);
    }

    String spec(String estimator) {
        return estimator + "(factors=" + factors + ",lags=" + lags + ",window=" + window + ")";
    }

    String label() {
        return String.format(Locale.ROOT, "%,d x %d, %d lags", series, window, lags);
    }
}
