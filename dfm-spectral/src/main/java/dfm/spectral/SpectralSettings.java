package dfm.spectral;

import dfm.api.Parameter;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.Optional;

/** The parameters that several estimators of this family share. */
final class SpectralSettings {
    static final Parameter<Integer> LAGS =
            Parameter.integer("lags", 6, 1, 1000, "The model's order p. Each stack holds p + 1 rows.");
    static final Parameter<Integer> LOADING_LAGS =
            Parameter.integer("loading-lags", 0, 0, 1000, "The order p1 of the measurement equation.");
    static final Parameter<Optional<Integer>> VAR_LAGS = Parameter.integer(
                    "var-lags", 1, 0, 1000, "The order p2 of the factor VAR. auto takes the most that the form allows.")
            .or("auto");
    static final Parameter<SpectralEstimator.Route> ROUTE = Parameter.choice(
            "route",
            SpectralEstimator.Route.FACTORS,
            "Forecasts and responses go through the factors, or through the reduced-rank VAR.");
    static final Parameter<SpectralEstimator.CovarianceRule> COVARIANCE = Parameter.choice(
            "covariance",
            SpectralEstimator.CovarianceRule.FORECAST,
            "Covariances are forecast, or stay at the nowcast.");
    static final Parameter<Boolean> STABILIZE =
            Parameter.flag("stabilize", false, "Shrinks an explosive factor VAR to a unit root.");
    static final Parameter<Integer> OWN_LAGS =
            Parameter.integer("own-lags", 4, 0, 1000, "The number of a series' own lags in its direct forecasts.");

    static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    private SpectralSettings() {}
}
