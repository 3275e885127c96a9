package dfm.benchmarks;

import dfm.api.Panel;
import dfm.io.Panels;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Warmup;

/** Reading FRED-MD from a CSV file. */
@Warmup(iterations = 3, time = 1)
public class ReaderBenchmark extends Timed {
    @Benchmark
    public Panel read() {
        return Panels.read(Workloads.fredMd());
    }
}
