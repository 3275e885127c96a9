package dfm.kalman;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.core.data.Windows;
import dfm.kalman.bridge.Bridges;
import java.util.Optional;

/**
 * Bridge equations: regressions of each quarterly or yearly series on the sums of its indicators. The series must be stationary.
 *
 * <ol>
 * <li>Each indicator is carried to the end of the period, by its own lags, a few factors and the indicators that are already out.
 * <li>It is summed over the period, by the aggregation that suits the target.
 * <li>The target is regressed on the sums that are most correlated with it, each shrunk the more the less it is.
 * <li>A moving mean of the recent errors is added.
 * </ol>
 *
 * <p>Extreme periods are left out of the estimation, but count in full in a nowcast. See Baffigi, Golinelli and Parigi (2004),
 * "Bridge models to forecast the euro area GDP".
 */
public final class BridgeEstimator implements Storable.Restorer {
    static final String NAME = "bridge";
    static final Parameter<Integer> INDICATORS =
            Parameter.integer("indicators", 40, 1, 1000, "The most sums in a target's regression.");

    private final Parameters settings;

    BridgeEstimator(Parameters settings) {
        this.settings = settings;
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    @Override
    public BridgeModel fit(Panel history) {
        Panel window = Windows.window(history, settings, Bridges.FEWEST_ROWS);
        return new BridgeModel(spec(), Bridges.fit(window, settings.get(INDICATORS)), window);
    }

    @Override
    public BridgeModel restore(ModelState state) {
        return BridgeModel.restore(spec(), state);
    }

    private Spec spec() {
        return settings.toSpec(new Providers.BridgeProvider());
    }

    /** The settings of a {@link BridgeEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters settings;

        private Builder(Parameters settings) {
            this.settings = settings;
        }

        /** Sets the most sums in a target's regression. */
        public Builder indicators(int count) {
            return new Builder(settings.with(INDICATORS, count));
        }

        /** Sets the number of latest periods to fit to. By default it is all. */
        public Builder window(int periods) {
            return new Builder(settings.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Returns the estimator. */
        public BridgeEstimator build() {
            return new BridgeEstimator(settings);
        }
    }
}
