package dfm.spectral;

import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.Scaling;
import java.util.Optional;

/**
 * Our recursive filter of the spectral density matrices, which Section 10 of i4cast (2025) calls for. Immutable.
 *
 * <ol>
 *   <li>Each series is standardized and freed of its own lags, by running moments.
 *   <li>The matrices S(m, n) of Eq. 10.3 are the moments of the DFT of a stack of these rests. The DFT is unitary up to a
 *       factor, so one discounted Wishart update of the stack's moments filters them all. They are held at low rank.
 *   <li>Half-lives and ranks are weighted by their one-step predictive likelihoods.
 *   <li>A forecast projects the next rest on the last ones, and adds the own lags.
 * </ol>
 */
public final class SpectralFilterEstimator implements Storable.Restorer {
    static final Parameter<Optional<Integer>> FACTORS = Parameter.integer(
                    "factors", 1, 1, 200, "The most components that the filter weighs. auto is 32.")
            .or("auto");
    static final Parameter<Integer> LAGS =
            Parameter.integer("lags", 3, 1, 100, "The model's order p. Each stack holds p + 1 rows.");
    static final Parameter<Optional<Double>> OUTLIERS = Parameter.number(
                    "outliers",
                    10,
                    0.5,
                    Double.POSITIVE_INFINITY,
                    "Clips values this many normal interquartile ranges from the mean so far.")
            .or("off");

    /** A shock that arrives with five delays takes eight components in a stack of four rows. This allows for four. */
    private static final int USUAL_RANK = 32;

    /** The first block only sets the scale, and some errors are needed for a variance. */
    private static final int FEWEST_ROWS = FilterState.BLOCK + 4;

    private final Parameters settings;

    SpectralFilterEstimator(Parameters settings) {
        this.settings = settings;
    }

    @Override
    public SpectralFilterModel fit(Panel history) {
        if (history.periods() < FEWEST_ROWS) {
            throw new InputException("Too few rows: the fit needs " + FEWEST_ROWS + ", and has " + history.periods()
                    + ". Give more data.");
        }
        Optional<Integer> factors = settings.get(FACTORS);
        if (factors.orElse(0) > history.seriesCount()) {
            throw new InputException("There cannot be " + factors.orElse(0) + " factors in " + history.seriesCount()
                    + " series. Set factors to " + history.seriesCount() + " or less.");
        }
        if (Scaling.of(history).kept().length == 0) {
            throw new InputException(
                    "No series varies from " + history.timeline() + ", so there are no factors to find.");
        }
        return new SpectralFilterModel(settings, start(history, settings).after(history, settings.get(OUTLIERS)));
    }

    /** Returns the filter before any row. */
    static FilterState.Running start(Panel like, Parameters settings) {
        return FilterState.Running.of(FilterState.empty(
                like, settings.get(LAGS), settings.get(FACTORS).orElse(USUAL_RANK)));
    }

    @Override
    public SpectralFilterModel restore(ModelState state) {
        return new SpectralFilterModel(
                settings, FilterState.Running.of(SpectralSettings.CODEC.read(state, FilterState.class)));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link SpectralFilterEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the most components that the filter weighs. By default it is 32. */
        public Builder factors(int count) {
            return new Builder(values.with(FACTORS, Optional.of(count)));
        }

        /** Sets the order p. Each stack holds p + 1 rows. */
        public Builder lags(int order) {
            return new Builder(values.with(LAGS, order));
        }

        /** Clips values this many normal interquartile ranges from the mean so far. */
        public Builder outliers(double ranges) {
            return new Builder(values.with(OUTLIERS, Optional.of(ranges)));
        }

        /** Returns the estimator. */
        public SpectralFilterEstimator build() {
            return new SpectralFilterEstimator(values);
        }
    }
}
