package dfm.numerics;

import static dfm.testing.Close.assertClose;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class OpenBlasProperties extends BackendContract {
    @Override
    protected Backend backend() {
        return new OpenBlas();
    }

    @Property(tries = 8)
    void productsOfSeveralTilesEqualPlainOnes(@ForAll long seed, @ForAll boolean first, @ForAll boolean second) {
        Random random = new Random(seed);
        int[] sides =
                random.ints(3, TiledProducts.EDGE - 1, TiledProducts.EDGE + 5).toArray();
        sides[random.nextInt(3)] = 1 + random.nextInt(3 * TiledProducts.EDGE);
        Dense a = first ? normal(random, sides[1], sides[0]) : normal(random, sides[0], sides[1]);
        Dense b = second ? normal(random, sides[2], sides[1]) : normal(random, sides[1], sides[2]);
        assertClose(
                backend().multiply(a, first, b, second).data(),
                PlainProducts.multiply(a, first, b, second).data(),
                1e-11);
        assertClose(
                backend().gram(a, second).data(),
                PlainProducts.multiply(a, !second, a, second).data(),
                1e-11);
    }
}
