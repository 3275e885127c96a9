package dfm.api;

/** The standard normal quantile. It is written here because this module depends on nothing. */
final class Gaussian {
    private Gaussian() {}

    /** Newton's method on the logarithm of the upper tail, which is concave, so that the steps converge from any start. */
    static double quantile(double probability) {
        double target = Math.log(Math.min(probability, 1 - probability));
        double x = 0;
        for (int iteration = 0; iteration < 100; iteration++) {
            double ratio = millsRatio(x);
            double step = (Math.log(ratio) - x * x / 2 - Math.log(2 * Math.PI) / 2 - target) * ratio;
            x += step;
            if (Math.abs(step) < 1e-13) {
                break;
            }
        }
        return probability == 0.5 ? 0 : probability < 0.5 ? -x : x;
    }

    /** The upper tail over the density: a power series near the centre, and Laplace's continued fraction beyond. */
    private static double millsRatio(double x) {
        double sum = 0;
        if (x < 2) {
            double term = x;
            for (int k = 1; k < 40; k++) {
                sum += term;
                term *= x * x / (2 * k + 1);
            }
            return Math.sqrt(Math.PI / 2) * Math.exp(x * x / 2) - sum;
        }
        for (int k = 200; k > 0; k--) {
            sum = k / (x + sum);
        }
        return 1 / (x + sum);
    }
}
