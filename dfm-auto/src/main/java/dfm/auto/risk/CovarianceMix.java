package dfm.auto.risk;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.auto.combination.FittedMember;
import dfm.core.forecast.LowRankCovariance;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The covariance forecasts of {@code auto}: half from {@link DynamicCovariance}, and half from estimators that err in other ways.
 * A minimum-variance portfolio seeks out each estimate's errors, and their mean has fewer.
 */
public record CovarianceMix(DynamicCovariance own, List<CovarianceForecaster> others) {
    private static final List<String> OTHERS = List.of("spectral-plus", "ledoit-wolf");

    /** Leaves out an estimator for which the window is too short. */
    public static CovarianceMix of(Panel window, Estimators available) {
        List<CovarianceForecaster> others = OTHERS.stream()
                .flatMap(name -> FittedMember.fit(name, available.create(name), 1, window, new ArrayList<>()).stream())
                .map(member -> (CovarianceForecaster) member.model())
                .toList();
        return new CovarianceMix(DynamicCovariance.of(window), others);
    }

    public Covariance at(int step) {
        if (others.isEmpty()) {
            return own.at(step);
        }
        List<Covariance> parts = Stream.concat(
                        Stream.of(own.at(step)), others.stream().map(model -> model.covariance(step)))
                .toList();
        return LowRankCovariance.mixture(parts, Vectors.of(parts.size(), k -> k == 0 ? 0.5 : 0.5 / others.size()));
    }
}
