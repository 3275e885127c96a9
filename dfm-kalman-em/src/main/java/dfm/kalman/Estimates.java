package dfm.kalman;

import dfm.core.statespace.SparseRow;
import dfm.numerics.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** All parameters of a model of standardized series. */
record Estimates(Structure structure, FactorProcess dynamics, List<Equation> equations) {
    /** Returns the factors' part of a series in one period, before a flow sums it. */
    SparseRow loadings(int series) {
        return new SparseRow(structure.loaded(series), equations.get(series).loadings());
    }

    /** Returns the factors' part of a series as it is observed. */
    SparseRow common(int series) {
        double[] weights = structure.weights(series);
        if (weights.length == 1) {
            return loadings(series);
        }
        SparseRow sum = SparseRow.ZERO;
        for (int lag = 0; lag < weights.length; lag++) {
            sum = sum.plus(weights[lag], loadings(series), lag * structure.factors());
        }
        return sum;
    }

    /** Returns the loadings on the factors at a lag, series by factors. */
    Dense loadingsAt(int lag) {
        Dense all = new Dense(structure.series(), structure.factors() * (structure.loadingLags() + 1));
        for (int i = 0; i < all.rows(); i++) {
            loadings(i).addTo(all.data(), i * all.columns(), 1);
        }
        return all.columnRange(lag * structure.factors(), (lag + 1) * structure.factors());
    }

    /** Returns the same model with some factors negated. */
    Estimates withSigns(double[] signs) {
        List<Equation> signed = new ArrayList<>();
        for (int i = 0; i < equations.size(); i++) {
            Equation equation = equations.get(i);
            int[] loaded = structure.loaded(i);
            double[] loadings = new double[loaded.length];
            Arrays.setAll(loadings, k -> signs[loaded[k] % signs.length] * equation.loadings()[k]);
            signed.add(new Equation(loadings, equation.persistence(), equation.variance()));
        }
        return new Estimates(structure, dynamics.withSigns(signs), signed);
    }
}
