package dfm.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;

/**
 * What a scenario says of a forecast's shocks (Waggoner and Zha, 1999). Each assumed value fixes one combination of them.
 * Gram-Schmidt turns those into orthonormal directions, along which the shocks are known, and across which they stay as they were.
 *
 * <p>The shocks are laid out as the own ones of the series with assumed values, and then the common ones.
 */
final class ShockConstraints {
    /** A value is implied by the earlier ones if they leave less than this share of its standard deviation. */
    private static final double IMPLIED = 1e-6;

    /** It then contradicts them if it is more standard deviations away than rounding in a file explains. */
    private static final double CONTRADICTION = 1e-3;

    private final Map<Integer, Integer> firstOwnColumn = new HashMap<>();
    private final List<double[]> directions = new ArrayList<>();
    private final List<Double> sizes = new ArrayList<>();
    private final int firstCommon;
    private final int width;

    ShockConstraints(Forecast forecast, NormalScores scores, List<Assumption> assumptions) {
        Map<Integer, Responses> assumed = new LinkedHashMap<>();
        assumptions.forEach(one ->
                assumed.computeIfAbsent(one.series(), i -> forecast.responses(i).orElseThrow()));
        int column = 0;
        for (Map.Entry<Integer, Responses> entry : assumed.entrySet()) {
            firstOwnColumn.put(entry.getKey(), column);
            column += entry.getValue().own().columns();
        }
        firstCommon = column;
        width = column
                + assumed.values().stream()
                        .mapToInt(responses -> responses.common().columns())
                        .max()
                        .orElse(0);
        for (Assumption one : assumptions) {
            Responses responses = Objects.requireNonNull(assumed.get(one.series()));
            add(
                    one,
                    shared(one.series(), responses, responses.unpublished().size() + one.step()),
                    forecast.mean(),
                    scores);
        }
    }

    private void add(Assumption one, double[] row, Panel mean, NormalScores scores) {
        double length = Math.sqrt(Matrix.dot(row, 0, row, 0, row.length));
        double expected = mean.get(one.step(), one.series());
        if (length == 0 && Math.abs(one.value() - expected) <= IMPLIED * Math.abs(expected)) {
            return;
        }
        double score = scores.score(one.step(), one.series(), one.value());
        if (!(length > 0) || !Double.isFinite(score)) {
            throw new InputException("Under this model, " + one.describe(mean) + " cannot be " + one.value() + ": "
                    + (Double.isNaN(expected)
                            ? "it is not forecast there."
                            : length > 0 ? "that is outside its range." : "it is certain to be " + expected + ".")
                    + " Remove or change the value.");
        }
        Arrays.setAll(row, k -> row[k] / length);
        // The second pass removes what rounding left of the first.
        double left = score - project(row) - project(row);
        double rest = Math.sqrt(Matrix.dot(row, 0, row, 0, row.length));
        if (rest > IMPLIED) {
            directions.add(Arrays.stream(row).map(value -> value / rest).toArray());
            sizes.add(left / rest);
        } else if (Math.abs(left) > CONTRADICTION) {
            throw new InputException("The scenario contradicts itself: its other values imply "
                    + scores.value(one.step(), one.series(), score - left) + " for " + one.describe(mean) + ", not "
                    + one.value() + ". Remove one of them.");
        }
    }

    /** Returns one row of a series' responses to the shocks that the layout holds. */
    double[] shared(int series, Responses responses, int row) {
        double[] values =
                new double[Math.max(width, firstCommon + responses.common().columns())];
        System.arraycopy(
                responses.common().row(row),
                0,
                values,
                firstCommon,
                responses.common().columns());
        if (isAssumed(series)) {
            System.arraycopy(
                    responses.own().row(row),
                    0,
                    values,
                    firstOwnColumn.getOrDefault(series, 0),
                    responses.own().columns());
        }
        return values;
    }

    boolean isAssumed(int series) {
        return firstOwnColumn.containsKey(series);
    }

    /** Takes the known directions out of some responses, in place, and returns the shift that they bring. */
    private double project(double[] row) {
        double shift = 0;
        for (int k = 0; k < directions.size(); k++) {
            double along = Matrix.dot(row, 0, directions.get(k), 0, width);
            shift += along * sizes.get(k);
            Matrix.addScaled(row, -along, directions.get(k));
        }
        return shift;
    }

    /** What the scenario does to one cell: it shifts its error, and explains part of its variance. */
    record Effect(double shift, double explained) {}

    Effect effect(int series, Responses responses, int row) {
        double[] values = shared(series, responses, row);
        int from = isAssumed(series) ? 0 : firstCommon;
        double shift = 0;
        double explained = 0;
        for (int k = 0; k < directions.size(); k++) {
            double along = Matrix.dot(values, from, directions.get(k), from, width - from);
            shift += along * sizes.get(k);
            explained += along * along;
        }
        return new Effect(shift, explained);
    }

    /** Returns a series' responses given the scenario. The own shocks of assumed series have become common ones. */
    Responses given(int series, Responses responses, IntToDoubleFunction widening) {
        int first = responses.unpublished().size();
        double[][] rows = new double[responses.own().rows()][];
        List<Double> unpublished = new ArrayList<>();
        for (int row = 0; row < rows.length; row++) {
            rows[row] = shared(series, responses, row);
            double shift = project(rows[row]);
            if (row < first) {
                unpublished.add(responses.unpublished().get(row) + shift);
            }
        }
        IntToDoubleFunction factor = row -> row < first ? 1 : widening.applyAsDouble(row - first);
        return new Responses(
                Matrix.of(rows.length, rows[0].length, (row, k) -> factor.applyAsDouble(row) * rows[row][k]),
                Matrix.of(
                        rows.length,
                        isAssumed(series) ? 0 : responses.own().columns(),
                        (row, k) -> factor.applyAsDouble(row) * responses.own().get(row, k)),
                unpublished);
    }

    /** Returns the squared length of the smallest shocks that bring the scenario about. */
    double distance() {
        return sizes.stream().mapToDouble(size -> size * size).sum();
    }

    int count() {
        return directions.size();
    }
}
