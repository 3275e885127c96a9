package dfm.kalman;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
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
     * @throws InputException as {@link #of} does, and as {@link #requireVintages} does
     */
    public static Nowcast between(KalmanModel model, Panel older, Panel newer, String target, int periods) {
        requireVintages(older, newer);
        NowcastProblem problem = new NowcastProblem(model, newer, target, periods);
        return new Nowcast(problem.path(), problem.newsSince(older));
    }

    /**
     * Checks that each series has the panel's frequency, or is quarterly in the third months of a monthly panel. Call it
     * before a transform, which would turn a misplaced value into gaps.
     *
     * @throws InputException naming the first series that is neither
     */
    public static void requireMixable(Panel data) {
        for (int i = 0; i < data.seriesCount(); i++) {
            Sampling.mismatch(data, i).ifPresent(message -> {
                throw new InputException(message);
            });
        }
    }

    /**
     * Checks that two panels can be vintages of the same data.
     *
     * @throws InputException if their series or frequencies differ, or the older one has the later values
     */
    public static void requireVintages(Panel older, Panel newer) {
        requireAllIn(older, newer, "older");
        requireAllIn(newer, older, "newer");
        if (older.timeline().frequency() != newer.timeline().frequency()) {
            throw new InputException("The older vintage is " + older.timeline().frequency() + " and the newer one "
                    + newer.timeline().frequency() + ". Give two vintages of the same data.");
        }
        if (lastValue(older) >= 0
                && lastValue(newer) >= 0
                && older.timeline().rowsThrough(newer.timeline().label(lastValue(newer))) <= lastValue(older)) {
            throw new InputException("The older vintage has values up to "
                    + older.timeline().label(lastValue(older)) + ", later than the newer one. Swap the two.");
        }
    }

    private static void requireAllIn(Panel one, Panel other, String which) {
        Set<String> others = new HashSet<>(other.series());
        for (String name : one.series()) {
            if (!others.contains(name)) {
                throw new InputException(
                        "Series \"" + name + "\" is only in the " + which + " vintage. Give both the same series.");
            }
        }
    }

    private static int lastValue(Panel panel) {
        return IntStream.range(0, panel.seriesCount())
                .flatMap(i -> Sampling.observedRows(panel, i))
                .max()
                .orElse(-1);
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
