package dfm.cva;

import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The matrices behind a {@link LinearSystem}. The state may have no dimensions.
 *
 * @param transition F
 * @param input G
 * @param output H
 */
record Realization(Dense transition, Dense input, Dense output) {

    /** Factors the Hankel matrix of Eq. 23 by its singular values, and reads F from its shift by one block. */
    static Realization ofResponses(List<Dense> responses) {
        int height = responses.get(0).rows();
        int width = responses.get(0).columns();
        int blockRows = responses.size() / 2;
        IntFunction<Dense> hankel =
                shift -> Dense.of(blockRows * height, (responses.size() - blockRows) * width, (a, b) -> responses
                        .get(a / height + b / width + shift)
                        .get(a % height, b % width));
        Svd svd = Svd.of(hankel.apply(0));
        int order = svd.rank(Eigen.NEGLIGIBLE);
        double[] roots = Vectors.of(order, k -> Math.sqrt(svd.values()[k]));
        double[] inverses = Vectors.of(order, k -> 1 / roots[k]);
        Dense left = svd.left().columnRange(0, order);
        Dense right = svd.right().columnRange(0, order);
        return new Realization(
                left.transposeTimes(hankel.apply(1))
                        .times(right)
                        .scaledRows(inverses)
                        .scaledColumns(inverses),
                right.rowRange(0, width).scaledColumns(roots).transpose(),
                left.rowRange(0, height).scaledColumns(roots));
    }

    int order() {
        return transition.rows();
    }

    /** Returns HG, HFG and so on. */
    List<Dense> responses(int count) {
        return Stream.iterate(input, transition::times)
                .limit(count)
                .map(output::times)
                .toList();
    }

    /** Returns the factors that bring each row of H to unit length, so that no rank depends on the outputs' units. */
    double[] outputScales() {
        double[] squares = output.transpose().columnSquares();
        double negligible = Math.pow(Eigen.NEGLIGIBLE * output.norm(), 2);
        return Vectors.of(squares.length, i -> squares[i] > negligible ? 1 / Math.sqrt(squares[i]) : 0);
    }

    RowBasis observed() {
        return new RowBasis(output.scaledRows(outputScales()), transition, 1);
    }

    /** Drops the states that no shock reaches, and then those that no output shows. */
    Realization minimal() {
        Realization reached = onRows(new RowBasis(input.transpose(), transition.transpose(), input.norm()).rows());
        return reached.onRows(new RowBasis(reached.output.scaledRows(outputScales()), reached.transition, 1).rows());
    }

    private Realization onRows(Dense basis) {
        return withState(basis, basis.transpose());
    }

    private Realization withState(Dense change, Dense inverse) {
        return new Realization(change.times(transition).times(inverse), change.times(input), output.times(inverse));
    }

    /**
     * Takes as the state of a minimal system the first independent predictions y_t+j|t (Eqs. 24 to 27). Rows of the
     * Hankel matrix depend on each other as the rows of H F^j do.
     */
    Realization echelon() {
        if (order() == 0) {
            return this;
        }
        int[] indices = observed().counts();
        List<double[]> selected = new ArrayList<>();
        Dense predictions = output;
        for (int power = 0; power < order(); power++) {
            for (int i = 0; i < indices.length; i++) {
                if (indices[i] > power) {
                    selected.add(predictions.row(i));
                }
            }
            predictions = predictions.times(transition);
        }
        Dense change = Dense.ofRows(selected.toArray(double[][]::new));
        double[] scales = Arrays.stream(change.transpose().columnSquares())
                .map(squares -> 1 / Math.sqrt(squares))
                .toArray();
        return withState(
                change, Svd.of(change.scaledRows(scales)).pseudoInverse(0).scaledColumns(scales));
    }

    /** Returns the covariance of the state, for a stable F. */
    Dense stateCovariance() {
        return VectorAutoregression.stationaryCovariance(transition, input.rowGram())
                .orElseThrow();
    }

    /** Returns the real and imaginary part of H (I - F z)^-1 G at z = exp(-i frequency), side by side. */
    Dense transfer(double frequency) {
        int n = order();
        if (n == 0) {
            return new Dense(output.rows(), 2 * input.columns());
        }
        Dense real = Dense.identity(n).plusScaled(-Math.cos(frequency), transition);
        Dense imaginary = transition.scaled(Math.sin(frequency));
        Dense embedded = Dense.stacked(
                List.of(Dense.beside(List.of(real, imaginary.scaled(-1))), Dense.beside(List.of(imaginary, real))));
        Dense states = Svd.of(embedded).pseudoInverse(0).columnRange(0, n).times(input);
        return Dense.beside(List.of(output.times(states.rowRange(0, n)), output.times(states.rowRange(n, 2 * n))));
    }
}
