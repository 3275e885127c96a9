package dfm.spectral;

import dfm.api.InputException;
import dfm.numerics.Vectors;

/**
 * The ideal filter of a band, tapered by Bartlett's window. Its weights, summed against a series' autocovariances, give the
 * integral of the lag-window spectrum over the band. Its gain is never negative, so neither is such a variance.
 *
 * @param weights those of the lags 0 to M, which are also those of the leads
 */
record BandFilter(double[] weights) {
    static BandFilter of(CycleBand band, int lags) {
        double edge = Double.isInfinite(band.longest()) ? band.shortest() : band.longest();
        if (edge > 2 * lags) {
            throw new InputException("The band \"" + band.name() + "\", of " + band.cycles() + ", is out of reach: "
                    + lags + " lags of the spectrum resolve cycles of 2 to " + 2 * lags
                    + " periods, and take all longer ones together. Move the band, or give the spectrum more lags.");
        }
        double low = 2 * Math.PI / band.longest();
        double high = 2 * Math.PI / band.shortest();
        return new BandFilter(Vectors.of(lags + 1, k -> {
            double ideal = k == 0 ? (high - low) / Math.PI : (Math.sin(k * high) - Math.sin(k * low)) / (Math.PI * k);
            return ideal * (1 - k / (lags + 1.0));
        }));
    }

    /** Returns the sums of a series' products with itself, at the lags from 0 to {@code lags}. */
    static double[] autoproducts(double[] x, int lags) {
        return Vectors.of(lags + 1, k -> k < x.length ? Vectors.dot(x, k, x, 0, x.length - k) : 0);
    }

    int lags() {
        return weights.length - 1;
    }

    /** Returns the band's part of a sum of squares, from the {@link #autoproducts}. */
    double power(double[] autoproducts) {
        return Math.max(0, 2 * Vectors.dot(weights, autoproducts) - weights[0] * autoproducts[0]);
    }

    /** Filters a series that is zero beyond its ends. The result has {@code margin} more periods at each end. */
    double[] apply(double[] x, int margin) {
        return Vectors.of(x.length + 2 * margin, position -> {
            int t = position - margin;
            double sum = 0;
            for (int s = Math.max(0, t - lags()); s <= Math.min(x.length - 1, t + lags()); s++) {
                sum += weights[Math.abs(t - s)] * x[s];
            }
            return sum;
        });
    }
}
