package dfm.core.forecast;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Warning;
import dfm.api.support.SeriesRange;
import dfm.core.store.IfAbsent;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a model that does not keep its rows needs of them for {@link Forecast#checkedAgainst}.
 *
 * @param ranges one for each series; none in a model of release 1.0.0
 */
public record HistoryOutline(@IfAbsent List<SeriesRange> ranges) {
    public static HistoryOutline of(Panel history) {
        return new HistoryOutline(IntStream.range(0, history.seriesCount())
                .mapToObj(i -> SeriesRange.of(history.column(i), history.stride(i)))
                .toList());
    }

    /** Takes the trends and strides of the last rows, and each series' least and greatest value in the whole history. */
    public static HistoryOutline of(Panel lastRows, double[] low, double[] high) {
        List<SeriesRange> recent = of(lastRows).ranges;
        return new HistoryOutline(IntStream.range(0, recent.size())
                .mapToObj(i -> new SeriesRange(
                        low[i], high[i], recent.get(i).pace(), recent.get(i).stride()))
                .toList());
    }

    /** Returns a forecast with the strides, and a warning if it is absurd. */
    public Forecast check(Forecast forecast) {
        if (ranges.isEmpty()) {
            return forecast;
        }
        List<String> absurd = IntStream.range(0, ranges.size())
                .filter(i -> ranges.get(i).excludes(forecast.mean().column(i)))
                .mapToObj(forecast.mean().series()::get)
                .toList();
        return forecast.withStrides(i -> ranges.get(i).stride())
                .withWarnings(
                        absurd.isEmpty()
                                ? List.of()
                                : List.of(Warning.about(SeriesRange.KIND, SeriesRange.COMPLAINT, absurd)));
    }
}
