package dfm.benchmarks;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Each family's fit and forecast with its defaults, on 120 series of 480 months. */
public class FamilyBenchmark extends Timed {
    @Param({
        "pca",
        "spectral-plus",
        "gdfm",
        "two-step",
        "em",
        "periodic",
        "cva",
        "favar(observed=s0)",
        "spectral-filter",
        "auto"
    })
    public String spec = "";

    private Estimator estimator;
    private Panel panel;

    @Setup
    public void prepare() {
        estimator = Estimators.installed().create(spec);
        panel = Workloads.panel(120, 480, 4);
    }

    @Benchmark
    public Forecast fit() {
        return estimator.fit(panel).forecast(12);
    }
}
