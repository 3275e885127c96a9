package dfm.spectral;

import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.numerics.Dense;
import java.util.Optional;

/**
 * The non-stationary dynamic factor model by spectral PCA with the conjugate 2D-DFT (i4cast LLC, 2025). Immutable.
 *
 * <p>The paper gives no formula for the coefficients. Here they are ridge regressions on the lagged scores.
 *
 * <p>See i4cast LLC (2025), "Introduction to non-stationary dynamic factor models estimated by spectral PCA with conjugate
 * 2D-DFT".
 */
public final class SpectralEstimator implements Storable.Restorer {
    /** The way that forecasts and responses take. */
    public enum Route {
        /** Through the factor VAR and the loadings (Eqs. 4.1 to 4.4). */
        FACTORS,
        /** Through the reduced-rank VAR of the series (Eq. 4.7). */
        VAR
    }

    /** What stands for the covariance of a future period. */
    public enum CovarianceRule {
        /** The recursion of Eqs. 6.3 to 6.8. */
        FORECAST,
        /** The covariance of the last period (Eq. 7.15). */
        NOWCAST
    }

    /** The weights of the window's periods in every moment (Appendix A.1, Section 10). */
    public enum Moments {
        /** Equal weights. */
        SAMPLE,
        /** An exponential decay with a given half-life. */
        EWMA,
        /** A mixture of decays, weighted by how well each has predicted the variances. */
        BAYES
    }

    static final Parameter<Double> SHRINKAGE = Parameter.number(
            "shrinkage",
            0.1,
            0,
            Double.POSITIVE_INFINITY,
            "A score at lag k is penalized by this times k^2 times its second moment.");
    static final Parameter<Moments> MOMENTS =
            Parameter.choice("moments", Moments.SAMPLE, "The weights of the periods in every moment.");
    static final Parameter<Double> HALF_LIFE = Parameter.number(
            "half-life", 50, 1, Double.POSITIVE_INFINITY, "The half-life of moments=ewma, in periods.");

    /** A fit takes the memory of at least this many square matrices of side m (p + 1), for the scores at all lags. */
    private static final int SQUARES_HELD = 6;

    private final Parameters settings;
    private final Form form;

    SpectralEstimator(Parameters settings) {
        this.settings = settings;
        this.form = Form.shared(settings);
    }

    @Override
    public SpectralModel fit(Panel history) {
        FactorWindow window = FactorWindow.prepare(history, FactorSettings.of(settings), form.lags(), 3);
        requireMemory(window.factors());
        Dense z = window.values().rowRange(form.lags(), window.data().periods());
        double[] weights = weights(z);
        FrequencyComponents components =
                FrequencyComponents.leading(window.values(), form.lags(), window.factors(), weights); // A.1 to A.3
        FrequencyComponents.LaggedScores lagged = components.toTimeDomain(form.lags(), window::signs); // A.4
        Dense basis = lagged.filter().basis(0);
        FactorDynamics dynamics =
                FactorDynamics.regress(z, lagged.scores(), basis, weights, form, settings.get(SHRINKAGE)); // Section 3
        SpectralFit fit = new SpectralFit(
                window.preparation(basis),
                window.data(),
                lagged.scores(),
                dynamics,
                components.eigenvalues(),
                MomentWeights.effectivePeriods(weights),
                window.warnings());
        return new SpectralModel(new Providers.SpectralProvider(), settings, form, fit, lagged.filter());
    }

    /** Refuses at once what would run out of memory after much work. */
    private void requireMemory(int factors) {
        double side = (form.lags() + 1.0) * factors;
        long needed = (long) (SQUARES_HELD * side * side * Double.BYTES) >> 20;
        long allowed = Runtime.getRuntime().maxMemory() >> 20;
        if (needed > allowed) {
            throw new InputException("lags=" + form.lags() + " with " + factors + " factors needs at least " + needed
                    + " MB, and Java may use " + allowed + " MB. Lower lags or factors, or raise Java's -Xmx.");
        }
    }

    private double[] weights(Dense z) {
        return switch (settings.get(MOMENTS)) {
            case SAMPLE -> MomentWeights.sample(z.rows());
            case EWMA -> MomentWeights.ewma(z.rows(), settings.get(HALF_LIFE));
            case BAYES -> MomentWeights.bayes(z);
        };
    }

    @Override
    public SpectralModel restore(ModelState state) {
        return new SpectralModel(
                new Providers.SpectralProvider(),
                settings,
                form,
                SpectralSettings.CODEC.read(state, SpectralFit.class),
                SpectralSettings.CODEC.read(state.child("filter"), FrequencyFilter.class));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link SpectralEstimator}. Immutable; each method checks its argument. */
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
        public Builder route(Route route) {
            return new Builder(values.with(SpectralSettings.ROUTE, route));
        }

        /** Sets what stands for a future covariance. */
        public Builder covariance(CovarianceRule rule) {
            return new Builder(values.with(SpectralSettings.COVARIANCE, rule));
        }

        /** Sets whether an explosive factor VAR is shrunk to a unit root. */
        public Builder stabilize(boolean shrink) {
            return new Builder(values.with(SpectralSettings.STABILIZE, shrink));
        }

        /** Sets the ridge penalty on lagged scores. */
        public Builder shrinkage(double penalty) {
            return new Builder(values.with(SHRINKAGE, penalty));
        }

        /** Sets the weights of the periods. */
        public Builder moments(Moments weights) {
            return new Builder(values.with(MOMENTS, weights));
        }

        /** Sets the half-life of {@link Moments#EWMA}. */
        public Builder halfLife(double periods) {
            return new Builder(values.with(HALF_LIFE, periods));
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
        public SpectralEstimator build() {
            return new SpectralEstimator(values);
        }
    }
}
