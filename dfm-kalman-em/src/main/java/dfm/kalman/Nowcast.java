package dfm.kalman;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.kalman.calendar.VintagePair;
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

    private Nowcast(Forecast path, @Nullable News news) {
        this.path = path;
        this.news = news;
    }

    /**
     * Nowcasts a series from data that need not be those of the fit.
     *
     * @param periods the number of the target's periods to estimate; 1 for the nowcast alone
     * @throws InputException if the model does not explain the target, or the data does not suit the model
     */
    public static Nowcast of(KalmanModel model, Panel data, String target, int periods) {
        return new Nowcast(new NowcastProblem(model, data, target, periods).path(), null);
    }

    /**
     * Nowcasts from the newer of two vintages, and splits the change since the older one into revisions and news.
     *
     * @throws InputException as {@link #of} does, or if the series or frequencies differ, or the older vintage has the later values
     */
    public static Nowcast between(KalmanModel model, Panel older, Panel newer, String target, int periods) {
        VintagePair.requireOrdered(older, newer);
        NowcastProblem problem = new NowcastProblem(model, newer, target, periods);
        return new Nowcast(problem.path(), problem.newsSince(older));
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

    @Override
    public String toString() {
        return "Nowcast of " + target() + " in " + period() + ": " + value();
    }
}
