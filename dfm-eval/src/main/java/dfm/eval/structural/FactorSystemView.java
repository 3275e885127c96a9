package dfm.eval.structural;

import dfm.api.InputException;
import dfm.api.StructuralModel;
import dfm.core.data.Windows;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A model's system with its sample, as matrices in the series' units.
 *
 * @param loadings [L_0 L_1 ...], series by lagged factors
 */
public record FactorSystemView(
        StructuralModel model, VectorAutoregression process, Dense loadings, double[] noise, Dense factors) {
    public static FactorSystemView of(StructuralModel model) {
        StructuralModel.FactorVar system = model.factorVar();
        return new FactorSystemView(
                model,
                VectorAutoregression.of(system),
                Dense.beside(system.loadings().stream().map(Dense::of).toList()),
                system.noise().stream().mapToDouble(Double::doubleValue).toArray(),
                Windows.values(model.factors()));
    }

    public List<String> series() {
        return model.data().series();
    }

    /** Returns u_t from the first row that has all its lags. */
    public Dense innovations() {
        return process.residuals(factors).centred();
    }

    /** Returns the series that some rows of factors give, with zeros before the first. */
    public Dense measure(Dense path) {
        int lags = loadings.columns() / path.columns();
        return Dense.stacked(List.of(new Dense(lags - 1, path.columns()), path))
                .lagged(lags)
                .timesTranspose(loadings);
    }

    /** Returns the series' responses to an innovation, at steps 0 to {@code horizon}. */
    public Dense responses(double[] impact, int horizon) {
        Dense once = new Dense(horizon + 1, impact.length);
        once.put(0, 0, Dense.ofRows(impact));
        return driven(once);
    }

    /** Returns the series that some innovations drive from rest. */
    public Dense driven(Dense innovations) {
        return measure(process.driven(new double[process.coefficients().columns()], innovations));
    }

    /** Returns the weights of the factors in a series' own period, or those that pick a factor. */
    public double[] exposure(String name) {
        int width = process.dimension();
        List<String> names = model.factors().series();
        if (series().contains(name)) {
            return Arrays.copyOf(loadings.row(series().indexOf(name)), width);
        } else if (names.contains(name)) {
            return Dense.identity(width).row(names.indexOf(name));
        }
        throw InputException.unknown(
                "series or factor",
                name,
                Stream.concat(series().stream(), names.stream()).distinct().toList());
    }
}
