package dfm.benchmarks;

import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;

/** The data that dfm and its peers are timed on. */
final class Workloads {
    static final int EM_FACTORS = 8;
    static final int EM_LAGS = 2;

    private Workloads() {}

    static Path shared() {
        return Path.of(System.getProperty("dfm.shared", "../shared")).normalize();
    }

    /** FRED-MD from 1960 to 2019, transformed. */
    static Path fredMd() {
        return shared().resolve("reference/kalman-fred-md/panel.csv");
    }

    static Path data(String name) {
        return shared().resolve("data").resolve(name);
    }

    /** 39 monthly series, most of which start late, and 9 quarterly ones. */
    static Path mixedFrequency() {
        return data("mixed-frequency.csv");
    }

    /** Draws monthly series that load on white factors, under noise with a standard deviation of 3. */
    static Panel panel(int series, int periods, int factors) {
        Random random = new Random(1);
        Dense scores = Dense.of(periods, factors, (t, k) -> random.nextGaussian());
        Dense loadings = Dense.of(series, factors, (i, k) -> random.nextGaussian());
        return Panel.of(
                Timeline.starting(Frequency.MONTHLY, "1900-01", periods),
                IntStream.range(0, series).mapToObj(i -> "s" + i).toList(),
                (t, i) -> Vectors.dot(scores.row(t), loadings.row(i)) + 3 * random.nextGaussian());
    }

    static String em(String noise, int iterations) {
        return "em(factors=" + EM_FACTORS + ",lags=" + EM_LAGS + ",noise=" + noise + ",tolerance=0,iterations="
                + iterations + ")";
    }
}
