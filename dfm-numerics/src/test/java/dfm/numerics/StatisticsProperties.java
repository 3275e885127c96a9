package dfm.numerics;

import static dfm.numerics.BackendContract.normal;
import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Covariance;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Warning;
import dfm.testing.RandomPanels;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

class StatisticsProperties {
    @Property
    void leastSquaresEqualsCommonsMathsAndSharesTheEffectOfTwins(@ForAll long seed) {
        Random random = new Random(seed);
        Dense x = normal(random, 30, 4).scaledColumns(new double[] {1e-6, 1, 1e6, 1});
        Dense y = normal(random, 30, 1);
        OLSMultipleLinearRegression oracle = new OLSMultipleLinearRegression();
        oracle.setNoIntercept(true);
        oracle.newSampleData(y.data(), x.toArray());
        double[] b = oracle.estimateRegressionParameters();
        assertClose(Regression.leastSquares(x, y).data(), b, 1e-9);
        assertClose(
                Regression.leastSquares(Dense.beside(List.of(x, x)), y).data(), Vectors.of(8, k -> b[k % 4] / 2), 1e-8);
    }

    @Property
    void ridgeIsLeastSquaresOnAddedRows(@ForAll long seed) {
        Random random = new Random(seed);
        Dense x = normal(random, 5, 6);
        Dense y = normal(random, 5, 2);
        double[] squares = x.columnSquares();
        Dense added = Dense.diagonal(Vectors.of(6, k -> (k < 3 ? 1 : 2) * Math.sqrt(0.1 * squares[k])));
        assertClose(
                Regression.ridge(x.gram(), x.transposeTimes(y), Regression.lagPenalties(3, 2, 0.1))
                        .data(),
                Regression.leastSquares(Dense.stacked(List.of(x, added)), Dense.stacked(List.of(y, new Dense(6, 2))))
                        .data(),
                1e-9);
    }

    @Property
    void aLowRankCovarianceActsAsItsFullMatrix(
            @ForAll long seed, @ForAll boolean noiseless, @ForAll boolean indefinite) {
        Random random = new Random(seed);
        List<String> names = IntStream.range(0, 7).mapToObj(i -> "s" + i).toList();
        Dense loadings = normal(random, 7, 3);
        Dense factors = normal(random, 5, 3).gram().plusScaled(indefinite ? -1.5 : 0, Dense.identity(3));
        double[] noise = Vectors.of(7, i -> noiseless && i == 0 ? 0 : 0.1 + random.nextDouble());
        Covariance low = LowRankCovariance.of(names, loadings, factors, noise);
        Covariance full = Covariance.of(
                names, loadings.sandwich(factors).plus(Dense.diagonal(noise)).toMatrix());
        double[] x = normal(random, 1, 7).data();
        assertClose(low.toMatrix().toArray(), full.toMatrix().toArray(), 1e-10);
        assertThat(low.varianceOf(x)).isCloseTo(full.varianceOf(x), within(1e-9));
        assertThat(low.isSingular()).isEqualTo(full.isSingular());
        if (!full.isSingular()) {
            assertThat(low.logLikelihood(x)).isCloseTo(full.logLikelihood(x), within(1e-7));
            assertClose(low.minimumVarianceWeights(), full.minimumVarianceWeights(), 1e-8);
        }
    }

    @Property
    void shrinkingBringsTheLargestRootToItsLimit(
            @ForAll long seed, @ForAll @DoubleRange(min = 0.05, max = 0.6) double size) {
        VectorAutoregression process =
                new VectorAutoregression(normal(new Random(seed), 3, 9).scaled(size), Dense.identity(3));
        assertThat(process.hasRootAbove(1)).isEqualTo(process.largestRoot() > 1);
        assertThat(process.withRootsAtMost(0.9).largestRoot())
                .isCloseTo(Math.min(0.9, process.largestRoot()), within(1e-9));
    }

    @Property
    void theCompanionIsSquaredAsByAPlainProduct(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(4);
        VectorAutoregression process = new VectorAutoregression(
                normal(random, size, size * (1 + random.nextInt(6))).scaled(0.3), Dense.identity(size));
        Dense power = process.companion();
        for (int k = 0; k < 4; k++) {
            assertClose(process.square(power).data(), power.times(power).data(), 1e-10);
            power = power.times(power);
        }
    }

    @Example
    void anAutoregressionHasItsTextbookErrors() {
        VectorAutoregression process =
                new VectorAutoregression(Dense.ofRows(new double[] {0.5}), Dense.ofRows(new double[] {2}));
        assertThat(process.forecast(new double[] {8}, 3).data()).containsExactly(4, 2, 1);
        assertThat(process.errorCovariances(3).get(2).get(0, 0)).isEqualTo(2 * (1 + 0.25 + 0.0625));
        assertThat(process.stepCovariance(process.impulseResponses(2), new double[] {1})
                        .data())
                .containsExactly(2, 1, 1, 2.5);
    }

    @Example
    void theOutlierRuleClipsAtInterquartileRangesFromTheMedian() {
        Panel panel = Panel.ofRows(new double[][] {{1, 0}, {2, 0}, {3, 0}, {4, 0}, {100, 7}, {Double.NaN, 0}});
        Outliers rule = Outliers.of(panel, 2);
        assertClose(rule.clip(panel).column(0), new double[] {1, 2, 3, 4, 7, Double.NaN}, 0);
        assertThat(rule.clip(panel).column(1)).isEqualTo(panel.column(1));
        assertThat(rule.report(panel)).singleElement().asString().contains("1 value", "at 5", "y1");
    }

    record Stored(
            int count, boolean flag, Frequency kind, List<Dense> blocks, List<Warning> warnings, Scaling scaling) {}

    @Example
    void aRecordSurvivesItsStateAndDamageIsNamed() {
        StateCodec codec = new StateCodec(MethodHandles.lookup());
        Scaling scaling = Scaling.of(RandomPanels.panel(1, 9, 3, 1));
        ModelState state = codec.write(new Stored(
                3, true, Frequency.DAILY, List.of(Dense.identity(2)), List.of(new Warning("a", "b")), scaling));
        Stored back = codec.read(state, Stored.class);
        assertThat(List.of(back.count(), back.flag(), back.kind(), back.warnings()))
                .containsExactly(3, true, Frequency.DAILY, List.of(new Warning("a", "b")));
        assertThat(back.blocks().get(0).data()).containsExactly(1, 0, 0, 1);
        assertThat(back.scaling().scale()).isEqualTo(scaling.scale());
        assertThatThrownBy(() -> codec.read(state.with("kind", "X"), Stored.class))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("kind");
    }
}
