package dfm.pca;

import dfm.api.InputException;
import dfm.core.data.Scaling;
import dfm.core.data.Signs;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The way from PC1 to another identification. Both matrices multiply from the right, and leave F L' as it is.
 *
 * @param ofFactors turns F
 * @param ofLoadings turns L
 */
record Rotation(Dense ofFactors, Dense ofLoadings) {
    static Rotation of(Identification rule, Dense loadings, Scaling scaling, String anchor) {
        int count = loadings.columns();
        if (rule == Identification.PC1 || rule == Identification.LOADINGS) {
            double[] squares = loadings.columnSquares();
            double[] size = Vectors.of(
                    count,
                    k -> rule == Identification.PC1 || squares[k] == 0 ? 1 : Math.sqrt(squares[k] / loadings.rows()));
            return new Rotation(Dense.diagonal(size), Dense.diagonal(Vectors.of(count, k -> 1 / size[k])));
        }
        List<String> leading = Arrays.stream(Signs.leading(scaling, anchor))
                .limit(count)
                .mapToObj(scaling.keptSeries()::get)
                .toList();
        Dense top = Dense.ofRows(leading.stream()
                .map(name -> loadings.row(scaling.positionOf(name)))
                .toArray(double[][]::new));
        Cholesky root = Cholesky.of(top.rowGram())
                .orElseThrow(() -> new InputException("identification: the loadings of " + String.join(", ", leading)
                        + " are collinear. Name other series in anchor, or take fewer factors."));
        Dense inverse = root.solve(top).transpose();
        if (rule == Identification.PC2) {
            Dense orthogonal = inverse.times(root.lower());
            return new Rotation(orthogonal, orthogonal);
        }
        double[] units = Vectors.of(count, k -> scaling.scale()[scaling.series().indexOf(leading.get(k))]);
        return new Rotation(
                top.transpose().scaledColumns(units), inverse.scaledColumns(Vectors.of(count, k -> 1 / units[k])));
    }
}
