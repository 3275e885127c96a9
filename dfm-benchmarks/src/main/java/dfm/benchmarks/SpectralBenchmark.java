package dfm.benchmarks;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.numerics.Backends;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A spectral fit at the peer's sizes. It includes one forecast, so that no work can be put off. */
public class SpectralBenchmark extends Timed {
    @Param({"spectral", "lmdfm"})
    public String name = "";

    @Param
    public Size size = Size.SMALL;

    @Param("openblas")
    public String backend = "";

    private Estimator estimator;
    private Panel panel;

    @Setup
    public void prepare() {
        Backends.select(backend);
        estimator = Estimators.installed().create(size.spec(name));
        panel = size.panel();
    }

    @Benchmark
    public Forecast fit() {
        return estimator.fit(panel).forecast(1);
    }
}
