package dfm.api;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The distributions of a forecast's single cells, where the model brings quantiles of its own. */
final class Marginals {
    /** A variance is the mean square over this many equally likely quantiles. */
    private static final int GRID = 200;

    /** The probabilities at which quantiles are compared with the Gaussian ones. */
    private static final double[] PROBES = {0.05, 0.5, 0.95};

    /** A quantile counts as Gaussian within this share of a standard deviation, which no user would see. */
    private static final double SAME = 1e-3;

    private final Forecast forecast;

    Marginals(Forecast forecast) {
        this.forecast = forecast.hasQuantiles() && forecast.variance().isEmpty() ? measured(forecast) : forecast;
    }

    private static Forecast measured(Forecast forecast) {
        Panel mean = forecast.mean();
        double[][] squares = new double[forecast.horizon()][mean.seriesCount()];
        for (int k = 0; k < GRID; k++) {
            Panel quantile = forecast.quantile((k + 0.5) / GRID);
            for (int row = 0; row < squares.length; row++) {
                for (int i = 0; i < squares[row].length; i++) {
                    squares[row][i] += Math.pow(quantile.get(row, i) - mean.get(row, i), 2) / GRID;
                }
            }
        }
        return forecast.withVariance((row, i) -> Transforms.finite(squares[row][i]));
    }

    /** Returns the forecast with the variances of its quantiles, if it had only those. */
    Forecast withVariance() {
        return forecast;
    }

    /** Returns a quantile in standard deviations from the point forecast. A cell without spread has the normal one. */
    Matrix.Cells standardized(double probability) {
        double normal = Gaussian.quantile(probability);
        if (forecast.isGaussian()) {
            return (row, i) -> normal;
        }
        Panel quantile = forecast.quantile(probability);
        Panel variance = forecast.variance().orElseThrow();
        return (row, i) -> variance.get(row, i) > 0
                ? (quantile.get(row, i) - forecast.mean().get(row, i)) / Math.sqrt(variance.get(row, i))
                : normal;
    }

    /** Names those of some series whose quantiles are not Gaussian, if there are any. */
    List<Warning> warning(IntPredicate concerned, String text) {
        if (forecast.isGaussian() || !forecast.hasQuantiles()) {
            return List.of();
        }
        BitSet shaped = new BitSet();
        for (double probability : PROBES) {
            Matrix.Cells own = standardized(probability);
            double normal = Gaussian.quantile(probability);
            IntStream.range(0, forecast.mean().seriesCount())
                    .filter(concerned)
                    .filter(i -> IntStream.range(0, forecast.horizon())
                            .anyMatch(row -> Math.abs(own.at(row, i) - normal) > SAME))
                    .forEach(shaped::set);
        }
        return shaped.isEmpty()
                ? List.of()
                : List.of(Warning.about(
                        "quantiles",
                        text,
                        shaped.stream().mapToObj(forecast.mean().series()::get).toList()));
    }
}
