package dfm.pca;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Panel;
import dfm.io.Dataset;
import dfm.io.Panels;
import dfm.io.ReadOptions;
import dfm.numerics.Dense;
import dfm.testing.SharedData;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FredMdTest {
    /** The reference comes from scikit-learn's PCA. */
    @Test
    void theCriteriaMatchTheReference() {
        FactorCount count = FactorCount.of(
                Panels.read(SharedData.path("reference/kalman-fred-md/panel.csv"))
                        .complete(),
                20);
        assertClose(
                Dense.of(
                                20,
                                4,
                                (k, column) -> column == 3
                                        ? count.eigenvalue(k + 1)
                                        : count.value(
                                                List.of(FactorRule.IC1, FactorRule.IC2, FactorRule.IC3)
                                                        .get(column),
                                                k + 1))
                        .toArray(),
                SharedData.numbers("reference/kalman-fred-md/bai-ng.csv", 1),
                1e-11);
        assertThat(Stream.of(FactorRule.IC1, FactorRule.IC2, FactorRule.IC3).map(count::best))
                .containsExactly(9, 7, 11);
    }

    @Test
    void april2020DoesNotTakeOverTheFactors() {
        Dataset data = Panels.load(List.of(SharedData.path("data/fred-md-2024-03.csv")), ReadOptions.defaults());
        Panel panel = data.transforms().apply(data.levels());
        assertThat(shareOfApril(PcaEstimator.builder().keepOutliers().build().fit(panel)))
                .isGreaterThan(0.4);
        assertThat(shareOfApril(PcaEstimator.builder().build().fit(panel))).isLessThan(0.25);
    }

    private static double shareOfApril(PcaModel model) {
        return Math.pow(model.factors().between("2020-04", "2020-04").get(0, 0), 2)
                / model.factors().periods();
    }
}
