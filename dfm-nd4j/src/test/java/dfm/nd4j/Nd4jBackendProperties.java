package dfm.nd4j;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.nd4j.backend.Nd4jBackend;
import dfm.numerics.Backend;
import dfm.numerics.BackendContract;
import dfm.numerics.Backends;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import dfm.testing.Close;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.bytedeco.openblas.global.openblas;

class Nd4jBackendProperties extends BackendContract {
    @Override
    protected Backend backend() {
        return new Nd4jBackend();
    }

    @Property(tries = 20)
    void generalEigenvaluesAreThoseOfTheDefault(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int size, @ForAll boolean companion) {
        Random random = new Random(seed);
        Dense a = Dense.of(size, size, (i, j) -> companion && i > 1 ? (j == i - 2 ? 1 : 0) : random.nextGaussian());
        for (int part = 0; part < 2; part++) {
            Close.assertClose(
                    Vectors.sorted(backend().eigenvalues(a).column(part)),
                    Vectors.sorted(Eigen.generalValues(a).column(part)),
                    1e-8);
        }
    }

    @Example
    void theServiceIsFoundAndForecastsAsTheDefaultDoes() {
        Random random = new Random(1);
        Panel panel = Panel.ofRows(Dense.of(150, 90, (t, i) -> Math.sin(t / 3.0 + i) + random.nextGaussian())
                .toArray());
        Supplier<double[]> forecast = () -> Estimators.installed()
                .create("pca(factors=2)")
                .fit(panel)
                .forecast(1)
                .mean()
                .row(0);
        double[] expected = forecast.get();
        Backends.using("nd4j", () -> {
            assertThat(Backends.current()).isInstanceOf(Nd4jBackend.class);
            Close.assertClose(forecast.get(), expected, 1e-9);
            return 0;
        });
        assertThat(openblas.blas_get_num_threads()).isEqualTo(1);
    }
}
