package dfm.benchmarks;

import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.api.Updatable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** An update of {@code spectral-filter} by one row, with a forecast. */
public class UpdateBenchmark extends Timed {
    /** Every eighth update costs more than the others, so the time is the mean of eight. */
    private static final int ROWS = 8;

    private Updatable fitted;
    private Panel later;

    @Setup
    public void prepare() {
        Panel panel = Size.MEDIUM.panel();
        fitted = (Updatable)
                Estimators.installed().create("spectral-filter").fit(panel.slice(0, panel.periods() - ROWS));
        later = panel.last(ROWS);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public void update(Blackhole forecasts) {
        Updatable model = fitted;
        for (int row = 0; row < ROWS; row++) {
            model = model.update(later.slice(row, row + 1));
            forecasts.consume(model.forecast(1));
        }
    }
}
