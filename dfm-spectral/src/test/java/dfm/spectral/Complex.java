package dfm.spectral;

import dfm.numerics.Dense;

/** A complex matrix for the plain versions in tests. */
record Complex(Dense real, Dense imaginary) {
    static Complex of(Dense real) {
        return new Complex(real, new Dense(real.rows(), real.columns()));
    }

    Complex adjoint() {
        return new Complex(real.transpose(), imaginary.transpose().scaled(-1));
    }

    Complex times(Complex other) {
        return new Complex(
                real.times(other.real).minus(imaginary.times(other.imaginary)),
                real.times(other.imaginary).plus(imaginary.times(other.real)));
    }
}
