package dfm.auto.intraday;

import dfm.api.Cycle;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.RegressionForecaster;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.core.data.Asinh;
import dfm.core.data.OwnPeriods;
import dfm.core.data.SeasonGrid;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.SeriesForecast;
import dfm.core.store.StateCodec;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The member of {@code auto} for rows within the day. It is a periodic autoregression in its stacked form: each day is one
 * row, and each day ahead has a regression of its own. Series that it does not model get no forecast, and so fall to the
 * other members.
 */
public final class DayAheadModel implements Storable, RegressionForecaster {
    public static final String NAME = "day-ahead";

    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    /** Beside the weeks that the regressors use up, the furthest lead must leave three weeks to regress on. */
    private static final int FEWEST_WEEKS = DayBlocks.WEEKS + 6;

    /** With more rows in a day, the regressions on whole days take too long. It is 10-minute data. */
    private static final int MOST_TIMES = 144;

    /** A gap takes the value of a week before. With more of them than this share, that would flatter the errors. */
    private static final double MOST_GAPS = 0.1;

    /** Scales are those of the last year. */
    private static final int SCALE_DAYS = 364;

    /**
     * What is stored. The regressions are run when a forecast asks for them.
     *
     * @param seasonal the series that have a daily pattern
     */
    private record Fit(Panel rows, List<String> seasonal, List<String> known) {}

    private final Fit fit;

    private DayAheadModel(Fit fit) {
        this.fit = fit;
    }

    /** Tells whether a window has rows within the day, and enough weeks of them. */
    public static boolean suits(Timeline calendar) {
        List<Cycle> cycles = calendar.cycles();
        return calendar.cadence().hasTimes()
                && cycles.size() >= 2
                && cycles.get(0).period() <= MOST_TIMES
                && cycles.get(1).period() % cycles.get(0).period() == 0
                && calendar.size() >= FEWEST_WEEKS * cycles.get(1).period();
    }

    /** Returns the estimator for the given series. */
    public static Storable.Restorer estimator(List<String> seasonal, List<String> known) {
        return new Storable.Restorer() {
            @Override
            public DayAheadModel fit(Panel window) {
                List<Cycle> cycles = window.timeline().cycles();
                int rows = DayForecast.LONGEST_WINDOW * cycles.get(0).period()
                        + (DayBlocks.WEEKS + 1) * cycles.get(1).period();
                return new DayAheadModel(new Fit(window.last(rows), seasonal, known));
            }

            @Override
            public DayAheadModel restore(ModelState state) {
                return new DayAheadModel(CODEC.read(state, Fit.class));
            }
        };
    }

    @Override
    public List<String> known() {
        return fit.known;
    }

    @Override
    public Forecast forecast(int horizon) {
        return forecast(Panel.of(span().next(Forecast.requireHorizon(horizon)), List.of(), (step, k) -> 0));
    }

    @Override
    public Forecast forecast(Panel future) {
        if (!suits(span())) {
            throw new InputException("It needs " + FEWEST_WEEKS + " weeks of rows within the day.");
        }
        int horizon = future.periods();
        int times = span().cycles().get(0).period();
        int week = span().cycles().get(1).period();
        SeasonGrid grid = SeasonGrid.of(span(), week, horizon);
        int[] slots = IntStream.range(0, horizon)
                .map(step -> Math.max(0, grid.slot(span().size() + step) - grid.size()))
                .toArray();
        List<Dense> known = fit.known.stream()
                .map(name -> knownDays(grid, name, future.column(name), slots, times, week))
                .toList();
        Set<String> seasonal = Set.copyOf(fit.seasonal);
        List<Optional<SeriesDays>> days = fit.rows.series().stream()
                .map(name -> seasonal.contains(name)
                        ? forecast(grid.spread(fit.rows.column(name)), known, slots, times, week)
                        : Optional.<SeriesDays>empty())
                .toList();
        double[] nothing = Vectors.of(horizon, step -> Double.NaN);
        Forecast forecast = JointForecast.of(future.timeline(), fit.rows.series(), i -> days.get(i)
                .map(own -> own.forecast(days.size()))
                .orElseGet(() -> SeriesForecast.noise(nothing).affine(nothing, nothing)));
        return forecast.withQuantiles(probability -> forecast.mean()
                .withValues((step, i) ->
                        days.get(i).isPresent() ? days.get(i).get().quantile(step, probability) : Double.NaN));
    }

    /** A series needs its last value, and few gaps since its first. */
    private static Optional<SeriesDays> forecast(
            double[] slotted, List<Dense> known, int[] slots, int times, int week) {
        double[] own = OwnPeriods.of(slotted, 1).values();
        if (own.length < FEWEST_WEEKS * week
                || Double.isNaN(own[own.length - 1])
                || Vectors.observed(own).length < (1 - MOST_GAPS) * own.length) {
            return Optional.empty();
        }
        Asinh transform = Asinh.of(Arrays.copyOfRange(own, Math.max(0, own.length - SCALE_DAYS * times), own.length));
        double[] filled = filled(Arrays.stream(own).map(transform::apply).toArray(), week);
        Dense days = Dense.wrap(own.length / times, times, Arrays.copyOfRange(filled, own.length % times, own.length));
        int late = slotted.length / times - days.rows();
        List<Dense> aligned = known.stream()
                .map(series -> series.rowRange(late, series.rows()))
                .toList();
        return Optional.of(new SeriesDays(DayBlocks.of(days, aligned, week / times), transform, slots));
    }

    /** Returns a known series' days, past and future, on the scale that the transform gives the others. */
    private Dense knownDays(SeasonGrid grid, String name, double[] future, int[] slots, int times, int week) {
        double[] past = grid.spread(fit.rows.column(name));
        double[] recent =
                Vectors.observed(Arrays.copyOfRange(past, Math.max(0, past.length - SCALE_DAYS * times), past.length));
        double mean = Vectors.mean(recent);
        double spread = 2 * Math.sqrt(Vectors.variance(recent));
        int ahead = (Arrays.stream(slots).max().orElseThrow() / times + 1) * times;
        double[] all = Vectors.of(past.length + ahead, t -> t < past.length ? past[t] : Double.NaN);
        IntStream.range(0, slots.length).forEach(step -> all[past.length + slots[step]] = future[step]);
        double[] filled = filled(Vectors.of(all.length, t -> spread > 0 ? (all[t] - mean) / spread : 0), week);
        return Dense.wrap(all.length / times, times, Arrays.copyOfRange(filled, all.length % times, all.length));
    }

    /** Fills each gap in place with the value of a week before, or with the centre. */
    private static double[] filled(double[] values, int week) {
        Arrays.setAll(values, t -> !Double.isNaN(values[t]) ? values[t] : t >= week ? values[t - week] : 0);
        return values;
    }

    @Override
    public Spec spec() {
        return Spec.parse(NAME);
    }

    @Override
    public Timeline span() {
        return fit.rows.timeline();
    }

    @Override
    public ModelState state() {
        return CODEC.write(fit);
    }

    @Override
    public DayAheadModel applyTo(Panel history) {
        Panel rows = history.select(fit.rows.series()).withSeasonsOf(span()).last(fit.rows.periods());
        return new DayAheadModel(new Fit(rows, fit.seasonal, fit.known));
    }
}
