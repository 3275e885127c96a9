package dfm.core.data;

import dfm.api.Parameter;
import dfm.api.Parameters;
import java.util.Optional;

/**
 * The settings that every factor estimator has.
 *
 * @param factors the number of factors, or nothing to choose it
 * @param window the number of periods to fit to, or nothing for all
 * @param outliers the clipping distance in interquartile ranges, or nothing
 * @param anchor series names joined by semicolons
 */
public record FactorSettings(
        Optional<Integer> factors, Optional<Integer> window, Optional<Double> outliers, String anchor) {
    public static final Parameter<Optional<Integer>> FACTORS = Parameter.integer(
                    "factors", 1, 1, 1000, "The number of factors. auto takes Bai and Ng's IC_p2, up to 8.")
            .or("auto");
    public static final Parameter<Integer> MAX_FACTORS =
            Parameter.integer("max-factors", 8, 1, 1000, "The most factors that factors=auto weighs.");
    public static final Parameter<Boolean> GENERALIZED =
            Parameter.flag("generalized", false, "Weights each series by the inverse of its noise variance.");
    public static final Parameter<Optional<Integer>> WINDOW = Parameter.integer(
                    "window", 2, 2, Integer.MAX_VALUE, "The number of latest periods to fit to.")
            .or("all");
    public static final Parameter<Optional<Double>> OUTLIERS = Parameter.number(
                    "outliers",
                    10,
                    0.5,
                    Double.POSITIVE_INFINITY,
                    "Clips values this many interquartile ranges from the window's median.")
            .or("off");
    public static final Parameter<String> ANCHOR = Parameter.text(
            "anchor", "", "Series, joined by semicolons, that load positively on factor 1, 2 and so on.");

    /** Reads the four parameters, with the defaults declared here. */
    public static FactorSettings of(Parameters values) {
        return of(values, FACTORS, OUTLIERS);
    }

    /** Does the same for an estimator that declares two of them otherwise. */
    public static FactorSettings of(
            Parameters values, Parameter<Optional<Integer>> factors, Parameter<Optional<Double>> outliers) {
        return new FactorSettings(values.get(factors), values.get(WINDOW), values.get(outliers), values.get(ANCHOR));
    }

    public FactorSettings withFactors(int count) {
        return new FactorSettings(Optional.of(count), window, outliers, anchor);
    }
}
