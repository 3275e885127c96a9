package dfm.benchmarks;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.io.Panels;
import org.openjdk.jmh.annotations.Benchmark;

/** The bridge equations of nine quarterly series, and their forecasts. */
public class BridgeBenchmark extends Timed {
    private final Estimator estimator = Estimators.installed().create("bridge");
    private final Panel panel = Panels.read(Workloads.mixedFrequency());

    @Benchmark
    public Forecast fit() {
        return estimator.fit(panel).forecast(12);
    }
}
