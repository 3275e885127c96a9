package dfm.kalman;

import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.StructuralModel;
import dfm.core.data.FactorSettings;
import dfm.core.data.Scaling;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** What structural analysis needs of a {@link KalmanModel}. */
final class KalmanStructure {
    private KalmanStructure() {}

    static StructuralModel.FactorVar factorVar(Estimates estimates, Scaling scaling) {
        Structure structure = estimates.structure();
        int factors = structure.factors();
        int lags = structure.loadingLags() + structure.padding();
        Dense all = new Dense(structure.series(), factors * (lags + 1));
        IntStream.range(0, all.rows()).forEach(i -> estimates.common(i).addTo(all.data(), i * all.columns(), 1));
        return estimates
                .dynamics()
                .process()
                .toFactorVar(
                        scaling,
                        IntStream.rangeClosed(0, lags)
                                .mapToObj(lag -> all.columnRange(lag * factors, (lag + 1) * factors))
                                .toList(),
                        Vectors.of(
                                all.rows(),
                                i -> noise(
                                        estimates.equations().get(i),
                                        structure.isAutoregressive() ? structure.weights(i) : new double[] {1})));
    }

    /** Returns the variance of a weighted sum of AR(1) noise. */
    private static double noise(Equation equation, double[] weights) {
        Dense correlations =
                Dense.of(weights.length, weights.length, (a, b) -> Math.pow(equation.persistence(), Math.abs(a - b)));
        return equation.stationaryVariance() * Vectors.dot(weights, correlations.times(weights));
    }

    /** Blocks have their own numbers of factors, which the spec already fixes. */
    static KalmanModel refit(Spec spec, Structure structure, Panel rows) {
        boolean blocks = !String.join("", spec.arguments().getOrDefault(EmEstimator.BLOCKS.name(), List.of()))
                .isBlank();
        Spec fixed = blocks ? spec : spec.with(FactorSettings.FACTORS.name(), Integer.toString(structure.factors()));
        return (KalmanModel) Estimators.of(List.of(new Providers.EmProvider(), new Providers.TwoStepProvider()))
                .create(fixed)
                .fit(rows);
    }
}
