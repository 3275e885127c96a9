package dfm.core.data;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.numerics.Dense;
import dfm.numerics.Quantiles;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The outlier rule: bounds for each series, a number of interquartile ranges from its median.
 *
 * @param lower the least value of each series; no entries if the rule is off
 * @param upper the greatest value of each series
 */
public record Outliers(double[] lower, double[] upper) {
    /** A period is extreme if the series' squared standardized values average more than this. */
    private static final double EXTREME = 20;

    /** One clipped value is an outlier, but this many in a row on one side are a new level. */
    private static final int SHIFT = 2;

    public Outliers {
        if (lower.length != upper.length || IntStream.range(0, lower.length).anyMatch(i -> !(lower[i] <= upper[i]))) {
            throw new InputException(
                    "The saved model is damaged: a bound of its outlier rule is missing or out of order. Fit it again.");
        }
    }

    public static Outliers off() {
        return new Outliers(new double[0], new double[0]);
    }

    /** Sets the bounds from a window. A series whose quartiles coincide is left alone. */
    public static Outliers of(Panel window, double ranges) {
        double[] lower = new double[window.seriesCount()];
        double[] upper = new double[lower.length];
        for (int i = 0; i < lower.length; i++) {
            double[] quartiles = Quantiles.of(window.column(i), 0.25, 0.5, 0.75);
            double reach = ranges * (quartiles[2] - quartiles[0]);
            lower[i] = reach > 0 ? quartiles[1] - reach : -Double.MAX_VALUE;
            upper[i] = reach > 0 ? quartiles[1] + reach : Double.MAX_VALUE;
        }
        return new Outliers(lower, upper);
    }

    public boolean isOff() {
        return lower.length == 0;
    }

    /** Moves each value outside its bounds onto them. The panel has the window's series, in their order. */
    public Panel clip(Panel panel) {
        return isOff() ? panel : panel.withValues((t, i) -> Math.max(lower[i], Math.min(upper[i], panel.get(t, i))));
    }

    /** Says what {@link #clip} changes in a panel. */
    public List<Warning> report(Panel panel) {
        int[] byPeriod = new int[panel.periods()];
        List<String> series = new ArrayList<>();
        for (int i = 0; i < lower.length; i++) {
            boolean touched = false;
            for (int t = 0; t < byPeriod.length; t++) {
                if (panel.get(t, i) < lower[i] || panel.get(t, i) > upper[i]) {
                    byPeriod[t]++;
                    touched = true;
                }
            }
            if (touched) {
                series.add(panel.series().get(i));
            }
        }
        if (series.isEmpty()) {
            return List.of();
        }
        int worst = Vectors.argMin(Vectors.of(byPeriod.length, t -> -byPeriod[t]));
        int total = Arrays.stream(byPeriod).sum();
        String text = "The outlier rule clipped " + total + (total == 1 ? " value" : " values") + " (" + byPeriod[worst]
                + " at " + panel.timeline().label(worst) + "), in";
        return Stream.concat(Stream.of(Warning.about("clipped", text, series)), levelShifts(panel).stream())
                .toList();
    }

    /** Names the series whose last values are all clipped, since their forecasts then start from the wrong level. */
    private Optional<Warning> levelShifts(Panel panel) {
        List<String> shifted = IntStream.range(0, lower.length)
                .filter(i -> {
                    double[] seen = Vectors.observed(panel.column(i));
                    double[] last = Arrays.copyOfRange(seen, Math.max(0, seen.length - SHIFT), seen.length);
                    return last.length == SHIFT
                            && (Arrays.stream(last).allMatch(x -> x > upper[i])
                                    || Arrays.stream(last).allMatch(x -> x < lower[i]));
                })
                .mapToObj(panel.series()::get)
                .toList();
        return shifted.isEmpty()
                ? Optional.empty()
                : Optional.of(Warning.about(
                        "level-shift",
                        "What looks like a level shift was clipped, so forecasts stay near the old level. Use auto, differences or outliers=off for",
                        shifted));
    }

    /** Warns of a period that could take over the factors. {@code z} holds standardized values without gaps. */
    public static List<Warning> extremePeriod(Dense z, Timeline timeline) {
        int n = z.columns();
        double[] sizes = Vectors.of(z.rows(), t -> -Vectors.dot(z.data(), t * n, z.data(), t * n, n) / n);
        int worst = Vectors.argMin(sizes);
        if (!(-sizes[worst] > EXTREME)) {
            return List.of();
        }
        return List.of(new Warning(
                "extreme",
                "The period " + timeline.label(worst) + " is extreme and may take over the factors. "
                        + "The option outliers=10 clips such values."));
    }
}
