package dfm.eval.backtest;

import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Warning;
import dfm.eval.run.Absent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * All settings of a backtest, with none left to a default. The component names are stored in run.json and baselines.
 *
 * @param estimators the specs as typed, the benchmark among them
 * @param window the rows that each estimator is handed, or 0 for all up to the origin
 * @param test the number of origins
 * @param step the rows between them
 * @param validation the number of origins on which grids are chosen
 * @param levels whether forecasts are mapped back and scored in levels
 * @param ragged whether each series lacks at every origin as many last rows as it does at the end
 * @param interval the coverage of the intervals that are scored
 * @param targets the series that are scored, or none for all
 * @param named those estimators that a program gave as objects, whose names are no specs
 * @param handsLevels whether an estimator that takes levels is handed them
 * @param known the series that are known in advance
 * @param release with vintages, the release that is the outcome, from 1, or {@link #LATEST}; otherwise 0
 * @param season the lag of the seasonal scale, or 0 for a run without the scaled scores and the calibration
 * @param rankBy the score that orders the ranking, or empty for the usual one
 * @param quantiles the probabilities whose quantiles forecasts.csv holds
 * @param outside those estimators whose forecasts were made elsewhere
 * @param outsideChecksum that of their forecasts
 */
public record Plan(
        List<String> estimators,
        String benchmark,
        List<Integer> horizons,
        int window,
        int test,
        int step,
        int validation,
        boolean covariance,
        boolean levels,
        boolean ragged,
        double interval,
        long seed,
        List<String> targets,
        List<Subperiod> subperiods,
        List<Portfolio> portfolios,
        @Absent("[]") List<String> named,
        @Absent("false") boolean handsLevels,
        @Absent("[]") List<String> known,
        @Absent("0") int release,
        @Absent("0") int season,
        @Absent("\"\"") String rankBy,
        @Absent("[]") List<Double> quantiles,
        @Absent("[]") List<String> outside,
        @Absent("\"\"") String outsideChecksum) {

    /** The release that the last vintage holds. */
    public static final int LATEST = -1;

    public boolean usesVintages() {
        return release != 0;
    }

    /** Returns the labels of the estimators that the run itself fits. */
    public List<String> fitted() {
        return estimators.stream().filter(label -> !outside.contains(label)).toList();
    }

    /** Returns the rows from an origin to its last target. With vintages, all horizons may look back. */
    public int reach() {
        return Math.max(0, longestHorizon());
    }

    /** The target dates from one label to another, both included. */
    public record Subperiod(String from, String to) {
        public String label() {
            return from + " to " + to;
        }
    }

    /** A weighted sum whose variance forecasts are scored. */
    public record Portfolio(String name, Map<String, Double> weights) {}

    /** Returns the specs that a grid chooses from, or else the label itself. */
    List<String> candidates(String label) {
        return named.contains(label)
                        || outside.contains(label)
                        || !Spec.parse(label).isGrid()
                ? List.of(label)
                : Spec.parse(label).candidates().stream().map(Spec::toString).toList();
    }

    public int longestHorizon() {
        return horizons.get(horizons.size() - 1);
    }

    /** Returns the rows of the test origins. The last lies the longest horizon before the end. */
    public List<Integer> testOrigins(int periods) {
        return origins(periods - 1 - reach(), test);
    }

    /** Returns those of the validation origins, whose last target is the first test origin (Eqs. 7.1 to 7.4). */
    public List<Integer> validationOrigins(int periods) {
        return origins(testOrigins(periods).get(0) - reach(), validation);
    }

    /** Returns the first row of an origin's window. */
    int firstRow(int origin) {
        return window == 0 ? 0 : origin + 1 - window;
    }

    public int firstOrigin(int periods) {
        return (validation > 0 ? validationOrigins(periods) : testOrigins(periods)).get(0);
    }

    private List<Integer> origins(int last, int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> last - (count - 1 - k) * step)
                .toList();
    }

    /** Returns the number of successive origins whose errors at a horizon overlap. */
    int overlap(int horizon) {
        return Math.max(1, (horizon + step - 1) / step);
    }

    /** Says what the backtest does, in lines for the user. */
    public List<String> describe(BacktestData data) {
        Panel panel = data.panel();
        List<String> lines = new ArrayList<>();
        lines.add("data: " + data.realTime().map(RealTime::description).orElse(panel.toString())
                + (levels ? "; scored in levels" : ""));
        lines.add("origins: " + span(testOrigins(panel.periods()), panel)
                + (usesVintages()
                        ? "; true real time: each sees what was published by its end"
                        : "; pseudo real time, on today's data")
                + (ragged ? " with its ragged edge replayed" : ""));
        if (usesVintages()) {
            lines.add("outcomes: "
                    + (release == LATEST
                            ? "the latest release"
                            : release == 1 ? "the first release" : "release " + release)
                    + ", transformed within its vintage");
        }
        if (!known.isEmpty()) {
            lines.add(Warning.about("", "known in advance", known).message());
        }
        if (!outside.isEmpty()) {
            lines.add(Warning.about("", "made elsewhere", outside).message());
        }
        if (validation > 0) {
            lines.add("validation origins: " + span(validationOrigins(panel.periods()), panel));
        }
        lines.add("window: " + (window == 0 ? "expanding" : window + " periods, rolling") + "; horizons: "
                + horizons.stream().map(String::valueOf).collect(Collectors.joining(", ")));
        if (!targets.isEmpty()) {
            lines.add(Warning.about("", "targets", targets).message());
        }
        return lines;
    }

    private String span(List<Integer> origins, Panel panel) {
        return origins.size() + ", from " + panel.timeline().label(origins.get(0)) + " to "
                + panel.timeline().label(origins.get(origins.size() - 1))
                + (step > 1 ? ", " + step + " periods apart" : "");
    }
}
