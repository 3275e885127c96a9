package dfm.spectral;

import dfm.api.InputException;
import dfm.api.Matrix;

/**
 * An immutable complex matrix.
 *
 * @param real the real parts
 * @param imaginary the imaginary parts, of the same shape
 */
public record ComplexMatrix(Matrix real, Matrix imaginary) {
    /** Checks that the shapes agree. */
    public ComplexMatrix {
        if (real.rows() != imaginary.rows() || real.columns() != imaginary.columns()) {
            throw new InputException("The real and imaginary parts must have the same shape.");
        }
    }

    /** Returns the square block of a given size in a block row and block column, which count from 0. */
    public ComplexMatrix block(int row, int column, int size) {
        return new ComplexMatrix(
                Matrix.of(size, size, (a, b) -> real.get(row * size + a, column * size + b)),
                Matrix.of(size, size, (a, b) -> imaginary.get(row * size + a, column * size + b)));
    }
}
