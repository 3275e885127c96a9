package dfm.kalman;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.numerics.Vectors;
import java.util.Locale;

/** The transforms of the New York Fed's specification file, by its codes. Changes are over a series' own periods. */
enum FedTransform {
    /** The level. */
    LIN,
    /** The change. */
    CHG,
    /** The change over a year. */
    CH1,
    /** The percent change. */
    PCH,
    /** The percent change over a year. */
    PC1,
    /** The percent change at a compounded annual rate. */
    PCA,
    /** 100 times the change in the logarithm. */
    CCH,
    /** The same at an annual rate. */
    CCA,
    /** The natural logarithm. */
    LOG;

    /**
     * Transforms one series.
     *
     * @param stride the number of rows in one of its periods
     */
    double[] apply(Panel levels, int series, int stride) {
        int year = levels.timeline().frequency().period();
        int back = this == CH1 || this == PC1 ? year : stride;
        double periodsInYear = (double) year / stride;
        double[] x = levels.column(series);
        return Vectors.of(x.length, t -> {
            double before = this == LIN || this == LOG ? 1 : t < back ? Double.NaN : x[t - back];
            double value = apply(x[t], before, periodsInYear);
            if (!Double.isFinite(value) && !Double.isNaN(x[t] + before)) {
                throw new InputException(
                        "Series \"" + levels.series().get(series) + "\" has no " + name().toLowerCase(Locale.ROOT)
                                + " at " + levels.timeline().label(t)
                                + ", as a value is zero or negative. Use the transformation chg or lin.");
            }
            return value;
        });
    }

    /** Returns the units of the result, given those of the levels, which may be empty. */
    String units(String ofLevels) {
        String suffix = ofLevels.isEmpty() ? "" : ", " + ofLevels;
        return switch (this) {
            case LIN -> ofLevels;
            case CHG -> "change" + suffix;
            case CH1 -> "change over a year" + suffix;
            case PCH, CCH -> "percent change";
            case PC1 -> "percent change over a year";
            case PCA, CCA -> "percent change at an annual rate";
            case LOG -> "logarithm" + suffix;
        };
    }

    private double apply(double now, double before, double periodsInYear) {
        return switch (this) {
            case LIN -> now;
            case CHG, CH1 -> now - before;
            case PCH, PC1 -> 100 * (now / before - 1);
            case PCA -> 100 * (Math.pow(now / before, periodsInYear) - 1);
            case CCH -> 100 * (Math.log(now) - Math.log(before));
            case CCA -> 100 * periodsInYear * (Math.log(now) - Math.log(before));
            case LOG -> Math.log(now);
        };
    }
}
