package dfm.eval;

import dfm.api.Panel;
import dfm.eval.Table.Cell;
import dfm.eval.report.Chart;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The sentence that opens a page of forecasts: the move that is largest against the width of its interval. */
record ForecastFinding(Panel mean, Optional<Bounds> band) {
    /** An interval of every series. */
    record Bounds(double coverage, Panel lower, Panel upper) {}

    /** An interval below this share of the move is rounding: the value was assumed. */
    private static final double ASSUMED = 1e-4;

    private record Move(String series, int row, double from) {}

    /** Compares each series' last forecast with its last value, which may be NaN. */
    String ofChange(List<String> series, ToDoubleFunction<String> lastValue) {
        return largest(series.stream().flatMap(name -> rows(name).max().stream()
                        .mapToObj(row -> new Move(name, row, lastValue.applyAsDouble(name)))))
                .map(move -> Double.isNaN(move.from)
                        ? " " + move.series + " is expected " + value(move) + "."
                        : " " + (series.size() > 1 ? "The clearest change is in " + move.series + ", which" : "It")
                                + " is expected " + value(move) + ", after a last value of " + shown(move.from) + ".")
                .orElse("");
    }

    /** Compares the series of which nothing is assumed with their forecasts without the scenario, at every step. */
    String ofScenario(List<String> series, Panel unconditional) {
        return largest(series.stream()
                        .map(name -> rows(name)
                                .mapToObj(row -> new Move(name, row, unconditional.get(row, name)))
                                .toList())
                        .filter(moves -> moves.stream().allMatch(move -> size(move) < 1 / ASSUMED))
                        .flatMap(List::stream))
                .map(move -> size(move) < ASSUMED
                        ? " It moves none of the other series shown."
                        : " It moves " + move.series + " most, which is expected " + value(move) + ", against "
                                + shown(move.from) + " without it.")
                .orElse("");
    }

    private IntStream rows(String name) {
        return IntStream.range(0, mean.periods()).filter(row -> !Double.isNaN(mean.get(row, name)));
    }

    private Optional<Move> largest(Stream<Move> moves) {
        return moves.max(Comparator.comparingDouble(this::size));
    }

    private double size(Move move) {
        double width = band.map(
                        found -> found.upper.get(move.row, move.series) - found.lower.get(move.row, move.series))
                .orElse(Math.abs(move.from));
        double size = Math.abs(mean.get(move.row, move.series) - move.from) / width;
        return Double.isNaN(size) ? 0 : size;
    }

    private String value(Move move) {
        return "at " + shown(mean.get(move.row, move.series)) + " in "
                + mean.timeline().label(move.row)
                + band.map(found -> " (" + Chart.interval(found.coverage) + " "
                                + shown(found.lower.get(move.row, move.series)) + " to "
                                + shown(found.upper.get(move.row, move.series)) + ")")
                        .orElse("");
    }

    private static String shown(double value) {
        return Cell.of(value).text();
    }
}
