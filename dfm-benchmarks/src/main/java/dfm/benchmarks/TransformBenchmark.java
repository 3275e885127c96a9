package dfm.benchmarks;

import dfm.api.Matrix;
import dfm.core.data.Windows;
import dfm.spectral.ComplexMatrix;
import dfm.spectral.ConjugateDft;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Warmup;

/** The conjugate two-dimensional DFT of the covariances of 56 series at 13 lags. */
@Warmup(iterations = 2, time = 1)
public class TransformBenchmark extends Timed {
    private static final Size SIZE = Size.SMALL;

    private final Matrix covariances =
            Windows.values(SIZE.panel()).lagged(SIZE.lags + 1).gram().toMatrix();

    @Benchmark
    public ComplexMatrix transform() {
        return ConjugateDft.transform(covariances, SIZE.lags);
    }
}
