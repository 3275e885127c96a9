package dfm.core.data;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.numerics.Vectors;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The rules by which the series of a lower frequency arise from unobserved values in every row. */
public final class Aggregations {
    public static final Parameter<AggregationRule> QUARTERLY = Parameter.choice(
            "quarterly", AggregationRule.FLOW_CHANGE, "How quarterly series arise from monthly values.");
    public static final Parameter<String> BY_SERIES =
            Parameter.text("aggregation", "", "The same for single series, as in GDP:flow-change;RATE:stock.");

    private final AggregationRule usual;
    private final Map<String, AggregationRule> named = new LinkedHashMap<>();

    private Aggregations(AggregationRule usual) {
        this.usual = usual;
    }

    /**
     * Reads both parameters.
     *
     * @throws InputException if an entry is malformed
     */
    public static Aggregations of(Parameters settings) {
        Aggregations rules = new Aggregations(settings.get(QUARTERLY));
        for (String entry : settings.get(BY_SERIES).split(";", -1)) {
            int colon = entry.lastIndexOf(':');
            if (colon > 0) {
                rules.named.put(
                        entry.substring(0, colon).strip(),
                        QUARTERLY.parse(entry.substring(colon + 1).strip()));
            } else if (!entry.isBlank()) {
                throw new InputException("aggregation: write \"" + entry + "\" as SERIES:RULE, where the rule is "
                        + QUARTERLY.range() + ".");
            }
        }
        return rules;
    }

    /** Writes the value of {@link #BY_SERIES}. */
    public static String write(Map<String, ? extends Enum<?>> bySeries) {
        return bySeries.entrySet().stream()
                .map(entry -> entry.getKey() + ":" + QUARTERLY.format(AggregationRule.of(entry.getValue())))
                .sorted()
                .collect(Collectors.joining(";"));
    }

    /** Returns the weights of lags 0, 1 and so on, for periods of {@code stride} rows. */
    public static double[] weights(AggregationRule rule, int stride) {
        return switch (rule) {
            case STOCK -> new double[] {1};
            case FLOW -> Vectors.of(stride, lag -> 1.0 / stride);
            case STOCK_CHANGE -> Vectors.of(stride, lag -> 1);
            case FLOW_CHANGE -> Vectors.of(2 * stride - 1, lag -> (stride - Math.abs(lag + 1.0 - stride)) / stride);
        };
    }

    /** Refuses a rule for a series that is absent, or that has the panel's own frequency. */
    public void requireLowerFrequency(FactorWindow window) {
        Panel data = window.data();
        for (String name : named.keySet()) {
            if (window.scaling().positionOf(name) >= 0 && data.stride(data.indexOf(name)) == 1) {
                throw new InputException(
                        "aggregation: series \"" + name + "\" is not of a lower frequency than the panel, which is "
                                + data.timeline().frequency()
                                + ". It needs three or more values, each in the same month of its period.");
            }
        }
    }

    public AggregationRule ruleOf(String series) {
        return named.getOrDefault(series, usual);
    }
}
