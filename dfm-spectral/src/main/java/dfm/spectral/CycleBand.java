package dfm.spectral;

import dfm.api.InputException;
import java.math.BigDecimal;

/**
 * A band of frequencies, given by the lengths of its cycles in periods of the data.
 *
 * @param name what tables call it
 * @param shortest the shortest cycle, which is 2 at least
 * @param longest the longest cycle, or infinity for a band that reaches frequency zero
 */
public record CycleBand(String name, double shortest, double longest) {
    /** Checks that the cycles are in order, and that data can show them. */
    public CycleBand {
        if (!(shortest >= 2)) {
            throw new InputException("The band \"" + name + "\" starts at cycles of " + number(shortest)
                    + " periods, and the shortest that data can show has 2.");
        }
        if (!(longest > shortest)) {
            throw new InputException("The band \"" + name + "\" must end at a longer cycle than its first, which has "
                    + number(shortest) + " periods.");
        }
    }

    /** Returns the cycles in words, as in {@code 18 to 96 periods}. */
    public String cycles() {
        return number(shortest)
                + (Double.isInfinite(longest) ? " periods or more" : " to " + number(longest) + " periods");
    }

    private static String number(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }
}
