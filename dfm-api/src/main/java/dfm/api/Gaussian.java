package dfm.api;

/** The standard normal distribution. It is written here because this module depends on nothing. */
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

    static double probability(double x) {
        double tail = millsRatio(Math.abs(x)) * Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
        return x < 0 ? tail : 1 - tail;
    }

    /** Returns the chance that the squares of some standard normal values sum to more than x. Each two degrees add a term. */
    static double chiSquaredTail(double x, int degrees) {
        double tail = degrees % 2 == 1 ? 2 * probability(-Math.sqrt(x)) : 0;
        double logTerm = -x / 2 + (degrees % 2 == 1 ? Math.log(2 * x / Math.PI) / 2 : 0);
        for (int k = degrees % 2 + 2; k <= degrees; k += 2) {
            tail += Math.exp(logTerm);
            logTerm += Math.log(x / k);
        }
        return degrees == 0 ? 1 : Math.min(1, tail);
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
