package dfm.auto.risk;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.numerics.Dense;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ShrunkCorrelationTest {
    @Test
    void shrunkCorrelationsAreCloserToTheTruthThanTheSamples() {
        Random random = new Random(7);
        for (int series : new int[] {30, 150}) {
            Dense loadings = Dense.of(2, series, (k, i) -> i % 2 == k ? 0.6 : 0);
            Dense truth = loadings.gram().plusScaled(0.64, Dense.identity(series));
            Dense rows = Dense.of(80, 2, (t, k) -> random.nextGaussian())
                    .times(loadings)
                    .plus(Dense.of(80, series, (t, i) -> 0.8 * random.nextGaussian()));
            ShrunkCorrelation found = ShrunkCorrelation.of(rows);
            assertThat(found.root()
                            .rowGram()
                            .plus(Dense.diagonal(found.noise()))
                            .minus(truth)
                            .norm())
                    .isLessThan(0.8 * rows.gram().scaled(1 / 80.0).minus(truth).norm());
        }
    }
}
