package dfm.eval.backtest;

import dfm.api.InputException;
import dfm.io.text.Csv;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * One row of a file of forecasts that were made elsewhere.
 *
 * @param horizon that of the row, unless it has only a date
 * @param date the period that is forecast, or empty
 * @param actual the outcome as the file has it, or NaN
 * @param quantiles by the standard normal's quantile of the same probability
 */
record OutsideRow(
        Path file,
        int number,
        String estimator,
        String origin,
        OptionalInt horizon,
        String date,
        String series,
        double forecast,
        double actual,
        NavigableMap<Double, Double> quantiles) {
    private static final String COLUMNS = "estimator,origin,horizon,date,series,forecast";

    static List<OutsideRow> read(Path file) {
        List<List<String>> table = Csv.rows(file);
        List<String> header =
                table.get(0).stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
        for (String column : List.of("origin", header.contains("date") ? "date" : "horizon", "series", "forecast")) {
            if (!header.contains(column)) {
                throw new InputException(file + " has no column \"" + column + "\". Give the columns of forecasts.csv: "
                        + COLUMNS + ".");
            }
        }
        Map<String, Double> scores = new LinkedHashMap<>();
        header.stream().filter(name -> name.matches("q-?\\d*\\.?\\d+")).forEach(name -> {
            double probability = Double.parseDouble(name.substring(1));
            if (!(probability > 0 && probability < 1)) {
                throw new InputException(
                        file + ": the column " + name + " is no quantile between 0 and 1. Name it as in q0.1.");
            }
            scores.put(name, Intervals.NORMAL.inverseCumulativeProbability(probability));
        });
        List<OutsideRow> rows = new ArrayList<>();
        for (int k = 1; k < table.size(); k++) {
            List<String> cells = table.get(k);
            try {
                rows.add(parse(
                        file, k + 1, name -> header.contains(name) ? cells.get(header.indexOf(name)) : "", scores));
            } catch (InputException e) {
                throw e.at(file + ", row " + (k + 1));
            }
        }
        if (rows.stream().allMatch(row -> Double.isNaN(row.forecast))) {
            throw new InputException(file + " holds no forecast. Give a row for each origin, horizon and series.");
        }
        return rows;
    }

    private static OutsideRow parse(Path file, int number, UnaryOperator<String> cell, Map<String, Double> scores) {
        NavigableMap<Double, Double> quantiles = new TreeMap<>();
        scores.forEach((name, score) -> quantiles.put(score, number(cell, name)));
        quantiles.values().removeIf(value -> value.isNaN());
        if (!com.google.common.collect.Comparators.isInOrder(
                quantiles.values(), Comparator.comparingDouble(value -> value + 0.0))) {
            throw new InputException("its quantiles cross. Sort them.");
        }
        double horizon = number(cell, "horizon");
        if (Double.isNaN(horizon) ? cell.apply("date").isEmpty() : horizon != (int) horizon) {
            throw new InputException("it needs a whole number as its horizon, or a date.");
        }
        String estimator = cell.apply("estimator");
        return new OutsideRow(
                file,
                number,
                estimator.isEmpty() ? String.valueOf(file.getFileName()) : estimator,
                cell.apply("origin"),
                Double.isNaN(horizon) ? OptionalInt.empty() : OptionalInt.of((int) horizon),
                cell.apply("date"),
                cell.apply("series"),
                number(cell, "forecast"),
                number(cell, "actual"),
                quantiles);
    }

    private static double number(UnaryOperator<String> cells, String column) {
        String cell = cells.apply(column);
        if (cell.matches("(?i)|na|nan|null")) {
            return Double.NaN;
        } else if (!cell.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
                || Double.isInfinite(Double.parseDouble(cell))) {
            throw new InputException("\"" + cell + "\" in the column " + column
                    + " is not a number. Write it as in 1.5, or leave the cell empty.");
        }
        return Double.parseDouble(cell);
    }

    String place() {
        return file + ", row " + number;
    }

    /** Runs straight between the given quantiles, and on beyond the outer two, so that a normal distribution is kept exactly. */
    double quantile(double normalScore) {
        double first = quantiles.firstKey();
        double right =
                Objects.requireNonNullElse(quantiles.higherKey(Math.max(first, normalScore)), quantiles.lastKey());
        Map.Entry<Double, Double> left = Objects.requireNonNull(quantiles.lowerEntry(right));
        double slope = (Objects.requireNonNull(quantiles.get(right)) - left.getValue()) / (right - left.getKey());
        return left.getValue() + slope * (normalScore - left.getKey());
    }
}
