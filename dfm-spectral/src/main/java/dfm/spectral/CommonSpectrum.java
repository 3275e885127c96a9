package dfm.spectral;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The common part of a lag-window spectrum (Forni, Hallin, Lippi and Reichlin 2005), held as a square root.
 *
 * @param frequencies 2M + 1 of them, for M lags
 * @param root R in real form, so that the common autocovariance at lag h is R' turn(R, h)
 * @param eigenvalues frequencies by dynamic factors
 */
record CommonSpectrum(Frequencies frequencies, Dense root, Dense eigenvalues) {
    /** Bartlett's lag-window estimate is the mean periodogram of all stacks of M + 1 rows, with zeros beyond both ends. */
    static Spectrum bartlett(Dense z, int lags) {
        Dense padding = new Dense(lags, z.columns());
        return new Spectrum(
                Dense.stacked(List.of(padding, z, padding)),
                lags,
                Vectors.of(z.rows() + lags, t -> 1 / ((z.rows() - 1.0) * (lags + 1))));
    }

    static CommonSpectrum leading(Dense z, int lags, int shocks) {
        Spectrum spectrum = bartlett(z, lags);
        Frequencies frequencies = new Frequencies(2 * lags + 1, shocks);
        List<Spectrum.Leading> solved = frequencies.solve(spectrum);
        Dense eigenvalues = frequencies.eigenvalues(solved);
        double[] shares = frequencies.shares();
        Dense coordinates = frequencies
                .realForm(q -> solved.get(q).coordinates())
                .scaledRows(Vectors.of(
                        shares.length,
                        row -> Math.sqrt(shares[row] * eigenvalues.get((row / shocks + 1) / 2, row % shocks))));
        return new CommonSpectrum(frequencies, spectrum.directions(coordinates), eigenvalues);
    }

    int lags() {
        return frequencies.period() / 2;
    }

    /** Returns the idiosyncratic variances, with a floor that keeps their inverse in bounds. */
    double[] noise() {
        return Arrays.stream(root.columnSquares())
                .map(common -> Math.max(1e-4, 1 - common))
                .toArray();
    }

    /** Returns the generalized eigenvectors of the common covariance and the diagonal idiosyncratic one. */
    Dense generalizedComponents(int count) {
        double[] whiten =
                Arrays.stream(noise()).map(variance -> 1 / Math.sqrt(variance)).toArray();
        return Eigen.ofGram(root.scaledColumns(whiten), count).vectors().scaledRows(whiten);
    }

    /** Returns the common autocovariance at a lag times some columns. Beyond M lags it is zero. */
    Dense autocovarianceTimes(int lag, Dense columns) {
        return lag > lags()
                ? new Dense(columns.rows(), columns.columns())
                : root.transposeTimes(frequencies.turn(root.times(columns), lag));
    }
}
