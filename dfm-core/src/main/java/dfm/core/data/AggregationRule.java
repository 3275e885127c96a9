package dfm.core.data;

/**
 * How the value of a longer period arises from those of its rows. The constants are those of {@code dfm.pca.Aggregation},
 * which users see and which describes them.
 */
public enum AggregationRule {
    STOCK,
    FLOW,
    STOCK_CHANGE,
    FLOW_CHANGE;

    /** Returns the rule that a user's constant stands for. */
    public static AggregationRule of(Enum<?> aggregation) {
        return valueOf(aggregation.name());
    }
}
