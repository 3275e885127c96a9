package dfm.benchmarks;

import dfm.eval.Backtest;
import dfm.eval.Execution;
import dfm.eval.Results;
import dfm.io.Panels;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Warmup;

/** A whole backtest on FRED-MD, with its scores. It warms up for long, since the compiler needs a core until it is done. */
@Warmup(iterations = 12, time = 1)
@Measurement(iterations = 5, time = 1)
public class BacktestBenchmark extends Timed {
    @Param({"1", "2"})
    public int threads;

    private final Backtest backtest = Backtest.builder(Panels.read(Workloads.fredMd()))
            .estimators("spectral", "pca", "em")
            .horizons(1)
            .window(240)
            .test(96)
            .build();

    @Benchmark
    public Results run() {
        return backtest.run(Execution.defaults().threads(threads));
    }
}
