package dfm.kalman;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Design;
import dfm.api.Panel;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.testing.EstimatorContract;
import dfm.testing.RandomPanels;
import org.junit.jupiter.api.Test;

class TwoStepEstimatorTest extends EstimatorContract {
    @Override
    protected String spec() {
        return "two-step(factors=2)";
    }

    @Test
    void recoversTheFactorsThroughGaps() {
        Design.Draw draw = RandomPanels.draw(1, 200, 30, 2);
        KalmanModel model =
                TwoStepEstimator.builder().factors(2).build().fit(RandomPanels.withGaps(draw.panel(), 0.2, 1));
        Dense truth = Windows.values(draw.factors()).centred();
        Dense found = Windows.values(model.factors());
        assertThat(truth.minus(found.times(Regression.leastSquares(found, truth)))
                                .norm()
                        / truth.norm())
                .isLessThan(0.2);
    }

    @Test
    void fewerShocksThanFactorsGiveASingularCovariance() {
        Panel panel = RandomPanels.panel(2, 100, 12, 3);
        KalmanModel model =
                TwoStepEstimator.builder().factors(3).shocks(1).build().fit(panel);
        assertThat(Eigen.of(Dense.of(model.innovationCovariance())).rank()).isEqualTo(1);
        assertClose(
                model.factors(),
                Models.at(model.fit().estimates(), model.fit().scaling(), panel, "em")
                        .factors(),
                1e-6);
        assertThatThrownBy(() -> TwoStepEstimator.builder().factors(2).shocks(3).build())
                .hasMessageContaining("3 shocks to 2 factors");
    }
}
