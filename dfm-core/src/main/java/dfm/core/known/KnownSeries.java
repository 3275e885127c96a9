package dfm.core.known;

import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Responses;
import dfm.api.Timeline;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The series of a panel that are known in advance, and the checks of what is given of them. */
public record KnownSeries(List<String> names) {
    /** One lag lets an effect come with a delay, or from a change. */
    public static final Parameter<Integer> LAGS = Parameter.integer(
            "known-lags", 1, 0, 1000, "The lags of the series known in advance that are regressors too.");

    public KnownSeries {
        names = names.stream().distinct().toList();
    }

    /**
     * Returns the other series of a panel.
     *
     * @throws InputException if a known series is absent, or no other is left
     */
    public List<String> targets(Panel history) {
        names.forEach(history::indexOf);
        List<String> targets =
                history.series().stream().filter(name -> !names.contains(name)).toList();
        if (targets.isEmpty()) {
            throw new InputException(
                    "Every series is known in advance, so none is left to forecast. Name fewer as known.");
        }
        return targets;
    }

    /**
     * Returns the known series of the rows after a span.
     *
     * @throws InputException if a series is absent or has a gap, or the rows do not follow the span
     */
    public Panel require(Panel future, Timeline span) {
        Panel given = future.select(names);
        Forecast.requireHorizon(given.periods());
        String last = span.label(span.size() - 1);
        // Holidays and clock changes can move the next label of weeks, times and trading days.
        boolean exact = span.cadence().months() > 0 || span.frequency() == Frequency.DAILY;
        boolean follows = exact
                ? given.timeline().label(0).equals(span.next(1).label(0))
                : span.frequency() == Frequency.NUMBERED || given.timeline().rowsThrough(last) == 0;
        if (!follows) {
            throw new InputException("The future of the known series starts at "
                    + given.timeline().label(0) + ", and must start right after " + last + ".");
        }
        for (int i = 0; i < names.size(); i++) {
            for (int row = 0; row < given.periods(); row++) {
                if (Double.isNaN(given.get(row, i))) {
                    throw new InputException("Series \"" + names.get(i) + "\" is known in advance, but has no value at "
                            + given.timeline().label(row) + ". Give one, or shorten the horizon.");
                }
            }
        }
        return given;
    }

    /** Widens a forecast of the other series to all, with the given values and no error for the known ones. */
    public Forecast complete(Forecast ofTargets, Panel future, List<String> all) {
        Map<String, Integer> positions = new HashMap<>();
        ofTargets.mean().series().forEach(name -> positions.put(name, positions.size()));
        int[] target =
                all.stream().mapToInt(name -> positions.getOrDefault(name, -1)).toArray();
        Timeline dates = future.timeline().frequency() == Frequency.NUMBERED
                ? ofTargets.mean().timeline()
                : future.timeline();
        UnaryOperator<Panel> widened = values -> Panel.of(
                dates, all, (step, i) -> target[i] < 0 ? future.get(step, all.get(i)) : values.get(step, target[i]));
        Panel variance = ofTargets.variance().orElseThrow();
        Matrix none = Matrix.of(future.periods(), 0, (step, k) -> 0);
        Forecast forecast = Forecast.of(widened.apply(ofTargets.mean()))
                .withVariance((step, i) -> target[i] < 0 ? 0 : variance.get(step, target[i]))
                .withResponses(i -> target[i] < 0
                        ? new Responses(none, none, List.of())
                        : ofTargets.responses(target[i]).orElseThrow())
                .withWarnings(ofTargets.warnings());
        return ofTargets.isGaussian()
                ? forecast
                : forecast.withQuantiles(probability -> widened.apply(ofTargets.quantile(probability)));
    }
}
