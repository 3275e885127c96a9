package dfm.benchmarks;

import dfm.api.CovarianceForecaster;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.eval.Backtest;
import dfm.eval.Execution;
import dfm.numerics.Vectors;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** One row of {@link Scale}. */
final class ScaleRun {
    private static final int HORIZON = 12;
    private static final int WARM_UP_SERIES = 12_500;

    private ScaleRun() {}

    /**
     * Takes a spec and the numbers of series, periods and origins, with 0 for a single fit. Prints the seconds, the
     * megabytes that a single fit allocates, and the megabytes of the process at its peak. A single fit is timed after a smaller one, so that the compiler's fixed cost does not hide the growth.
     */
    public static void main(String[] arguments) throws IOException {
        Panel panel = Workloads.panel(Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2]), 8);
        int origins = Integer.parseInt(arguments[3]);
        if (origins == 0) {
            fit(arguments[0], panel.select(panel.series().subList(0, Math.min(panel.seriesCount(), WARM_UP_SERIES))));
        }
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        long start = System.nanoTime();
        if (origins == 0) {
            fit(arguments[0], panel);
        } else {
            backtest(arguments[0], panel, origins);
        }
        double allocated = origins == 0 ? (threads.getCurrentThreadAllocatedBytes() - before) / 1e6 : Double.NaN;
        System.out.println((System.nanoTime() - start) / 1e9 + " " + allocated + " "
                + Child.peakMegabytes(ProcessHandle.current().pid()));
    }

    /** Fits, and forecasts the series and an equally weighted portfolio's variance at every step. */
    static void fit(String spec, Panel panel) {
        Forecaster model = Estimators.installed().create(spec).fit(panel);
        double[] weights = Vectors.of(panel.seriesCount(), i -> 1.0 / panel.seriesCount());
        Forecast forecast = model.forecast(HORIZON);
        for (int step = 1; step <= HORIZON; step++) {
            double variance = ((CovarianceForecaster) model).covariance(step).varianceOf(weights);
            if (!(variance > 0) || !Double.isFinite(Vectors.sum(forecast.mean().row(step - 1)))) {
                throw new IllegalStateException(spec + " has no forecast at step " + step + ".");
            }
        }
    }

    private static void backtest(String spec, Panel panel, int origins) throws IOException {
        Path folder = Files.createTempDirectory("dfm-benchmark");
        try {
            Backtest.builder(panel)
                    .estimators(spec)
                    .horizons(1, 2, 3)
                    .window(60)
                    .test(origins)
                    .build()
                    .run(Execution.defaults().threads(2).into(folder));
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }
}
