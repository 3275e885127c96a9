package dfm.nd4j;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.nd4j.backend.Engine;
import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.List;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Copies ND4J's arrays to panels, and dfm's results to arrays of doubles. Rows are periods, oldest first; NaN is a gap. */
public final class Nd4jArrays {
    private Nd4jArrays() {}

    /** Returns a panel with numbered rows and series, from a matrix of periods by series. */
    public static Panel toPanel(INDArray values) {
        return Panel.ofRows(rows(values));
    }

    /** Returns a panel with a calendar and names, from a matrix of periods by series. */
    public static Panel toPanel(Timeline timeline, List<String> series, INDArray values) {
        return Panel.ofRows(timeline, series, rows(values));
    }

    /** Returns periods by series. It also suits a model's factors, and a forecast's variances and bounds. */
    public static INDArray toArray(Panel panel) {
        return Engine.array(Dense.of(panel.periods(), panel.seriesCount(), panel::get));
    }

    /** Returns a forecast's means, as steps by series. */
    public static INDArray toArray(Forecast forecast) {
        return toArray(forecast.mean());
    }

    /** Returns a matrix, such as a model's loadings. */
    public static INDArray toArray(Matrix matrix) {
        return Engine.array(Dense.of(matrix));
    }

    private static double[][] rows(INDArray values) {
        if (values.rank() != 2 || values.isEmpty() || !values.dataType().isNumerical()) {
            throw new InputException("A panel needs a matrix of numbers, periods by series, not an array of "
                    + values.dataType() + " with the shape " + Arrays.toString(values.shape()) + ". Reshape it first.");
        }
        return Engine.rows(values);
    }
}
