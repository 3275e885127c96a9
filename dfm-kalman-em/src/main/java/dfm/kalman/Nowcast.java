package dfm.kalman;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.kalman.calendar.VintagePair;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The estimate of a series in the first period after its last published value, given all the data. Immutable.
 *
 * <p>A quarterly series has one value for each quarter, labelled by the quarter.
 */
public final class Nowcast {
    private final Forecast path;
    private final @Nullable News news;

    private final Map<String, Double> revisions;

    private Nowcast(Forecast path, @Nullable News news, Map<String, Double> revisions) {
        this.path = path;
        this.news = news;
        this.revisions = revisions;
    }

    /** Starts a nowcast of a series by any model that gives one. */
    public static Builder builder(Nowcaster model, String target) {
        return new Builder(model, target);
    }

    /**
     * Nowcasts a series from data that need not be those of the fit.
     *
     * @param periods the number of the target's periods to estimate; 1 for the nowcast alone
     * @throws InputException if the model does not explain the target, or the data does not suit the model
     */
    public static Nowcast of(KalmanModel model, Panel data, String target, int periods) {
        return builder(model, target).periods(periods).of(NowcastData.of(data));
    }

    /**
     * Nowcasts from the newer of two vintages, and splits the change since the older one into revisions and news.
     *
     * @throws InputException as {@link #of} does, or if the series or frequencies differ, or the older vintage has the later values
     */
    public static Nowcast between(KalmanModel model, Panel older, Panel newer, String target, int periods) {
        return builder(model, target).periods(periods).between(NowcastData.of(older), NowcastData.of(newer));
    }

    /** Returns the name of the series. */
    public String target() {
        return path.mean().series().get(0);
    }

    /** Returns the label of the period, such as {@code 2016-Q4}. */
    public String period() {
        return path.mean().timeline().label(0);
    }

    /** Returns the nowcast, in the target's units. */
    public double value() {
        return path.mean().get(0, 0);
    }

    /** Returns the nowcast and the later periods asked for, on the target's own calendar, with variances and warnings. */
    public Forecast path() {
        return path;
    }

    /** Returns why the nowcast changed, if an older vintage was given. */
    public Optional<News> news() {
        return Optional.ofNullable(news);
    }

    /** Returns the effect of each revised series, the largest first. They add up to {@link News#revisions()}. */
    public Map<String, Double> revisionsBySeries() {
        return revisions;
    }

    @Override
    public String toString() {
        return "Nowcast of " + target() + " in " + period() + ": " + value();
    }

    /** The settings of a nowcast. Not thread-safe. */
    public static final class Builder {
        private final Nowcaster model;
        private final String target;
        private Optional<String> period = Optional.empty();
        private int periods = 1;

        private Builder(Nowcaster model, String target) {
            this.model = model;
            this.target = target;
        }

        /** Sets the period, such as {@code 2016-Q4}, in place of the first unpublished one. A published period gives its value. */
        public Builder period(String label) {
            period = Optional.of(label);
            return this;
        }

        /** Sets the number of the target's periods to estimate. By default it is 1. */
        public Builder periods(int count) {
            periods = count;
            return this;
        }

        /** Nowcasts from one vintage, as {@link Nowcast#of} does. */
        public Nowcast of(NowcastData data) {
            return new Nowcast(new NowcastProblem(model, data, target, period, periods).path(), null, Map.of());
        }

        /** Nowcasts from the newer of two vintages and explains the change, as {@link Nowcast#between} does. */
        public Nowcast between(NowcastData older, NowcastData newer) {
            VintagePair.requireOrdered(older.panel(), newer.panel());
            NowcastProblem problem = new NowcastProblem(model, newer, target, period, periods);
            Attribution attribution = problem.since(older);
            News news = attribution.news();
            return new Nowcast(problem.path(), news, attribution.revisions(news.revisions()));
        }
    }
}
