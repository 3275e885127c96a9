package dfm.core.data;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.numerics.Dense;
import dfm.numerics.Svd;
import dfm.testing.RandomPanels;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FactorWindowProperties {
    private static final FactorSettings DEFAULTS = FactorSettings.of(Parameters.defaults());

    @Property
    void componentsAreTheTruncatedSingularValueDecomposition(@ForAll long seed, @ForAll boolean wide) {
        FactorWindow window =
                FactorWindow.prepare(RandomPanels.panel(seed, 20, wide ? 40 : 8, 2), DEFAULTS.withFactors(3), 0, 3);
        Svd svd = Svd.of(window.values());
        Dense truncated = svd.left()
                .scaledColumns(svd.values())
                .columnRange(0, 3)
                .timesTranspose(svd.right().columnRange(0, 3));
        assertClose(window.components().common().data(), truncated.data(), 1e-9);
    }

    @Property(tries = 10)
    void filledGapsAreFarCloserToTheTruthThanTheMean(@ForAll long seed) {
        Panel whole = RandomPanels.panel(seed, 120, 40, 3);
        FactorWindow window =
                FactorWindow.prepare(RandomPanels.withGaps(whole, 0.3, seed), DEFAULTS.withFactors(3), 0, 3);
        Dense truth = window.scaling().standardize(whole);
        assertThat(window.values().minus(truth).norm())
                .isLessThan(0.65
                        * GapFiller.withZeros(window.observed()).minus(truth).norm());
    }

    @Property(tries = 10)
    void theNumberOfFactorsIsFound(@ForAll long seed, @ForAll @IntRange(min = 2, max = 5) int factors) {
        assertThat(FactorWindow.prepare(RandomPanels.panel(seed, 150, 60, factors), DEFAULTS, 0, 3)
                        .factors())
                .isEqualTo(factors);
    }

    @Property
    void anAnchorLoadsPositively(@ForAll long seed) {
        FactorSettings anchored = new FactorSettings(Optional.of(2), Optional.empty(), Optional.empty(), "y3;y1");
        Dense directions = FactorWindow.prepare(RandomPanels.panel(seed, 30, 6, 2), anchored, 0, 3)
                .components()
                .directions();
        assertThat(Math.min(directions.get(2, 0), directions.get(0, 1))).isPositive();
    }
}
