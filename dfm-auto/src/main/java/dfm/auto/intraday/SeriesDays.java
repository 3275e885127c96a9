package dfm.auto.intraday;

import dfm.core.data.Asinh;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One series' forecasts of the days ahead, with quantiles from its own errors. */
final class SeriesDays {
    /** Beyond this many weeks nothing is left but the weekly pattern, and the last week's forecasts repeat. */
    private static final int MOST_WEEKS = 3;

    /** The recent errors are those of about a week. */
    private static final double RECENT_DAYS = 7;

    /** Their size is noisy, so it counts with this power on the first day, and with less on each later one. */
    private static final double PERSISTENCE = 0.6;

    private static final double FADE = -0.3;

    /** The errors of a day move together, so their skew is noisy. Mixing in this share of their mirror image keeps half of it. */
    private static final double MIRRORED = 0.25;

    /** This share of each error is taken as its own, since few origins would tie many steps together exactly. */
    private static final double UNRELATED = 0.1;

    /**
     * One day ahead.
     *
     * @param scales the errors' size at each time of day
     * @param sorted the errors over their usual sizes, in ascending order
     */
    private record Day(int lead, DayForecast forecast, double[] scales, double[] sorted, double meanSquare) {}

    private final Asinh transform;
    private final List<Day> days = new ArrayList<>();
    private final int[] slots;
    private final int times;

    /**
     * Forecasts some slots after the origin, which count from 0.
     *
     * @param blocks the series under the transform
     */
    SeriesDays(DayBlocks blocks, Asinh transform, int[] slots) {
        this.transform = transform;
        this.slots = slots;
        this.times = blocks.values().columns();
        int leads = Arrays.stream(slots).max().orElseThrow() / times + 1;
        double recent = 1;
        for (int lead = 1; lead <= leads; lead++) {
            if (lead > MOST_WEEKS * blocks.week()) {
                days.add(days.get(lead - 1 - blocks.week()));
                continue;
            }
            DayForecast forecast = DayForecast.of(blocks, lead);
            recent = lead == 1 ? forecast.recentSize(RECENT_DAYS) : recent;
            double[] usual = forecast.usualErrors();
            double[] sorted = Vectors.sorted(forecast.errors()
                    .scaledColumns(Vectors.of(times, time -> usual[time] > 0 ? 1 / usual[time] : 0))
                    .data());
            double[] scales = Vectors.scaled(usual, Math.pow(recent, PERSISTENCE * Math.pow(lead, FADE)));
            days.add(new Day(lead, forecast, scales, sorted, Vectors.dot(sorted, sorted) / sorted.length));
        }
    }

    private Day day(int step) {
        return days.get(slots[step] / times);
    }

    private double stabilized(int step) {
        return day(step).forecast.means()[slots[step] % times];
    }

    private double scale(int step) {
        return day(step).scales[slots[step] % times];
    }

    double quantile(int step, double probability) {
        double own = Vectors.quantile(day(step).sorted, probability);
        double mirrored = -Vectors.quantile(day(step).sorted, 1 - probability);
        return transform.invert(stabilized(step) + scale(step) * (own + MIRRORED * (mirrored - own)));
    }

    SeriesForecast forecast(int series) {
        double[] variances = Vectors.of(slots.length, step -> scale(step) * scale(step) * day(step).meanSquare);
        return new SeriesForecast(
                        Vectors.of(slots.length, this::stabilized), variances, () -> errors(variances, series))
                .inverted(transform);
    }

    /** Each of the last origins is a shock, counted back from the forecast's own. */
    private ErrorResponses errors(double[] variances, int series) {
        Dense byOrigin = Dense.of(slots.length, DayForecast.ERROR_DAYS, (step, back) -> {
            Dense errors = day(step).forecast.errors();
            int row = errors.rows() - 1 - back + day(step).lead - 1;
            return row >= 0 && row < errors.rows() ? errors.get(row, slots[step] % times) : 0;
        });
        return ErrorResponses.ofSample(byOrigin, series)
                .withVariances(Vectors.scaled(variances, 1 - UNRELATED))
                .plus(SeriesForecast.noise(Vectors.scaled(variances, UNRELATED))
                        .errors()
                        .get());
    }
}
