package dfm.auto.adaptive;

import dfm.numerics.Dense;

/** How much some series lead others, as opposed to moving together or sharing a persistent factor. */
final class LeadStrength {
    private LeadStrength() {}

    /**
     * Returns |C1 - C1'|^2 / (2 |C0|^2), for the autocovariances C0 and C1 of standardized errors and Frobenius's norm. Only
     * leads make C1 asymmetric. The norms are sums over pairs of periods, so no matrix of series by series is formed; pairs
     * that share a row are left out, so noise adds nothing on average.
     */
    static double of(Dense errors) {
        Dense products = errors.rowGram();
        double asymmetry = 0;
        double size = 0;
        for (int s = 1; s < products.rows(); s++) {
            for (int t = 1; t < s - 1; t++) {
                asymmetry += products.get(s, t) * products.get(s - 1, t - 1)
                        - products.get(s - 1, t) * products.get(s, t - 1);
                size += products.get(s, t) * products.get(s, t);
            }
        }
        return size > 0 ? asymmetry / size : 0;
    }
}
