package dfm.benchmarks;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.io.Panels;
import dfm.kalman.KalmanModel;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** EM with quarterly series, late starts and AR(1) noise. Two counts of iterations give the time of one. */
public class MixedEmBenchmark extends Timed {
    @Param({"1", "21"})
    public int iterations;

    @Param("false")
    public boolean accelerate;

    private Estimator estimator;
    private Panel panel;

    @Setup
    public void prepare() {
        estimator = Estimators.installed().create(spec(iterations, accelerate));
        panel = Panels.read(Workloads.mixedFrequency());
        EmBenchmark.requireIterations(fit(), iterations);
    }

    @Benchmark
    public KalmanModel fit() {
        return (KalmanModel) estimator.fit(panel);
    }

    private static String spec(int iterations, boolean accelerate) {
        return "em(factors=4,lags=2,noise=ar1,tolerance=0,iterations=" + iterations + ",accelerate=" + accelerate + ")";
    }

    /** Returns the accelerated iterations that reach the likelihood of so many plain ones, or as many if they do not. */
    static int acceleratedIterations(int plain) {
        Panel panel = Panels.read(Workloads.mixedFrequency());
        double goal = path(panel, plain, false).get(plain);
        List<Double> path = path(panel, plain, true);
        return IntStream.range(1, path.size())
                .filter(k -> path.get(k) >= goal)
                .findFirst()
                .orElse(plain);
    }

    private static List<Double> path(Panel panel, int iterations, boolean accelerate) {
        return ((KalmanModel) Estimators.installed()
                        .create(spec(iterations, accelerate))
                        .fit(panel))
                .likelihoodPath();
    }
}
