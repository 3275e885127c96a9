package dfm.core.data;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.numerics.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a factor estimator works on: the last W periods, and before them a presample for its lags. They are
 * clipped, standardized by the last W, and filled by iterated PCA when first asked for.
 */
public final class FactorWindow {
    private final Panel data;
    private final int presample;
    private final Outliers outliers;
    private final Scaling scaling;
    private final Dense observed;
    private final boolean hasGaps;
    private final int factors;
    private final FactorSettings settings;
    private @Nullable GapFiller filler;
    private @Nullable Dense values;

    private FactorWindow(Panel data, int presample, FactorSettings settings, ToIntFunction<Dense> rule) {
        int length = data.periods() - presample;
        this.data = data;
        this.presample = presample;
        this.settings = settings;
        this.outliers = settings.outliers()
                .map(ranges -> Outliers.of(data.last(length), ranges))
                .orElse(Outliers.off());
        Panel clipped = outliers.clip(data);
        this.scaling = Scaling.of(clipped.last(length));
        this.observed = scaling.standardize(clipped);
        this.hasGaps = GapFiller.hasGaps(observed);
        if (observed.columns() == 0) {
            throw new InputException(
                    "No series varies from " + data.last(length).timeline() + ", so there are no factors to find.");
        }
        int wanted = settings.factors().orElseGet(() -> rule.applyAsInt(windowWithZeros()));
        if (wanted > data.seriesCount() || wanted >= length) {
            throw new InputException("There cannot be " + wanted + " factors in " + data.seriesCount() + " series of "
                    + length + " periods. Set factors to " + Math.min(data.seriesCount(), length - 1) + " or less.");
        }
        this.factors = Math.min(wanted, observed.columns());
    }

    /**
     * Cuts the window from the end of a history. Without a set length it takes all rows from the first that holds a value.
     *
     * @param presample the number of rows that the lags use up
     * @param fewest the least W that the estimator can work with
     * @throws InputException if there are too few rows or too many factors
     */
    public static FactorWindow prepare(Panel history, FactorSettings settings, int presample, int fewest) {
        return prepare(history, settings, presample, fewest, Scree::suggest);
    }

    /** Does the same with another rule for the number of factors, which sees the standardized window. */
    public static FactorWindow prepare(
            Panel history, FactorSettings settings, int presample, int fewest, ToIntFunction<Dense> rule) {
        int least = Math.max(3, fewest);
        int length =
                settings.window().orElseGet(() -> Math.max(least, history.periods() - emptyRows(history) - presample));
        if (length < least) {
            throw new InputException(
                    "window=" + length + " is too short: these settings need at least " + least + " periods.");
        }
        if ((long) length + presample > history.periods()) {
            throw new InputException("Too few rows: the fit needs " + ((long) length + presample) + " (a window of "
                    + length
                    + (presample > 0 ? ", and " + presample + " for the lags" : "") + "), and has " + history.periods()
                    + ". Give more data, or lower the window or the lags.");
        }
        return new FactorWindow(history.last(length + presample), presample, settings, rule);
    }

    /** Returns the standardized window with zeros in its gaps. A panel may be large, so it is copied only as needed. */
    private Dense windowWithZeros() {
        Dense window = presample == 0 ? observed : observed.rowRange(presample, data.periods());
        return hasGaps ? GapFiller.withZeros(window) : window;
    }

    private static int emptyRows(Panel history) {
        int row = 0;
        while (row < history.periods() && Arrays.stream(history.row(row)).allMatch(Double::isNaN)) {
            row++;
        }
        return row;
    }

    /** Returns the presample and the window as they were given. */
    public Panel data() {
        return data;
    }

    /** Returns W. */
    public int length() {
        return data.periods() - presample;
    }

    /** Returns the calendar of the W periods. */
    public Timeline timeline() {
        return data.timeline().slice(presample, data.periods());
    }

    /** Returns the number of factors, as given or chosen, and no more than the series that vary. */
    public int factors() {
        return factors;
    }

    public Scaling scaling() {
        return scaling;
    }

    public Outliers outliers() {
        return outliers;
    }

    /** Returns the presample and the window, standardized, with NaN for gaps. It must not be changed. */
    public Dense observed() {
        return observed;
    }

    /** Returns the same without gaps. It must not be changed. */
    public Dense values() {
        if (values == null) {
            values = hasGaps ? preparation().filler().fill(observed) : observed;
        }
        return values;
    }

    /** Returns what a model needs to treat newer data alike. */
    public Preparation preparation() {
        if (filler == null) {
            filler = GapFiller.fit(observed, factors);
        }
        return new Preparation(outliers, scaling, filler);
    }

    /** Returns the same, but spares a window without gaps a PCA of its own: the model's orthonormal directions serve. */
    public Preparation preparation(Dense directions) {
        return hasGaps ? preparation() : new Preparation(outliers, scaling, GapFiller.of(observed, directions));
    }

    /** Returns the principal components of {@link #values()}, under the sign rule. */
    public Components components() {
        Components components = Components.of(values(), factors);
        return components.withSigns(signs(components.directions()));
    }

    /** Returns the sign that the rule and the anchor give each column of some loadings. */
    public double[] signs(Dense loadings) {
        return Signs.of(loadings, scaling, settings.anchor());
    }

    /** Returns the warnings about series left out, clipped values and an extreme period. */
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(scaling.warnings());
        warnings.addAll(
                outliers.isOff()
                        ? Outliers.extremePeriod(hasGaps ? GapFiller.withZeros(observed) : observed, data.timeline())
                        : outliers.report(data));
        if (factors < settings.factors().orElse(0)) {
            warnings.add(new Warning("factors", "Only " + factors + " series vary, so there are as many factors."));
        }
        return warnings;
    }

    /** Describes a number of factors for a model's details, saying whether it was chosen. */
    public static String describe(int factors, Parameters settings) {
        return describe(factors, settings, FactorSettings.FACTORS, "chosen by Bai and Ng's IC_p2");
    }

    /** Describes any integer, and says how it came about unless it was given. */
    public static String describe(int value, Parameters settings, Parameter<Optional<Integer>> parameter, String how) {
        return value + (settings.get(parameter).isEmpty() ? " (" + how + ")" : "");
    }

    /** Labels the columns of scores {@code f1}, {@code f2} and so on. */
    public static Panel labelled(Timeline timeline, Dense scores) {
        return Panel.of(
                timeline,
                IntStream.rangeClosed(1, scores.columns())
                        .mapToObj(k -> "f" + k)
                        .toList(),
                scores::get);
    }
}
