package dfm.eval;

import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.StructuralModel;
import dfm.core.data.Scaling;
import dfm.core.model.VectorAutoregression;
import dfm.eval.structural.FactorSystemView;
import dfm.kalman.KalmanModel;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Bootstrap standard errors of a factor model's parameters. Immutable.
 *
 * <p>The factors are identified by holding the covariance of their innovations at its reported value, and by the rotation that
 * brings the standardized loadings nearest to the reported ones. With one factor, that only fixes its innovation variance.
 */
public final class ParameterErrors {
    private final List<String> names;
    private final double[] estimates;
    private final double[] errors;
    private final int draws;

    private ParameterErrors(Map<String, Double> reported, List<Map<String, Double>> drawn) {
        names = reported.keySet().stream()
                .filter(name -> reported.getOrDefault(name, 0.0) != 0)
                .toList();
        estimates = names.stream()
                .mapToDouble(name -> reported.getOrDefault(name, Double.NaN))
                .toArray();
        errors = names.stream()
                .mapToDouble(name -> Math.sqrt(Vectors.variance(drawn.stream()
                                .mapToDouble(draw -> draw.getOrDefault(name, Double.NaN))
                                .toArray())
                        * drawn.size()
                        / (drawn.size() - 1)))
                .toArray();
        draws = drawn.size();
    }

    /** Estimates the model anew on each draw. Parameters that the model holds at zero are left out. */
    public static ParameterErrors of(StructuralModel model, int draws, long seed, Execution execution) {
        FactorSystemView system = FactorSystemView.of(model);
        double[] scale = Scaling.of(model.data()).scale();
        double[] standardize = Vectors.of(scale.length, i -> scale[i] > 0 ? 1 / scale[i] : 0);
        int factors = system.process().dimension();
        Eigen innovations = Eigen.of(system.process().innovations());
        if (innovations.rank() < factors) {
            throw new InputException(
                    "The factors have fewer shocks than their number, so their innovations cannot identify them. Fit with all shocks.");
        }
        Dense target = Dense.of(model.loadings()).scaledRows(standardize).times(innovations.power(0.5));
        return new ParameterErrors(
                parameters(system, Dense.identity(factors), Dense.identity(factors)),
                execution.resample(system, draws, seed, draw -> {
                    Eigen own = Eigen.of(draw.system().process().innovations());
                    Dense whitened = Dense.of(draw.system().model().loadings())
                            .scaledRows(standardize)
                            .times(own.power(0.5));
                    Dense turn = Svd.of(whitened.transposeTimes(target)).polarFactor();
                    return parameters(
                            draw.system(),
                            innovations.power(0.5).timesTranspose(turn).times(own.power(-0.5)),
                            own.power(0.5).times(turn).times(innovations.power(-0.5)));
                }));
    }

    /** Names the parameters of the factors M f, given M and its inverse. */
    private static Map<String, Double> parameters(FactorSystemView system, Dense m, Dense inverse) {
        StructuralModel model = system.model();
        List<String> factors = model.factors().series();
        Map<String, Double> values = new LinkedHashMap<>();
        VectorAutoregression process = system.process().transformed(m, inverse);
        for (int a = 0; a < factors.size(); a++) {
            for (int column = 0; column < process.coefficients().columns(); column++) {
                values.put(
                        factors.get(a) + " on " + factors.get(column % factors.size()) + " at lag "
                                + (column / factors.size() + 1),
                        process.coefficients().get(a, column));
            }
        }
        List<Dense> loadings = (model instanceof KalmanModel kalman
                                && system.loadings().columns() > factors.size()
                        ? lagged(kalman)
                        : List.of(model.loadings()))
                .stream().map(atLag -> Dense.of(atLag).times(inverse)).toList();
        for (int i = 0; i < system.series().size(); i++) {
            String name = system.series().get(i);
            for (int column = 0; column < loadings.size() * factors.size(); column++) {
                int lag = column / factors.size();
                values.put(
                        "loading of " + name + " on " + factors.get(column % factors.size())
                                + (lag > 0 ? " at lag " + lag : ""),
                        loadings.get(lag).get(i, column % factors.size()));
            }
            values.put(
                    "noise variance of " + name,
                    model instanceof KalmanModel kalman ? kalman.noiseVariance(name) : system.noise()[i]);
            if (model instanceof KalmanModel kalman) {
                values.put("noise persistence of " + name, kalman.noisePersistence(name));
            }
        }
        return values;
    }

    private static List<Matrix> lagged(KalmanModel model) {
        int lags = Integer.parseInt(model.spec()
                .arguments()
                .getOrDefault("loading-lags", List.of("0"))
                .get(0));
        return IntStream.rangeClosed(0, lags).mapToObj(model::loadings).toList();
    }

    /**
     * Returns the standard error of a parameter that is named as in the {@link #table()}, such as {@code loading of GDP on f1}.
     *
     * @throws InputException if there is none of that name
     */
    public double standardError(String parameter) {
        if (!names.contains(parameter)) {
            throw InputException.unknown("parameter", parameter, names);
        }
        return errors[names.indexOf(parameter)];
    }

    /** Returns every parameter with its estimate and standard error. */
    public Table table() {
        return new Table(
                "Parameters",
                List.of("parameter", "estimate", "standard error"),
                IntStream.range(0, names.size())
                        .mapToObj(k -> List.of(
                                Table.Cell.of(names.get(k)), Table.Cell.of(estimates[k]), Table.Cell.of(errors[k])))
                        .toList(),
                List.of(
                        "From " + draws
                                + " bootstrap draws, with the innovations' covariance held fixed and the factors rotated toward the reported loadings."));
    }
}
