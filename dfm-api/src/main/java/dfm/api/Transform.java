package dfm.api;

import java.util.Arrays;
import java.util.Locale;

/** The seven transforms of FRED-MD and FRED-QD (McCracken and Ng). Nothing is multiplied by 100. */
public enum Transform {
    /** Code 1: the series as it is. */
    NONE(1, 0),
    /** Code 2: the first difference. */
    DIFF(2, 1),
    /** Code 3: the second difference. */
    DIFF2(3, 2),
    /** Code 4: the natural logarithm. */
    LOG(4, 0),
    /** Code 5: the first difference of the logarithm. */
    LOGDIFF(5, 1),
    /** Code 6: the second difference of the logarithm. */
    LOGDIFF2(6, 2),
    /** Code 7: the first difference of the growth rate x[t] / x[t-1] - 1. */
    GROWTHDIFF(7, 2);

    private final int code;
    private final int order;

    Transform(int code, int order) {
        this.code = code;
        this.order = order;
    }

    /** Returns the transform of a FRED code from 1 to 7. */
    public static Transform ofCode(int code) {
        return Arrays.stream(values())
                .filter(transform -> transform.code == code)
                .findFirst()
                .orElseThrow(() -> new InputException(code + " is not a FRED transform code. The codes are 1 to 7."));
    }

    /** Returns the FRED code. */
    public int code() {
        return code;
    }

    /** Returns the number of earlier periods that one transformed value needs. */
    public int order() {
        return order;
    }

    boolean takesLogarithm() {
        return this == LOG || this == LOGDIFF || this == LOGDIFF2;
    }

    /** Transforms a level, given the two before it. Those that the order does not need may be NaN. */
    double apply(double now, double before, double earlier) {
        return switch (this) {
            case NONE -> now;
            case DIFF -> now - before;
            case DIFF2 -> (now - before) - (before - earlier);
            // StrictMath gives the same bits on every machine, which the checksums of stored runs need.
            case LOG -> StrictMath.log(now);
            case LOGDIFF -> StrictMath.log(now) - StrictMath.log(before);
            case LOGDIFF2 ->
                (StrictMath.log(now) - StrictMath.log(before)) - (StrictMath.log(before) - StrictMath.log(earlier));
            case GROWTHDIFF -> now / before - before / earlier;
        };
    }

    /** Returns the level that has a transformed value, given the two levels before it. */
    double invert(double value, double before, double earlier) {
        return switch (this) {
            case NONE -> value;
            case DIFF -> before + value;
            case DIFF2 -> before + (before - earlier) + value;
            case LOG -> Math.exp(value);
            case LOGDIFF -> before * Math.exp(value);
            case LOGDIFF2 -> before * (before / earlier) * Math.exp(value);
            case GROWTHDIFF -> before * (before / earlier + value);
        };
    }

    /** Returns the name as the command line writes it, such as {@code logdiff}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
