package dfm.core.model;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.core.data.OwnPeriods;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Vectors;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.StatUtils;

class SharedModelsProperties {
    @Property(tries = 50)
    void aMovingVarianceIsAWeightedMeanOfSquares(
            @ForAll long seed, @ForAll @DoubleRange(min = 1, max = 50) double halfLife) {
        double[] squares = new Random(seed).doubles(40).toArray();
        double decay = MovingVariance.decay(halfLife);
        MovingVariance fromNothing = MovingVariance.empty(decay);
        MovingVariance fromThree = MovingVariance.startingAt(3, decay);
        double riskMetrics = 3;
        for (double square : squares) {
            fromNothing.add(square);
            fromThree.add(square);
            riskMetrics = decay * riskMetrics + (1 - decay) * square;
        }
        assertThat(fromNothing.value())
                .isCloseTo(Vectors.dot(MovingVariance.weights(40, halfLife), squares), within(1e-12));
        assertThat(fromThree.value()).isCloseTo(riskMetrics, within(1e-12));
    }

    @Property(tries = 50)
    void seasonalMeansAreCommonsMaths(@ForAll long seed) {
        double[] values = new Random(seed).doubles(30, 1e6, 1e6 + 1).toArray();
        values[4] = Double.NaN;
        double[] second = Vectors.observed(Vectors.of(10, k -> values[3 * k + 1]));
        SeasonalMeans sums = SeasonalMeans.of(values, t -> t % 3, 3);
        assertThat(sums.counts()).containsExactly(10, 9, 10);
        assertThat(sums.means()[1]).isCloseTo(StatUtils.mean(second), within(1e-8));
        assertThat(sums.variance(1)).isCloseTo(StatUtils.variance(second), within(1e-8));
    }

    @Property(tries = 50)
    void unpublishedRowsAreTheFirstStepsFromAnEarlierOrigin(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int stride) {
        Random random = new Random(seed);
        double[] seen = Vectors.of(30 * stride + 1, t -> t % stride == 0 ? random.nextGaussian() : Double.NaN);
        double[] ragged = Vectors.of(seen.length + 4, t -> t < seen.length ? seen[t] : Double.NaN);
        OwnAutoregression process = OwnLagRegression.skippingGaps(OwnPeriods.of(seen, stride), 2, () -> {});
        SeriesForecast early = process.forecast(seen, 7);
        SeriesForecast late = process.forecast(OwnPeriods.of(ragged, stride), 4, 3);
        assertClose(late.means(), early.means(), 1e-12);
        assertClose(late.variances(), early.variances(), 1e-12);
        assertClose(late.errors().get().variances(), early.variances(), 1e-12);
    }
}
