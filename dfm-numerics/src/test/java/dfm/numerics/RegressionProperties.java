package dfm.numerics;

import static dfm.numerics.BackendContract.normal;
import static dfm.testing.Close.assertClose;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

class RegressionProperties {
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
}
