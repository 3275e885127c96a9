package dfm.pca;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.core.data.Components;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.GapFiller;
import dfm.core.data.Scree;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Objects;
import java.util.Optional;

/** The leading eigenvalues of a standardized panel, and what each criterion makes of them. Immutable. */
public final class FactorCount {
    private final Scree scree;
    private final int most;

    private FactorCount(Scree scree, int most) {
        this.scree = scree;
        this.most = most;
    }

    /**
     * Weighs 1 to {@code maxFactors} factors, but no more than a third of the series or periods. A gap counts as the series' mean.
     *
     * @throws InputException if no series varies, or {@code maxFactors} is below 1
     */
    public static FactorCount of(Panel panel, int maxFactors) {
        if (maxFactors < 1) {
            throw new InputException("The most factors to weigh must be at least 1, not " + maxFactors + ".");
        }
        FactorSettings plain = new FactorSettings(Optional.of(1), Optional.empty(), Optional.empty(), "");
        return of(GapFiller.withZeros(FactorWindow.prepare(panel, plain, 0, 3).observed()), maxFactors, 0);
    }

    /**
     * Counts the dynamic shocks behind some static factors, after Amengual and Watson (2007): by IC_p2, in what the factors' lags
     * leave of the series. A gap counts as the series' mean.
     *
     * @throws InputException if the panel cannot hold the factors and their lags
     */
    public static int dynamicShocks(Panel panel, int factors, int lags) {
        if (factors < 1 || lags < 1) {
            throw new InputException(
                    "The factors and their lags must be at least 1, not " + factors + " and " + lags + ".");
        }
        FactorSettings plain = new FactorSettings(Optional.of(factors), Optional.empty(), Optional.empty(), "");
        FactorWindow window = FactorWindow.prepare(panel, plain, 0, (factors + 1) * (lags + 1));
        Dense z = GapFiller.withZeros(window.observed());
        Dense past = Components.of(z, window.factors())
                .unitScores()
                .rowRange(0, z.rows() - 1)
                .lagged(lags);
        Dense present = z.rowRange(lags, z.rows());
        return Scree.suggest(present.minus(past.times(Regression.leastSquares(past, present))), 2, factors);
    }

    static FactorCount of(Dense z, int wanted, int eigenvalues) {
        int most = Scree.most(z, wanted);
        return new FactorCount(Scree.of(z, Math.max(most + 1, eigenvalues)), most);
    }

    /** Returns the largest number of factors that is weighed. */
    public int maxFactors() {
        return most;
    }

    /** Returns an eigenvalue of the correlation matrix, counted from 1 to {@link #maxFactors()}. */
    public double eigenvalue(int factor) {
        return scree.values()[index(factor)] * scree.series() * scree.periods() / (scree.periods() - 1);
    }

    /** Returns the share of the panel's variance that one component explains, counted from 1 to {@link #maxFactors()}. */
    public double share(int factor) {
        return scree.values()[index(factor)] / scree.total();
    }

    double[] shares() {
        return Vectors.scaled(scree.values(), 1 / scree.total());
    }

    /** Returns a criterion's value for 1 to {@link #maxFactors()} factors. The ratio of a single series is {@code NaN}. */
    public double value(FactorRule rule, int factors) {
        int k = index(factors);
        double[] values = scree.values();
        return switch (rule) {
            case PC1 -> mallows(1, factors);
            case PC2 -> mallows(2, factors);
            case PC3 -> mallows(3, factors);
            case IC1 -> scree.informationCriterion(1, factors);
            case IC2 -> scree.informationCriterion(2, factors);
            case IC3 -> scree.informationCriterion(3, factors);
            case RATIO ->
                factors < values.length
                        ? values[k] / Math.max(values[factors], Eigen.NEGLIGIBLE * values[0])
                        : Double.NaN;
        };
    }

    /** Returns the number of factors that a criterion chooses. */
    public int best(FactorRule rule) {
        double sign = rule == FactorRule.RATIO ? -1 : 1;
        return 1 + Vectors.argMin(Vectors.of(most, k -> sign * value(rule, k + 1)));
    }

    private double mallows(int penalty, int factors) {
        return scree.residual(factors) + factors * scree.residual(most) * scree.penalty(penalty);
    }

    private int index(int factor) {
        return Objects.checkIndex(factor - 1, most);
    }
}
