package dfm.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class OpenBlasProperties extends BackendContract {
    @Override
    protected Backend backend() {
        return new OpenBlas();
    }

    @Property(tries = 5)
    void repeatsToTheLastDigitOnAnyThread(@ForAll long seed) {
        Dense a = normal(new Random(seed), 151, 97);
        Supplier<double[]> work = () ->
                Svd.of(a.times(Eigen.leading(a.gram(), 7).vectors())).left().data();
        double[] first = work.get();
        assertThat(IntStream.range(0, 20).parallel().mapToObj(k -> work.get()))
                .allMatch(again -> Arrays.equals(again, first));
    }
}
