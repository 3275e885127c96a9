package dfm.auto.adaptive;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

/** The parts of the main member against values that come about in another way. */
class AdaptiveProperties {
    /** The prior of a long autoregression, which is the sixth, with traces of a season. */
    private static final int MODEL = 8 + 5;

    private static final double[] PRIOR = {
        0.7, 0.35, 0.7 / 3, 0.175, 0.14, 0.7 / 6, 0.1, 0.1, 0.1, 0.07, 0.07, 0.07, 0.07, 0.07
    };

    @Property(tries = 20)
    void theRegressionIsTheilsMixedEstimatorWithTheGaussianEvidence(@ForAll long seed) {
        Random random = new Random(seed);
        Dense x = Dense.of(30, PRIOR.length, (t, k) -> random.nextGaussian());
        Dense y = Dense.of(30, 1, (t, k) -> 0.5 * x.get(t, 0) + random.nextGaussian());
        MinnesotaRegressions fits =
                MinnesotaRegressions.solve(Dense.beside(List.of(x, y)).gram(), 30, true);

        OLSMultipleLinearRegression dummies = new OLSMultipleLinearRegression();
        dummies.setNoIntercept(true);
        dummies.newSampleData(
                Arrays.copyOf(y.data(), 30 + PRIOR.length),
                Dense.stacked(List.of(x, Dense.diagonal(Vectors.of(PRIOR.length, k -> 1 / PRIOR[k]))))
                        .toArray());
        assertClose(fits.slopes().row(MODEL), dummies.estimateRegressionParameters(), 1e-10);

        Dense marginal = x.scaledColumns(PRIOR).rowGram().plus(Dense.identity(30));
        assertThat(fits.logEvidence()[MODEL] - fits.logEvidence()[0])
                .isCloseTo(profileLogDensity(y, marginal) - profileLogDensity(y, Dense.identity(30)), within(1e-8));
    }

    /** The density at the scale of the covariance that makes it greatest. */
    private static double profileLogDensity(Dense y, Dense covariance) {
        double scale = Vectors.dot(y.data(), Regression.solve(covariance, y.data())) / y.rows();
        return Math.log(new MultivariateNormalDistribution(
                        new double[y.rows()], covariance.scaled(scale).toArray())
                .density(y.data()));
    }

    @Example
    void anAutoregressionIsRecoveredWithItsErrorVariances() {
        Random random = new Random(1);
        double[] last = new double[40];
        Panel panel = Panel.of(
                Timeline.numbered(600),
                RandomPanels.panel(1, 1, 40, 1).series(),
                (t, i) -> last[i] = 0.6 * last[i] + 2 * random.nextGaussian());
        Forecast forecast = new AdaptiveEstimator(4).fit(panel).forecast(2);
        assertClose(forecast.mean().row(0), Vectors.scaled(last, 0.6), 0.2);
        assertThat(Vectors.mean(forecast.variance().orElseThrow().row(0))).isCloseTo(4, withinPercentage(10));
        assertThat(Vectors.mean(forecast.variance().orElseThrow().row(1))).isCloseTo(4 * 1.36, withinPercentage(10));
    }

    @Example
    void theVarianceIsTheMeanOfTwoExponentialAverages() {
        // After k squares of 4, an average that stood at 1 has come to 4 - 3 decay^k.
        double[] errors = Vectors.of(41, t -> t < 30 ? 1 : -2);
        double floor = 1e-4 * (30 + 11 * 4) / 41;
        assertThat(ErrorVariance.path(errors, true)[40])
                .isCloseTo(floor + 4 - 1.5 * (Math.pow(0.9, 10) + Math.pow(0.985, 10)), within(1e-12));
    }

    @Example
    void anExtremeErrorWidensTheNextPeriodsAndIsThenForgotten() {
        double[] calm = Vectors.of(60, t -> 1);
        ErrorVariance variance = new ErrorVariance(calm, true);
        variance.follow(new double[] {100});
        assertThat(variance.variance(0)).isBetween(1.8, 1.9);
        assertThat(variance.afterShocks(0, 0)).isBetween(1990.0, 2010.0);
        variance.follow(Arrays.copyOf(calm, 30));
        assertThat(variance.afterShocks(0, 0)).isLessThan(1.15);
    }
}
