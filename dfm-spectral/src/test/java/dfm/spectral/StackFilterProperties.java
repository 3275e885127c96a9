package dfm.spectral;

import static dfm.testing.Close.assertClose;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StackFilterProperties {
    @Property
    void theFitIsThePcaOfTheWrittenOutStacks(@ForAll long seed, @ForAll boolean wide) {
        Random random = new Random(seed);
        int lags = 1 + random.nextInt(4);
        Dense rows = Dense.of(30 + 2 * lags, wide ? 40 : 3, (t, i) -> 1 + random.nextGaussian());
        StackFilter.Fitted fitted = StackFilter.leading(rows, lags, 2, loadings -> new double[] {1, -1});
        Dense stacks = rows.lagged(lags + 1);
        Eigen expected = Eigen.ofGram(stacks.rowRange(lags, stacks.rows()).centred(), 2);
        assertClose(fitted.filter().variances(), Vectors.scaled(expected.values(), 1.0 / 29), 1e-10);
        assertClose(
                fitted.states().columnRange(0, 2).rowGram().data(),
                stacks.rowRange(lags, stacks.rows())
                        .times(expected.vectors())
                        .rowGram()
                        .data(),
                1e-8);
        assertClose(fitted.states().data(), fitted.filter().states(rows).data(), 1e-10);
    }
}
