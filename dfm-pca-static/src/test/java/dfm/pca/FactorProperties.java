package dfm.pca;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Design;
import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FactorProperties {
    private static final PcaEstimator.Builder PLAIN =
            PcaEstimator.builder().factors(3).keepOutliers();

    /** Returns the share of the true factors' variance that the estimates leave. */
    private static double missed(Panel truth, PcaModel model) {
        Dense wanted = Windows.values(truth).centred();
        Dense found = Windows.values(model.factors()).centred();
        return Math.pow(
                wanted.minus(found.times(Regression.leastSquares(found, wanted)))
                                .norm()
                        / wanted.norm(),
                2);
    }

    @Property(tries = 6)
    void recoversTheFactorsAndTheirNumberBetterInALargerPanel(@ForAll long seed, @ForAll boolean gaps) {
        Design.Draw small = RandomPanels.draw(seed, 60, 20, 3);
        Design.Draw large = RandomPanels.draw(seed, 300, 120, 3);
        double share = gaps ? 0.3 : 0;
        PcaModel model = PcaEstimator.builder().build().fit(RandomPanels.withGaps(large.panel(), share, 1));
        assertThat(model.details()).containsEntry("factors", "3 (chosen by IC_p2)");
        assertThat(missed(large.factors(), model))
                .isLessThan(0.015)
                .isLessThan(missed(small.factors(), PLAIN.build().fit(RandomPanels.withGaps(small.panel(), share, 1))));
    }

    @Property(tries = 14)
    void everyCriterionFindsStrongFactors(@ForAll long seed, @ForAll FactorRule criterion) {
        Random random = new Random(seed);
        Dense common = Dense.of(400, 3, (t, k) -> random.nextGaussian())
                .times(Dense.of(3, 80, (k, i) -> random.nextBoolean() ? 1 : -1));
        Panel panel = Panel.ofRows(Dense.of(400, 80, (t, i) -> common.get(t, i) + random.nextGaussian())
                .toArray());
        assertThat(FactorCount.of(panel, 8).best(criterion)).isEqualTo(3);
    }

    @Property(tries = 24)
    void anIdentificationMeetsItsRestrictionsAndChangesNothingElse(
            @ForAll long seed, @ForAll Identification rule, @ForAll boolean wide) {
        Panel panel = RandomPanels.panel(seed, 40, wide ? 60 : 10, 3);
        PcaModel model = PLAIN.identification(rule).anchor("y5").build().fit(panel);
        Dense factors = Windows.values(model.factors());
        Dense loadings = Dense.of(model.loadings());
        assertClose(
                factors.timesTranspose(loadings).data(),
                Windows.values(model.commonComponents()).centred().data(),
                1e-8);
        assertClose(
                model.forecast(2).mean(), PLAIN.build().fit(panel).forecast(2).mean(), 1e-9);
        assertThat(loadings.get(4, 0)).isPositive();
        double[] scale = Scaling.of(panel).scale();
        Dense ofLoadings = loadings.scaledRows(Vectors.of(scale.length, i -> 1 / scale[i]))
                .gram()
                .scaled(1.0 / scale.length);
        Dense ofFactors = factors.gram().scaled(1.0 / 40);
        Dense top = Dense.ofRows(loadings.row(4), loadings.row(0), loadings.row(1));
        Dense identity =
                switch (rule) {
                    case PC1, PC2 -> ofFactors;
                    case PC3 -> top;
                    case LOADINGS -> ofLoadings;
                };
        Dense triangular =
                switch (rule) {
                    case PC1 -> ofLoadings;
                    case PC2, PC3 -> top;
                    case LOADINGS -> ofFactors;
                };
        assertClose(identity.data(), Dense.identity(3).data(), 1e-7);
        assertClose(
                triangular.data(),
                Dense.of(3, 3, (a, b) -> b > a ? 0 : triangular.get(a, b)).data(),
                1e-7);
    }

    @Property(tries = 5)
    void generalizedComponentsGainFromUnequalNoise(@ForAll long seed) {
        Design.Draw draw = RandomPanels.draw(seed, 200, 60, 3);
        Random random = new Random(~seed);
        double[] scale = Scaling.of(draw.panel()).scale();
        Panel noisy = draw.panel()
                .withValues((t, i) -> draw.panel().get(t, i) + (i % 3 == 0 ? 0 : 2 * scale[i]) * random.nextGaussian());
        assertThat(missed(draw.factors(), PLAIN.generalized(true).build().fit(noisy)))
                .isLessThan(0.9 * missed(draw.factors(), PLAIN.build().fit(noisy)));
    }

    @Property(tries = 5)
    void textbookEmLeavesGapsOnTheCommonComponent(@ForAll long seed) {
        Panel whole = RandomPanels.panel(seed, 60, 30, 3);
        Panel gapped = RandomPanels.withGaps(whole.slice(0, 59), 0.1, seed).append(whole.last(1));
        PcaModel model = PLAIN.shrinkage(0).tolerance(1e-9).build().fit(gapped);
        Panel common = model.commonComponents();
        assertClose(
                model.filled(),
                gapped.withValues((t, i) -> Double.isNaN(gapped.get(t, i)) ? common.get(t, i) : gapped.get(t, i)),
                1e-5);
    }

    @Property(tries = 16)
    void monthlyValuesAddUpToTheQuartersAndTrackTheTruth(@ForAll long seed, @ForAll Aggregation rule) {
        Design.Draw draw = RandomPanels.draw(seed, 240, 40, 3);
        double[] weights =
                switch (rule) {
                    case STOCK -> new double[] {1};
                    case FLOW -> new double[] {1 / 3.0, 1 / 3.0, 1 / 3.0};
                    case STOCK_CHANGE -> new double[] {1, 1, 1};
                    case FLOW_CHANGE -> new double[] {1 / 3.0, 2 / 3.0, 1, 2 / 3.0, 1 / 3.0};
                };
        Random random = new Random(~seed);
        double[] truth = Vectors.of(240, t -> 5 + Vectors.sum(draw.factors().row(t)) + 0.3 * random.nextGaussian());
        Panel mixed = draw.panel()
                .withValues((t, i) -> i > 0
                        ? draw.panel().get(t, i)
                        : t % 3 == 2 && t > 3 && t < 239
                                ? Vectors.dot(weights, 0, truth, t + 1 - weights.length, weights.length)
                                : Double.NaN);
        PcaModel model = PLAIN.aggregation(Map.of("y1", rule)).build().fit(mixed);
        double[] monthly = model.monthlyValues().column(0);
        for (int t = 5; t < 240; t += 3) {
            assertThat(Vectors.dot(weights, 0, monthly, t + 1 - weights.length, weights.length))
                    .isCloseTo(model.filled().get(t, 0), within(1e-9));
            assertThat(t == 239 || model.filled().get(t, 0) == mixed.get(t, 0)).isTrue();
        }
        assertThat(Vectors.mean(Vectors.of(240, t -> Math.pow(monthly[t] - truth[t], 2))))
                .isLessThan(0.1 * Vectors.variance(truth));
    }

    @Property(tries = 10)
    void theStaticCovarianceHasTheSampleVariancesAndTheCommonCovariances(@ForAll long seed) {
        Panel panel = RandomPanels.panel(seed, 50, 8, 2);
        StaticCovarianceEstimator estimator =
                StaticCovarianceEstimator.builder().factors(2).build();
        StaticCovarianceModel model = estimator.restore(estimator.fit(panel).state());
        Dense common = Windows.values(model.commonComponents()).centred().gram();
        Dense sample = Windows.values(panel).centred().gram();
        assertClose(
                model.covariance(3).toMatrix().toArray(),
                Dense.of(8, 8, (a, b) -> (a == b ? sample : common).get(a, b) / 49)
                        .toArray(),
                1e-9);
    }
}
