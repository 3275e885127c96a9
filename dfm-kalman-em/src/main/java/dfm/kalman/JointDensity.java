package dfm.kalman;

import dfm.core.statespace.BandedGaussian;
import dfm.core.statespace.ShockDensity;
import dfm.core.statespace.SparseRow;
import dfm.numerics.Dense;
import java.util.List;
import java.util.Optional;

/**
 * The log density of the data and the {@link Unknowns} of a model with AR(1) noise. It is a sum over independent parts: the first
 * state, the factors' shocks, and each series' shocks.
 */
final class JointDensity {
    private final FactorSystem system;
    private final Structure structure;
    private final StateLayout layout;
    private final Unknowns unknowns;
    private final BandedGaussian.Terms terms;

    /** Sums the log variance of each shock, and its squared known part over that variance. */
    private double deviance;

    /** A shock to a series' noise, as a number plus a combination of the unknowns. */
    record Shock(double known, SparseRow unknown) {}

    private JointDensity(FactorSystem system, Unknowns unknowns, ShockDensity start, ShockDensity innovations) {
        this.system = system;
        this.unknowns = unknowns;
        layout = system.layout();
        structure = layout.structure();
        terms = new BandedGaussian.Terms(unknowns.reach());
        addFactors(start, innovations);
        addSeries();
    }

    /** Returns nothing if the factors have no stationary start, or nearly singular shocks. */
    static Optional<JointDensity> of(FactorSystem system, Unknowns unknowns) {
        FactorProcess dynamics = system.estimates().dynamics();
        return dynamics.initial(system.companion().size())
                .flatMap(ShockDensity::of)
                .flatMap(start -> ShockDensity.of(dynamics.innovations())
                        .map(innovations -> new JointDensity(system, unknowns, start, innovations)));
    }

    /** Returns e[t] - persistence e[t-1], or e[t] itself in the span's first period, for the noise e = x - loadings . factors. */
    static Shock shock(FactorSystem system, Unknowns unknowns, int t, int i) {
        double persistence = system.estimates().equations().get(i).persistence();
        SparseRow common = t > system.layout().first(i)
                ? system.differenced(i)
                : system.estimates().loadings(i);
        return new Shock(
                unknowns.known(t, i) - persistence * unknowns.known(t - 1, i),
                unknowns.unknown(t, i)
                        .plus(-persistence, unknowns.unknown(t - 1, i), 0)
                        .plus(-1, unknowns.ofFactors(t, common), 0));
    }

    BandedGaussian.Terms terms() {
        return terms;
    }

    /** Returns the log density where all unknowns are zero, without the 2 pi that integrating them out cancels. */
    double logConstant() {
        return unknowns.logConstant() - deviance / 2;
    }

    private void addFactors(ShockDensity start, ShockDensity innovations) {
        terms.addPrecision(
                unknowns.factors(0),
                structure.factorStates(),
                1,
                start.precision().data(),
                0);
        deviance += start.logDeterminant();
        // The shock is [I, -A] times the factors and their lags.
        Dense filter = Dense.beside(List.of(
                Dense.identity(structure.factors()),
                system.estimates().dynamics().coefficients().scaled(-1)));
        Dense precision = filter.transpose().sandwich(innovations.precision());
        for (int t = 1; t < layout.periods(); t++) {
            double scale = system.moments().factorScale(t);
            terms.addPrecision(unknowns.factors(t), precision.rows(), 1 / scale, precision.data(), 0);
            deviance += innovations.logDeterminant() + structure.factors() * Math.log(scale);
        }
    }

    /**
     * Most shocks are d[t] - c . factors with a known d and the series' own c. Over the series of a period they give the precision
     * sum of c c' / variance and the score sum of c d / variance, which are two matrix products for all periods.
     */
    private void addSeries() {
        int size = structure.equationStates();
        Dense slopes = new Dense(structure.series(), size);
        Dense precisions = new Dense(structure.series(), layout.periods());
        Dense weightedValues = new Dense(structure.series(), layout.periods());
        for (int i = 0; i < structure.series(); i++) {
            system.differenced(i).addTo(slopes.data(), i * size, 1);
            addShocks(i, precisions, weightedValues);
        }
        Dense squares =
                Dense.of(slopes.rows(), size * size, (i, k) -> slopes.get(i, k / size) * slopes.get(i, k % size));
        Dense blocks = precisions.transposeTimes(squares);
        Dense scores = weightedValues.transposeTimes(slopes);
        for (int t = 0; t < layout.periods(); t++) {
            int[] factors = unknowns.factors(t);
            terms.addPrecision(factors, size, 1, blocks.data(), t * size * size);
            for (int j = 0; j < size; j++) {
                terms.addScore(factors[j], scores.get(t, j));
            }
        }
    }

    /** Adds a series' first shock and those with unknown values, and notes 1 / variance and d / variance of the others. */
    private void addShocks(int i, Dense precisions, Dense weightedValues) {
        double persistence = system.estimates().equations().get(i).persistence();
        double variance = Double.NaN;
        double logVariance = Double.NaN;
        double sum = 0;
        for (int t = layout.first(i); t <= layout.last(i); t++) {
            if (system.shockVariance(t, i) != variance) {
                variance = system.shockVariance(t, i);
                logVariance = Math.log(variance);
            }
            double known = unknowns.known(t, i) - persistence * unknowns.known(t - 1, i);
            sum += logVariance + known * known / variance;
            if (t == layout.first(i) || unknowns.hasUnknownShock(t, i)) {
                terms.addSquare(
                        1 / variance, known, shock(system, unknowns, t, i).unknown());
            } else {
                precisions.set(i, t, 1 / variance);
                weightedValues.set(i, t, known / variance);
            }
        }
        deviance += sum;
    }
}
