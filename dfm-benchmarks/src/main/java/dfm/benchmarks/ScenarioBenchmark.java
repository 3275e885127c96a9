package dfm.benchmarks;

import dfm.api.Estimators;
import dfm.api.Forecaster;
import dfm.api.Panel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The forecast of 500 series over 24 steps, given 10 steps of 5 of them, with its bounds. The model is already fitted. */
public class ScenarioBenchmark extends Timed {
    private static final int STEPS = 24;

    @Param({"pca", "em", "auto"})
    public String spec = "";

    private Forecaster model;
    private Panel assumed;

    @Setup
    public void prepare() {
        Panel panel = Workloads.panel(500, 240, 4);
        model = Estimators.installed().create(spec).fit(panel);
        assumed = Panel.of(panel.timeline().next(10), panel.series().subList(0, 5), (step, i) -> 1);
    }

    @Benchmark
    public Panel given() {
        return model.forecast(STEPS).given(assumed).forecast().upper(0.9);
    }
}
