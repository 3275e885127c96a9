package dfm.core.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LeaveOneOutRidgeProperties {
    @Property(tries = 20)
    void anErrorIsThatOfAFitWithoutItsRow(@ForAll long seed) {
        Random random = new Random(seed);
        Dense x = Dense.of(25, 6, (t, k) -> random.nextGaussian());
        Dense y = Dense.of(25, 1, (t, k) -> 3 + x.get(t, 0) + random.nextGaussian());
        LeaveOneOutRidge ridge = LeaveOneOutRidge.fit(x, y);
        // The normal equations X'(y - X b) = penalty b give the penalty that was chosen.
        double penalty =
                x.centred().transposeTimes(y.minus(x.times(ridge.slopes()))).get(0, 0)
                        / ridge.slopes().get(0, 0);
        Dense rest = x.rowRange(1, 25);
        double[] slopes = Regression.solve(
                rest.centred().gram().plusScaled(penalty, Dense.identity(6)),
                rest.centred().transposeTimes(y.rowRange(1, 25).data()));
        double predicted = y.rowRange(1, 25).columnMeans()[0]
                + Vectors.dot(slopes, x.row(0))
                - Vectors.dot(slopes, rest.columnMeans());
        assertThat(ridge.errors().get(0, 0)).isCloseTo(y.get(0, 0) - predicted, within(1e-8));
    }
}
