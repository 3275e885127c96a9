package dfm.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.auto.risk.CovarianceMix;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class AutoModelTest {
    private static final AutoEstimator AUTO = AutoEstimator.builder().build();
    private static final Panel NOISE = RandomPanels.panel(1, 120, 5, 1);

    @Test
    void itsMembersAreValuesAndNeedNoInstalledEstimator() {
        AutoModel model = (AutoModel) Estimators.of(List.of(new Providers.AutoProvider()))
                .create("auto")
                .fit(NOISE);
        assertThat(model.members()).map(AutoModel.Member::spec).containsExactly("adaptive", "pca", "mean", "ar");
        assertThat(model.members().stream()
                        .mapToDouble(AutoModel.Member::laterWeight)
                        .sum())
                .isCloseTo(1, within(1e-12));
        assertThat(model.forecast(2).mean())
                .isEqualTo(AUTO.fit(NOISE).forecast(2).mean());
    }

    @Property(tries = 12)
    void afterALevelShiftItStaysBetweenTheLevels(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int age, @ForAll boolean up) {
        Random random = new Random(seed);
        Panel panel =
                NOISE.withValues((t, i) -> (i < 2 && t >= 120 - age == up ? 110 : 10) + 0.5 * random.nextGaussian());
        assertThat(Arrays.stream(AUTO.fit(panel).forecast(12).mean().column(0)).boxed())
                .allMatch(value -> value > 7 && value < 113);
    }

    @Test
    void whatWasNeverNegativeStaysSoUnlessItWandersNearZero() {
        Random random = new Random(2);
        Panel panel = NOISE.withValues((t, i) -> switch (i) {
            case 0 -> 121 - t + 0.3 * random.nextGaussian();
            case 1 -> random.nextInt(2);
            case 2 -> Math.exp(random.nextGaussian());
            default -> 0.01 + random.nextDouble();
        });
        Panel lowest = AUTO.fit(panel).forecast(12).lower(0.999);
        assertThat(Arrays.copyOf(lowest.row(11), 3)).containsOnly(0);
        assertThat(lowest.get(11, 3)).isNegative();
        assertThat(AutoEstimator.builder()
                        .nonnegative(false)
                        .build()
                        .fit(panel)
                        .forecast(12)
                        .get(12, "y1"))
                .isNegative();
    }

    @Test
    void aShockToThePanelWidensTheIntervalsOfASeriesThatItSpared() {
        Panel wide = RandomPanels.panel(3, 150, 12, 1);
        Panel shocked = wide.withValues((t, i) -> wide.get(t, i) + (t == 149 && i > 0 ? 80 : 0));
        assertThat(AUTO.fit(shocked).forecast(1).variance().orElseThrow().get(0, 0))
                .isGreaterThan(
                        3 * AUTO.fit(wide).forecast(1).variance().orElseThrow().get(0, 0));
    }

    @Test
    void theCovarianceModelIsReadFromTheFileAndNotFittedAgain() {
        AutoModel one = AUTO.fit(NOISE);
        AutoModel other = AUTO.fit(RandomPanels.panel(2, 120, 5, 1));
        AutoModel grafted = AUTO.restore(one.state().with("auto", other.state().child("auto")));
        assertThat(grafted.covariance(3).toMatrix())
                .isEqualTo(other.covariance(3).toMatrix());
    }

    @Test
    void withFewSeriesItFollowsMovingCorrelationsBetterThanAnEwma() {
        Random random = new Random(4);
        double[] market = Vectors.of(3000, t -> random.nextGaussian());
        Panel returns = Panel.of(Timeline.numbered(3000), NOISE.series(), (t, i) -> {
            double loading = 0.85 * Math.sin(t / (70.0 + 25 * i) + i);
            return Math.exp(0.5 * Math.sin(t / 40.0))
                    * (loading * market[t] + Math.sqrt(1 - loading * loading) * random.nextGaussian());
        });
        Estimator ewma = Estimators.installed().create("ewma(decay=0.989)");
        double gain = 0;
        for (int origin = 2000; origin < 2990; origin += 10) {
            Panel past = returns.slice(0, origin);
            Covariance ours = CovarianceMix.of(past, Families.estimators()).at(1);
            Covariance plain = ((CovarianceForecaster) ewma.fit(past)).covariance(1);
            for (int ahead = 0; ahead < 10; ahead++) {
                gain += ours.logLikelihood(returns.row(origin + ahead))
                        - plain.logLikelihood(returns.row(origin + ahead));
            }
        }
        assertThat(gain).isPositive();
    }
}
