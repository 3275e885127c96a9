package dfm.core.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class BackfillProperties {
    @Property(tries = 20)
    void aLateListingKeepsItsVarianceAndCorrelation(
            @ForAll long seed, @ForAll @DoubleRange(min = -0.9, max = 0.9) double correlation) {
        Random random = new Random(seed);
        Dense whole = Dense.of(2000, 12, (t, i) -> random.nextGaussian());
        IntStream.range(0, 2000)
                .forEach(t -> whole.set(
                        t,
                        0,
                        correlation * whole.get(t, 7) + Math.sqrt(1 - correlation * correlation) * whole.get(t, 0)));
        Dense late = Dense.of(2000, 12, (t, i) -> i == 0 && t < 1600 ? Double.NaN : whole.get(t, i));
        Dense moments = Backfill.complete(late).gram().scaled(1 / 2000.0);
        assertThat(moments.get(0, 0)).isCloseTo(1, within(0.25));
        assertThat(moments.get(0, 7)).isCloseTo(correlation, within(0.17));
        assertThat(Cholesky.of(moments)).isPresent();
    }
}
