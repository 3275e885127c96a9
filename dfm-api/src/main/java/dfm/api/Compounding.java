package dfm.api;

/**
 * The way from a change in the logarithm to a growth rate in percent, and back.
 *
 * @param periods those over which the change is compounded, or 0 for a series that is no growth rate and stays as it is
 */
record Compounding(double periods) {
    static final Compounding NONE = new Compounding(0);

    double rate(double change) {
        return periods == 0 ? change : 100 * StrictMath.expm1(periods * change);
    }

    double change(double rate) {
        return periods == 0 ? rate : Math.log(factor(rate)) / periods;
    }

    /** Returns the derivative of {@link #change}. */
    double slope(double rate) {
        return periods == 0 ? 1 : 1 / (100 * periods * factor(rate));
    }

    /** A model may forecast a fall of more than 100%, which no positive level has. */
    private static double factor(double rate) {
        return Math.max(Math.ulp(1.0), 1 + rate / 100);
    }
}
