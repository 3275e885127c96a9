package dfm.api;

import dfm.api.support.SeriesRange;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The check, for any estimator, of forecasts against their series' history. */
final class Plausibility {
    private Plausibility() {}

    /**
     * Names the series whose forecasts are absurd, if there are any.
     *
     * @param inLogs the series that are also judged by their logarithms, so that a collapse to nearly zero counts
     */
    static List<Warning> of(Panel forecasts, Panel history, IntPredicate inLogs) {
        List<String> absurd = IntStream.range(0, forecasts.seriesCount())
                .filter(i -> isAbsurd(forecasts.column(i), history, i)
                        || (inLogs.test(i)
                                && SeriesRange.of(logs(history.column(i)), history.stride(i))
                                        .excludes(logs(forecasts.column(i)))))
                .mapToObj(forecasts.series()::get)
                .toList();
        return absurd.isEmpty() ? List.of() : List.of(Warning.about(SeriesRange.KIND, SeriesRange.COMPLAINT, absurd));
    }

    /** The last few values usually clear a series, so the whole history is read only if they do not. */
    private static boolean isAbsurd(double[] forecasts, Panel history, int series) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double value : forecasts) {
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int row = history.periods() - 1; row >= 0; row--) {
            double value = history.get(row, series);
            low = value < low ? value : low;
            high = value > high ? value : high;
            double margin = SeriesRange.MARGIN * (high - low);
            if (low - margin <= least && most <= high + margin) {
                return false;
            }
        }
        return SeriesRange.of(history.column(series), history.stride(series)).excludes(forecasts);
    }

    private static double[] logs(double[] values) {
        return Arrays.stream(values).map(Math::log).toArray();
    }
}
