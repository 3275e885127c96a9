package dfm.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class QuantilesProperties {
    @Property(tries = 300)
    void selectionEqualsSorting(
            @ForAll long seed,
            @ForAll @IntRange(max = 300) int length,
            @ForAll @IntRange(min = 1, max = 1000) int kinds) {
        Random random = new Random(seed);
        double[] x = Vectors.of(length, k -> random.nextInt(10) == 0 ? Double.NaN : random.nextInt(kinds));
        double[] probabilities = Vectors.sorted(Vectors.of(6, k -> random.nextInt(41) / 40.0));

        assertThat(Quantiles.of(x, probabilities))
                .containsExactly(Arrays.stream(probabilities)
                        .map(probability -> Vectors.quantile(Vectors.sorted(x), probability))
                        .toArray());
    }
}
