package dfm.periodic;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.testing.EstimatorContract;
import dfm.testing.RandomPanels;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContractTest {
    @Nested
    class Periodic extends EstimatorContract {
        @Override
        protected String spec() {
            return "periodic(factors=2)";
        }
    }

    @Nested
    class SparseWithSeasonalLoadings extends EstimatorContract {
        @Override
        protected String spec() {
            return "periodic(factors=2,loadings=seasonal,dynamics=sparse-fourier,own-lags=0)";
        }
    }

    @Nested
    class Em extends EstimatorContract {
        @Override
        protected String spec() {
            return "periodic-em(factors=2,iterations=10,tolerance=0)";
        }
    }

    @Nested
    class Block extends EstimatorContract {
        @Override
        protected String spec() {
            return "block-dfm(factors=2)";
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "periodic",
                "periodic-em",
                "block-dfm",
                "pvar",
                "par",
                "pvar(dynamics=sparse-var)",
                "par(lags=auto,dynamics=shrunk)"
            })
    void survivesSaving(String spec) {

        Panel panel = RandomPanels.withGaps(Draws.panel(1, 150, 6, 12), 0.05, 2);
        SeasonalModel model = Draws.fit(spec, panel.slice(3, 140));
        Storable restored = ((Storable.Restorer) Estimators.installed().create(model.spec())).restore(model.state());
        assertThat(restored.forecast(14).mean()).isEqualTo(model.forecast(14).mean());
        assertThat(restored.forecast(14).variance())
                .isEqualTo(model.forecast(14).variance());
        assertThat(restored.applyTo(panel).forecast(2).mean())
                .isEqualTo(model.applyTo(panel).forecast(2).mean());
        assertThat(restored.details()).isEqualTo(model.details());
        assertThat(restored.diagnostics()).isEqualTo(model.diagnostics()).isNotEmpty();
    }
}
