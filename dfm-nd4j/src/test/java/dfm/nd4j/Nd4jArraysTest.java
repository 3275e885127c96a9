package dfm.nd4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Timeline;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class Nd4jArraysTest {
    private static final double[][] ROWS = {{0.1, 2, 3}, {4, Double.NaN, 6}};

    @Test
    void panelsMatricesAndForecastsKeepTheirValues() {
        Panel panel = Panel.ofRows(Timeline.starting(Frequency.MONTHLY, "2020-01", 2), List.of("a", "b", "c"), ROWS);
        assertThat(Nd4jArrays.toPanel(panel.timeline(), panel.series(), Nd4jArrays.toArray(panel)))
                .isEqualTo(panel);
        assertThat(Nd4jArrays.toArray(Matrix.copyOf(ROWS)).getDouble(1, 0)).isEqualTo(4);
        assertThat(Nd4jArrays.toArray(Forecast.after(panel, 1, (t, i) -> i)).toDoubleMatrix())
                .isDeepEqualTo(new double[][] {{0, 1, 2}});
    }

    @Test
    void aViewOfFloatsIsReadByItsIndices() {
        INDArray view = Nd4j.create(new float[][] {{1, 2, 3}, {4, 5, 6}}).transpose();
        assertThat(Nd4jArrays.toPanel(view)).isEqualTo(Panel.ofRows(new double[][] {{1, 4}, {2, 5}, {3, 6}}));
    }

    @Test
    void anotherShapeIsRefused() {
        assertThatThrownBy(() -> Nd4jArrays.toPanel(Nd4j.zeros(2, 3, 4)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("[2, 3, 4]");
    }
}
