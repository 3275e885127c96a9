package dfm.spectral;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import java.util.Optional;

/**
 * What LMDFM, the product of the authors of i4cast (2025), computes: one PCA of all frequencies together. Immutable.
 *
 * <p>That is the PCA of the stack (y_t ... y_t-p). The formulas are ours, and match the product's published output.
 */
public final class LmdfmEstimator implements Storable.Restorer {
    private final Parameters settings;
    private final Form form;

    LmdfmEstimator(Parameters settings) {
        this.settings = settings;
        this.form = Form.separate(settings);
    }

    @Override
    public SpectralModel fit(Panel history) {
        FactorWindow window = FactorWindow.prepare(history, FactorSettings.of(settings), 2 * form.lags(), 3);
        StackFilter.Fitted fitted = StackFilter.leading(window.values(), form.lags(), window.factors(), window::signs);
        StackFilter filter = fitted.filter();
        Dense states = fitted.states();
        FactorDynamics dynamics = FactorDynamics.derive(filter, states, form);
        Dense directions = Eigen.ofGram(filter.coefficient(0), window.factors()).vectors();
        SpectralFit fit = new SpectralFit(
                window.preparation(directions),
                window.data(),
                states,
                dynamics,
                Dense.ofRows(filter.variances()),
                window.length(),
                window.warnings());
        return new SpectralModel(new Providers.LmdfmProvider(), settings, form, fit, filter);
    }

    @Override
    public SpectralModel restore(ModelState state) {
        return new SpectralModel(
                new Providers.LmdfmProvider(),
                settings,
                form,
                SpectralSettings.CODEC.read(state, SpectralFit.class),
                SpectralSettings.CODEC.read(state.child("filter"), StackFilter.class));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link LmdfmEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number of factors. By default it is chosen from the data. */
        public Builder factors(int count) {
            return new Builder(values.with(FactorSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the model's order p. */
        public Builder lags(int order) {
            return new Builder(values.with(SpectralSettings.LAGS, order));
        }

        /** Sets the order p1 of the measurement equation. */
        public Builder loadingLags(int order) {
            return new Builder(values.with(SpectralSettings.LOADING_LAGS, order));
        }

        /** Sets the order p2 of the factor VAR; 0 gives the measurement-only form. */
        public Builder varLags(int order) {
            return new Builder(values.with(SpectralSettings.VAR_LAGS, Optional.of(order)));
        }

        /** Sets the way that forecasts and responses take. */
        public Builder route(SpectralEstimator.Route route) {
            return new Builder(values.with(SpectralSettings.ROUTE, route));
        }

        /** Sets what stands for a future covariance. */
        public Builder covariance(SpectralEstimator.CovarianceRule rule) {
            return new Builder(values.with(SpectralSettings.COVARIANCE, rule));
        }

        /** Sets whether an explosive factor VAR is shrunk to a unit root. */
        public Builder stabilize(boolean shrink) {
            return new Builder(values.with(SpectralSettings.STABILIZE, shrink));
        }

        /** Sets the number of latest periods to fit to. By default it is all that the lags leave. */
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
        public LmdfmEstimator build() {
            return new LmdfmEstimator(values);
        }
    }
}
