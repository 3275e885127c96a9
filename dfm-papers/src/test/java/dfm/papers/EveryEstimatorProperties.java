package dfm.papers;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Responses;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.core.forecast.ErrorResponses;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every built-in estimator on seeded random panels. */
class EveryEstimatorProperties {
    private static final int SERIES = 16;
    private static final int PERIODS = 180;
    private static final int DRAWS = 16;

    /** These take changes for random walks, so on a random walk's changes their intervals are rightly too wide. */
    private static final Set<String> REPEATING = Set.of("naive", "drift", "seasonal-naive");

    static Stream<String> names() {
        return Estimators.installed().providers().stream().map(EstimatorProvider::name);
    }

    @ParameterizedTest
    @MethodSource("names")
    void intervalsInLevelsCoverRandomWalksWithRaggedEnds(String name) {
        Random random = new Random(1);
        Transforms changes = Transforms.all(Transform.LOGDIFF);
        int covered = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            double[] logs = new double[SERIES];
            Panel walks = RandomPanels.panel(1, PERIODS + 2, SERIES, 1)
                    .withValues((t, i) -> Math.exp(logs[i] += 0.02 * random.nextGaussian()));
            Panel known = walks.slice(0, PERIODS)
                    .withValues((t, i) -> t < PERIODS - 2 * (i % 4) ? walks.get(t, i) : Double.NaN);
            Forecast levels = changes.invert(
                    Estimators.installed()
                            .create(name)
                            .fit(changes.apply(known))
                            .forecast(2),
                    known);
            for (int i = 0; i < SERIES; i++) {
                double outcome = walks.get(PERIODS + i / 8, i);
                covered += outcome >= levels.lower(0.9).get(i / 8, i)
                                && outcome <= levels.upper(0.9).get(i / 8, i)
                        ? 1
                        : 0;
            }
        }
        // Three standard errors of 256 independent outcomes.
        assertThat((double) covered / (DRAWS * SERIES)).isBetween(0.844, REPEATING.contains(name) ? 1 : 0.956);
    }

    @ParameterizedTest
    @MethodSource("names")
    void noFiniteInputExplodesWithoutAWarning(String name) {
        Random random = new Random(2);
        for (int draw = 0; draw < 10; draw++) {
            Panel calm = RandomPanels.panel(draw, 60, 5, 1);
            int kind = draw % 5;
            int age = 1 + random.nextInt(4);
            double size = Math.pow(10, 1 + random.nextInt(6));
            Panel odd = calm.withValues((t, i) -> calm.get(t, i)
                    + switch (kind) {
                        case 0 -> t >= 60 - age ? size : 0;
                        case 1 -> t >= 60 - age ? Math.pow(size, (t + age - 59.0) / age) : 0;
                        case 2 -> Math.pow(1.3, t) * (i - 2);
                        case 3 -> Math.pow(-1.2, t);
                        default -> random.nextInt(20) == 0 ? size * random.nextGaussian() : 0;
                    });
            Forecast forecast = Estimators.installed().create(name).fit(odd).forecast(24);
            if (forecast.warnings().stream().noneMatch(warning -> warning.kind().equals("implausible"))) {
                for (int i = 0; i < 5; i++) {
                    double[] seen = Vectors.sorted(odd.column(i));
                    double reach = 10 * (seen[59] - seen[0]);
                    assertThat(Arrays.stream(forecast.mean().column(i)).boxed())
                            .as("draw %d, series %d", draw, i)
                            .allMatch(value -> value > seen[0] - reach && value < seen[59] + reach);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void theResponsesOfAJointForecastGiveItsVariances(String name) {
        Panel panel = ReleasedResultsTest.Kind.QUARTERLY.panel();
        Forecast forecast = Estimators.installed().create(name).fit(panel).forecast(7);
        for (int i = 0; i < panel.seriesCount(); i++) {
            Responses responses = forecast.responses(i).orElseThrow();
            double[] squares = new ErrorResponses(Dense.of(responses.common()), Dense.of(responses.own())).variances();
            assertClose(
                    Arrays.copyOfRange(squares, responses.unpublished().size(), squares.length),
                    forecast.variance().orElseThrow().column(i),
                    1e-9);
        }
        Panel mean = forecast.mean();
        assertThat(forecast.cumulative().get(6, "y6")).isCloseTo(mean.get(2, 5) + mean.get(5, 5), within(1e-9));
    }
}
