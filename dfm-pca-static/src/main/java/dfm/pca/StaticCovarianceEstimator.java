package dfm.pca;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.Components;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import java.util.Optional;

/** The covariance of a static factor model, taken as the forecast of every step: Eq. 7.13 of i4cast (2025). Immutable. */
public final class StaticCovarianceEstimator implements Storable.Restorer {
    private final Parameters settings;

    StaticCovarianceEstimator(Parameters settings) {
        this.settings = settings;
    }

    @Override
    public StaticCovarianceModel fit(Panel history) {
        FactorWindow window = FactorWindow.prepare(history, FactorSettings.of(settings), 0, 3);
        Components components = window.components();
        return new StaticCovarianceModel(
                settings,
                new StaticCovarianceModel.Fit(
                        window.preparation(components.directions()),
                        components.unitLoadings(),
                        window.data(),
                        window.warnings()));
    }

    @Override
    public StaticCovarianceModel restore(ModelState state) {
        return new StaticCovarianceModel(settings, PcaSettings.CODEC.read(state, StaticCovarianceModel.Fit.class));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link StaticCovarianceEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number of factors. By default it is chosen from the data. */
        public Builder factors(int count) {
            return new Builder(values.with(FactorSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the number of latest periods to fit to. By default it is all. */
        public Builder window(int periods) {
            return new Builder(values.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Sets the distance from the median, in interquartile ranges, at which values are clipped. */
        public Builder outliers(double ranges) {
            return new Builder(values.with(FactorSettings.OUTLIERS, Optional.of(ranges)));
        }

        /** Sets the series that load positively on factor 1, 2 and so on. */
        public Builder anchor(String... series) {
            return new Builder(values.with(FactorSettings.ANCHOR, String.join(";", series)));
        }

        /** Returns the estimator. */
        public StaticCovarianceEstimator build() {
            return new StaticCovarianceEstimator(values);
        }
    }
}
