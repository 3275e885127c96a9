package dfm.kalman;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Responses;
import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.core.data.Scaling;
import dfm.core.statespace.Kalman;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.pca.Aggregation;
import dfm.testing.RandomPanels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;

class KalmanModelProperties {
    private static final int SERIES = 6;
    private static final int HORIZON = 6;

    private static Estimates randomEstimates(Structure structure, Random random) {
        int size = structure.factors();
        Dense slopes = Dense.of(
                size, size * structure.lags(), (a, b) -> (random.nextDouble() - 0.5) / (size * structure.lags()));
        Dense shocks = Dense.of(size, size + 2, (a, b) -> random.nextGaussian()).rowGram();
        return new Estimates(
                structure,
                new FactorProcess(slopes, shocks, false),
                IntStream.range(0, SERIES)
                        .mapToObj(i -> new Equation(
                                Vectors.of(structure.loaded(i).length, k -> random.nextGaussian()),
                                structure.isAutoregressive() ? 1.5 * random.nextDouble() - 0.75 : 0,
                                0.2 + random.nextDouble()))
                        .toList());
    }

    @Property(tries = 80)
    void everyResultIsThatOfTheJointGaussian(
            @ForAll long seed,
            @ForAll Noise noise,
            @ForAll boolean mixed,
            @ForAll Aggregation rule,
            @ForAll Aggregation other,
            @ForAll @IntRange(min = 18, max = 20) int periods,
            @ForAll @IntRange(max = 1) int loadingLags,
            @ForAll @IntRange(min = 1, max = 3) int lags) {
        Panel data = mixed
                ? Models.ragged(seed, periods, SERIES, 0.25)
                : RandomPanels.withGaps(RandomPanels.panel(seed, periods, SERIES, 2), 0.25, seed);
        Parameters settings = Parameters.defaults()
                .with(EstimationSample.LAGS, lags)
                .with(Aggregations.QUARTERLY, AggregationRule.of(rule))
                .with(
                        Aggregations.BY_SERIES,
                        mixed ? "y2:" + Aggregations.QUARTERLY.format(AggregationRule.of(other)) : "");
        Structure structure = EstimationSample.of(
                        data, settings, Block.parse("all:*+some:y1;y3;y5"), loadingLags, noise)
                .structure();
        Estimates estimates = randomEstimates(structure, new Random(seed));
        Scaling asItIs = new Scaling(
                data.series(),
                new double[SERIES],
                Vectors.of(SERIES, i -> 1),
                IntStream.range(0, SERIES).toArray());
        KalmanModel model = Models.at(estimates, asItIs, data, noise == Noise.WHITE && lags == 2 ? "two-step" : "em");
        JointGaussian plain = new JointGaussian(
                estimates, Dense.of(periods + HORIZON, SERIES, (t, i) -> t < periods ? data.get(t, i) : Double.NaN));

        assertThat(model.logLikelihood()).isCloseTo(plain.logLikelihood(), withinPercentage(1e-6));
        assertClose(model.filled(), data.withValues(plain::mean), 1e-8);
        assertClose(model.filledVariances(), data.withValues((t, i) -> plain.covariance(t, i, t, i)), 1e-8);
        assertThat(model.loadings(loadingLags).row(5))
                .containsExactly(estimates.equations().get(5).loadings()[loadingLags], 0);
        if (loadingLags == 0 && noise == Noise.WHITE) {
            // A gap in y6 has the error of its one factor, and its own noise.
            Equation own = estimates.equations().get(5);
            Panel errors = model.factorVariances();
            assertClose(
                    model.filledVariances().column(5),
                    Vectors.of(
                            periods,
                            t -> Double.isNaN(data.get(t, 5))
                                    ? own.variance() + Math.pow(own.loadings()[0], 2) * errors.get(t, 0)
                                    : 0),
                    1e-8);
        }
        Forecast forecast = model.forecast(HORIZON);
        assertClose(forecast.mean(), forecast.mean().withValues((h, i) -> plain.mean(periods + h, i)), 1e-8);
        assertClose(
                forecast.variance().orElseThrow(),
                forecast.mean().withValues((h, i) -> plain.covariance(periods + h, i, periods + h, i)),
                1e-8);
        for (int k = 0; k < SERIES; k++) {
            int i = k;
            assertJoint(forecast, plain, periods, i, i);
            assertJoint(forecast, plain, periods, i, (i + 1) % SERIES);
            assertClose(
                    forecast.stepCovariance(i).orElseThrow().toArray(),
                    Matrix.of(HORIZON, HORIZON, (a, b) -> plain.covariance(periods + a, i, periods + b, i))
                            .toArray(),
                    1e-8);
            assertClose(
                    model.covariance(k + 1).toMatrix().toArray(),
                    Matrix.of(SERIES, SERIES, (a, b) -> plain.covariance(periods + i, a, periods + i, b))
                            .toArray(),
                    1e-8);
        }
    }

    @Property(tries = 25)
    void theBandedFormEqualsTheKalmanSmoother(
            @ForAll long seed,
            @ForAll Aggregation rule,
            @ForAll StateLayout.Reach reach,
            @ForAll boolean yearly,
            @ForAll boolean moving,
            @ForAll @IntRange(max = 1) int loadingLags,
            @ForAll @IntRange(min = 1, max = 6) int lags) {
        Panel ragged = Models.ragged(seed, 50, SERIES, 0.2);
        Panel data = ragged.withValues(
                (t, i) -> (i == 0 && t == 20) || (yearly && i == 1 && t % 12 != 11) ? Double.NaN : ragged.get(t, i));
        Parameters settings = Parameters.defaults()
                .with(EstimationSample.LAGS, lags)
                .with(Aggregations.QUARTERLY, AggregationRule.of(rule));
        EstimationSample sample =
                EstimationSample.of(data, settings, Block.parse("all:*+some:y1;y3;y5"), loadingLags, Noise.AR1);
        Estimates estimates = randomEstimates(sample.structure(), new Random(seed));
        double[][] rows = sample.window().observed().toArray();
        LocalMoments moments = (moving ? new Adaptation(5, 12, 24) : Adaptation.NONE).settle(estimates, rows);
        StateLayout layout = StateLayout.centred(sample.structure(), rows, moments, i -> reach);
        FactorSystem system = new FactorSystem(estimates, layout, moments);
        Smoothing banded = BandedPosterior.of(system).orElseThrow();
        Smoothing kalman = new Posterior(system, Kalman.smooth(system.stateSpace()));

        assertThat(banded.logLikelihood()).isCloseTo(kalman.logLikelihood(), within(1e-8));
        Function<Smoothing, double[][]> results =
                reach == StateLayout.Reach.OBSERVED ? KalmanModelProperties::step : KalmanModelProperties::lastRows;
        assertClose(results.apply(banded), results.apply(kalman), 1e-8);
    }

    /** Returns the estimates of the next M-step, and the squares that robust EM weighs. */
    private static double[][] step(Smoothing expected) {
        StateLayout layout = expected.system().layout();
        LocalMoments moments = expected.system().moments();
        FactorProcess dynamics = DynamicsStep.improve(expected.estimates(), expected.states(), moments);
        List<double[]> numbers = new ArrayList<>(
                List.of(dynamics.coefficients().data(), dynamics.innovations().data()));
        for (Equation equation : new EquationStep(layout, moments).improve(expected)) {
            numbers.add(equation.loadings());
            numbers.add(new double[] {equation.persistence(), equation.variance()});
        }
        numbers.addAll(List.of(
                new Reweighting(new Adaptation(5, 12, 24), expected).moments().noiseScales()));
        return numbers.toArray(double[][]::new);
    }

    private static double[][] lastRows(Smoothing expected) {
        return Dense.of(
                        20,
                        2 * SERIES,
                        (k, j) -> j < SERIES ? expected.mean(30 + k, j) : expected.variance(30 + k, j - SERIES))
                .toArray();
    }

    /** Compares two series' unpublished rows and steps. */
    private static void assertJoint(Forecast forecast, JointGaussian plain, int periods, int i, int j) {
        Responses one = forecast.responses(i).orElseThrow();
        Responses other = forecast.responses(j).orElseThrow();
        int first = periods - one.unpublished().size();
        int otherFirst = periods - other.unpublished().size();
        int shared = Math.min(one.common().columns(), other.common().columns());
        Dense products = Dense.of(one.common())
                .columnRange(0, shared)
                .timesTranspose(Dense.of(other.common()).columnRange(0, shared));
        assertClose(
                (i == j ? products.plus(Dense.of(one.own()).rowGram()) : products).toArray(),
                Matrix.of(
                                products.rows(),
                                products.columns(),
                                (a, b) -> plain.covariance(first + a, i, otherFirst + b, j))
                        .toArray(),
                1e-7);
        assertClose(
                one.unpublished().stream().mapToDouble(Double::doubleValue).toArray(),
                Vectors.of(periods - first, k -> plain.mean(first + k, i)),
                1e-8);
    }

    @Property(tries = 30)
    void theLikelihoodNeverFalls(
            @ForAll long seed,
            @ForAll Noise noise,
            @ForAll boolean blocks,
            @ForAll boolean accelerated,
            @ForAll Aggregation rule,
            @ForAll @IntRange(max = 1) int loadingLags,
            @ForAll @IntRange(min = 1, max = 2) int lags) {
        EmEstimator.Builder builder = EmEstimator.builder()
                .factors(2)
                .lags(lags)
                .loadingLags(loadingLags)
                .noise(noise)
                .aggregation(Map.of("y2", rule))
                .accelerate(accelerated)
                .iterations(15)
                .tolerance(0);
        KalmanModel model = (blocks
                        ? builder.block("all", 1, List.of()).block("some", 1, List.of("y1", "y4", "y5", "y6"))
                        : builder)
                .build()
                .fit(Models.ragged(seed, 45, 8, 0.1));
        assertThat(model.likelihoodPath()).hasSize(16).isSorted();
        assertThat(model.stopReason()).isEqualTo(StopReason.ITERATION_LIMIT);
        assertThat(model.logLikelihood()).isCloseTo(model.likelihoodPath().get(15), within(1e-7));
    }

    @Example
    void accelerationReachesALikelihoodInHalfTheIterations() {
        Panel data = Models.ragged(1, 120, 12, 0.1);
        EmEstimator.Builder em =
                EmEstimator.builder().factors(2).noise(Noise.AR1).tolerance(0);
        double plain = em.iterations(80).build().fit(data).logLikelihood();

        assertThat(em.accelerate(true).iterations(40).build().fit(data).logLikelihood())
                .isGreaterThan(plain);
    }

    @Example
    void aFlowWithValuesInNeighbouringMonthsIsLeftToTheKalmanSmoother() {
        EstimationSample sample = EstimationSample.of(
                Models.ragged(1, 30, SERIES, 0), Parameters.defaults(), Block.parse("all:*"), 0, Noise.AR1);
        Estimates estimates = randomEstimates(sample.structure(), new Random(1));
        double[][] rows = sample.window().observed().toArray();
        Supplier<Smoothing> smoothing =
                () -> Smoothing.of(estimates, rows, LocalMoments.CONSTANT, i -> StateLayout.Reach.OBSERVED);

        assertThat(smoothing.get()).isInstanceOf(BandedPosterior.class);
        rows[12][0] = 1;
        assertThat(smoothing.get()).isInstanceOf(Posterior.class);
    }

    @Property(tries = 20)
    void revisionsAndNewsSumToTheChange(@ForAll long seed, @ForAll Noise noise, @ForAll boolean quarterlyTarget) {
        Panel newer = Models.ragged(seed, 60, 8, 0.05);
        Panel older = RandomPanels.withGaps(
                newer.slice(0, 56).withValues((t, i) -> t == 50 && i == 3 ? 1 : newer.get(t, i) + (t == 53 ? 0.5 : 0)),
                0.02,
                seed + 1);
        KalmanModel model = EmEstimator.builder()
                .factors(2)
                .noise(noise)
                .iterations(3)
                .build()
                .fit(older);
        String target = quarterlyTarget ? "y1" : "y4";
        Nowcast nowcast = Nowcast.between(model, older, newer, target, 1);
        News news = nowcast.news().orElseThrow();
        assertThat(news.revisions()).isNotZero();
        assertThat(news.previous() + news.revisions() + news.impact()).isCloseTo(nowcast.value(), within(1e-9));
        assertThat(nowcast.value())
                .isCloseTo(
                        model.applyTo(newer)
                                .filled()
                                .get(
                                        quarterlyTarget
                                                ? 59
                                                : IntStream.range(0, 60)
                                                                .filter(t -> !Double.isNaN(newer.get(t, 3)))
                                                                .max()
                                                                .orElseThrow()
                                                        + 1,
                                        target),
                        within(1e-9));
    }

    @Property(tries = 50)
    void blocksKeepAnyNames(
            @ForAll
                    @net.jqwik.api.constraints.Chars({'a', '+', ':', ';', '*', '\\', ','})
                    @StringLength(min = 1, max = 5)
                    String name) {
        Block block = new Block(name, Optional.of(2), List.of(name, "b"));
        assertThat(Block.parse(block.appendTo("all:*")))
                .containsExactly(new Block("all", Optional.empty(), List.of()), block);
    }
}
