package dfm.core.data;

import dfm.api.InputException;
import java.util.Map;

/** The check of a shock to named series. */
public final class SeriesShock {
    private SeriesShock() {}

    /**
     * Returns the size of the shock to each kept series.
     *
     * @param most the most periods ago that it may have come
     * @throws InputException if a name is unknown, a size is not finite, or {@code ago} is out of range
     */
    public static double[] sizes(Map<String, Double> shock, Scaling scaling, int ago, int most) {
        if (ago < 0 || ago > most) {
            throw new InputException(
                    "In this model a shock can have come 0 to " + most + " periods ago, not " + ago + ".");
        }
        double[] sizes = new double[scaling.kept().length];
        shock.forEach((name, size) -> {
            int position = scaling.positionOf(name);
            requireFinite(name, size);
            if (position >= 0) {
                sizes[position] = size;
            }
        });
        return sizes;
    }

    public static double requireFinite(String name, double size) {
        if (!Double.isFinite(size)) {
            throw new InputException("The shock to \"" + name + "\" must be a finite number.");
        }
        return size;
    }
}
