package dfm.kalman.bridge;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Warning;
import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.core.data.Scaling;
import dfm.core.store.StateCodec;
import dfm.numerics.Vectors;
import java.lang.invoke.MethodHandles;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The parameters of the bridge estimator: the indicators' dynamics, and an equation for each slower series. */
public final class Bridges {
    /** The lags, and a few rows to fit them to. */
    public static final int FEWEST_ROWS = IndicatorDynamics.LAGS + 4;

    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    /** The details name this many indicators of each target. */
    private static final int NAMED = 5;

    /** The stored format. */
    private record Saved(IndicatorDynamics dynamics, List<BridgeEquation> equations, List<Warning> warnings) {}

    private final Saved fit;

    private Bridges(Saved fit) {
        this.fit = fit;
    }

    /** Fits equations with at most a number of sums. */
    public static Bridges fit(Panel window, int sums) {
        Map<Boolean, List<String>> slower = window.series().stream()
                .collect(Collectors.partitioningBy(name -> window.stride(window.indexOf(name)) > 1));
        IndicatorDynamics dynamics = IndicatorDynamics.fit(window.select(slower.getOrDefault(false, List.of())));
        BridgeDesign design = new BridgeDesign(new CarriedIndicators(dynamics, window, 0));
        return new Bridges(new Saved(
                dynamics,
                slower.getOrDefault(true, List.of()).stream()
                        .map(name -> design.fit(name, window.column(name), window.stride(window.indexOf(name)), sums))
                        .toList(),
                Scaling.of(window).warnings()));
    }

    public static Bridges restore(ModelState state) {
        return new Bridges(CODEC.read(state, Saved.class));
    }

    public ModelState state() {
        return CODEC.write(fit);
    }

    /** Conditions on data, for its rows and some steps after them. */
    public BridgedValues given(Panel data, int steps) {
        int longest =
                fit.equations.stream().mapToInt(BridgeEquation::stride).max().orElse(1);
        return new BridgedValues(data, new CarriedIndicators(fit.dynamics, data, steps + longest - 1), fit.equations);
    }

    public List<Warning> warnings() {
        return fit.warnings;
    }

    private BridgeEquation equation(String target) {
        return fit.equations.stream()
                .filter(equation -> equation.target().equals(target))
                .findFirst()
                .orElseThrow();
    }

    /** Returns the aggregation under which a target fits its indicators best. */
    public AggregationRule rule(String target) {
        return equation(target).rule();
    }

    /** Returns a target's indicators, the most correlated first, each with its weights at lags 0, 1 and so on in the data's units. */
    public Map<String, double[]> weights(String target) {
        Scaling scaling = fit.dynamics.scaling();
        int[] kept = scaling.kept();
        Map<String, double[]> weights = new LinkedHashMap<>();
        equation(target)
                .filter()
                .forEach((i, lags) ->
                        weights.put(scaling.series().get(kept[i]), Vectors.scaled(lags, 1 / scaling.scale()[kept[i]])));
        return weights;
    }

    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        details.put("indicators", Integer.toString(fit.dynamics.size()));
        for (BridgeEquation equation : fit.equations) {
            details.put(
                    "bridge to " + equation.target(),
                    equation.terms().isEmpty()
                            ? "no indicator is related to it"
                            : Aggregations.QUARTERLY.format(equation.rule()) + ", led by "
                                    + weights(equation.target()).keySet().stream()
                                            .limit(NAMED)
                                            .collect(Collectors.joining(", ")));
        }
        return Collections.unmodifiableMap(details);
    }
}
