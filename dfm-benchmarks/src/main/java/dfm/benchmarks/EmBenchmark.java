package dfm.benchmarks;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.io.Panels;
import dfm.kalman.KalmanModel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** EM on FRED-MD. The difference between two counts of iterations gives the time of one. */
public class EmBenchmark extends Timed {
    @Param({"white", "ar1"})
    public String noise = "";

    @Param({"1", "21"})
    public int iterations;

    private Estimator estimator;
    private Panel panel;

    @Setup
    public void prepare() {
        estimator = Estimators.installed().create(Workloads.em(noise, iterations));
        panel = Panels.read(Workloads.fredMd());
        requireIterations(fit(), iterations);
    }

    static void requireIterations(KalmanModel model, int iterations) {
        if (model.likelihoodPath().size() != iterations + 1) {
            throw new IllegalStateException("EM stopped before " + iterations + " iterations.");
        }
    }

    @Benchmark
    public KalmanModel fit() {
        return (KalmanModel) estimator.fit(panel);
    }
}
