package dfm.auto;

import dfm.api.Estimator;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Warning;
import dfm.auto.adaptive.AdaptiveEstimator;
import dfm.auto.adaptive.AdaptiveModel;
import dfm.auto.combination.Combination;
import dfm.auto.combination.FittedMember;
import dfm.auto.combination.Holdout;
import dfm.auto.combination.MemberWeights;
import dfm.auto.combination.SeriesTrust;
import dfm.auto.combination.Stacking;
import dfm.auto.intraday.DayAheadModel;
import dfm.auto.ragged.SlowSeries;
import dfm.core.data.FactorSettings;
import dfm.core.data.Windows;
import dfm.core.known.KnownSeries;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The forecaster that needs no choices. It takes levels or stationary data. Immutable.
 *
 * <p>Each series y is made stationary in three ways: as it is, by differences and by log differences. With the mean m and
 * the scale s of its season, each form z = (x - m) / s follows
 *
 * <pre>z[t] = b' own[t] + sigma[t] (c' panel[t] + e[t])</pre>
 *
 * <ol>
 *   <li>own[t] holds the last values, exponential averages and seasonal lags of z. The slopes b are averaged over Minnesota
 *       priors (Litterman, 1986), and the forms by their likelihoods (Hoeting and others, 1999). How likely each prior and
 *       form is beforehand is learnt from all series.
 *   <li>sigma[t] is a moving standard deviation with a quick and a slow component (Engle and Lee, 1999). An
 *       extreme error, or a shock to the whole panel, widens it at once and for a few periods.
 *   <li>panel[t] holds principal components of all series and their errors (Stock and Watson, 2002), and the few single series
 *       that lead.
 *   <li>That forecast, the member {@code adaptive}, is combined with the estimators that suit the panel. The weights come from
 *       their errors at the window's last origins (Breiman, 1996), over the panel and series by series. For rows
 *       within the day, the other member is a regression of each day ahead on the days before (Lago and others, 2021).
 *   <li>Quantiles take the skew and the tails of the series' own past errors. A series that was never negative is censored at zero.
 * <li>A series that ends before others is nowcast from what they have published: by their errors in the same rows, or if it is
 * quarterly or yearly, by {@code bridge} and {@code em}.
 * </ol>
 *
 * <p>Covariances have a model of their own: moving volatilities times a shrunk correlation matrix (Engle, 2002; Ledoit and
 * Wolf, 2022), averaged with two other estimates and, for few series, a mix of half-lives (Johansson and others, 2023).
 */
public final class AutoEstimator implements Storable.Restorer {
    /** Four ranges are 5.4 standard deviations, which Gaussian data never reaches. */
    static final Parameter<Optional<Double>> OUTLIERS = Parameter.number(
                    "outliers",
                    4,
                    0.5,
                    Double.POSITIVE_INFINITY,
                    "Clips values this many interquartile ranges from the median, and changes at half as many.")
            .or("off")
            .withDefault(Optional.of(4.0));

    static final Parameter<Boolean> NONNEGATIVE = Parameter.flag(
            "nonnegative",
            true,
            "Keeps forecasts and bounds at or above zero for a series that was never negative, unless it wanders near zero as a change or rate does.");

    /** Three years of months: enough origins to weigh a few members, and recent enough to matter. */
    private static final int HOLDOUT = 36;

    /** Beyond this many cells the holdout costs more time than it is worth, and the prior weights stand. */
    private static final int LARGEST_WITH_HOLDOUT = 100_000;

    /** It runs its regressions anew for each forecast, so testing it would triple the time. It keeps its prior weight. */
    private static final String UNTESTED = "pca";

    private final Parameters settings;

    AutoEstimator(Parameters settings) {
        this.settings = settings;
    }

    /** Regresses each series on the known ones, and takes this model for what they leave. */
    @Override
    public Optional<Estimator> withKnown(List<String> series) {
        return Optional.of(new KnownAuto(this, settings, new KnownSeries(series)));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    @Override
    public AutoModel fit(Panel history) {
        Panel window = Windows.window(history, settings, 3).withSeasonsAligned();
        AdaptiveModel adaptive = adaptive().fit(Intraday.recent(window)); // steps 1 to 3
        Combination combination = Intraday.member(window, adaptive, List.of())
                .map(dayAhead -> withinTheDay(adaptive, dayAhead))
                .orElseGet(() -> stacked(adaptive)); // step 4
        return AutoModel.of(combination, new Marginal(adaptive.errorShapes(), floor(window)), false) // step 5
                .withEdge(true, SlowSeries.fit(adaptive, Families.estimators())); // step 6
    }

    /** Fits the model of what known series leave. It has no floor, and leaves the day-ahead regressions to {@link KnownAuto}. */
    AutoModel fitToErrors(Panel errors) {
        Panel window = Windows.window(errors, settings, 3).withSeasonsAligned();
        boolean intraday = DayAheadModel.suits(window.timeline());
        AdaptiveModel adaptive = adaptive().fit(Intraday.recent(window));
        List<FittedMember> alone = List.of(lead(adaptive));
        Combination combination = intraday
                ? combination(alone, MemberWeights.prior(alone), "the main one alone", List.of())
                : stacked(adaptive);
        return AutoModel.of(combination, new Marginal(adaptive.errorShapes(), ZeroFloor.NONE), false);
    }

    ZeroFloor floor(Panel window) {
        return settings.get(NONNEGATIVE) ? ZeroFloor.of(window) : ZeroFloor.NONE;
    }

    private FittedMember lead(AdaptiveModel adaptive) {
        return new FittedMember(AdaptiveEstimator.NAME, adaptive(), adaptive, 1);
    }

    private Combination withinTheDay(AdaptiveModel adaptive, FittedMember dayAhead) {
        return combination(
                List.of(lead(adaptive), dayAhead),
                Intraday.WEIGHTS,
                "those for rows within the day, with fixed weights",
                List.of());
    }

    private Combination stacked(AdaptiveModel adaptive) {
        Panel window = adaptive.rows();
        MemberChoice choice = MemberChoice.of(adaptive);
        List<FittedMember> members = new ArrayList<>(List.of(lead(adaptive)));
        List<Warning> leftOut = new ArrayList<>();
        choice.priors().forEach((spec, prior) -> FittedMember.fit(spec, member(spec), prior, window, leftOut)
                .ifPresent(members::add));
        boolean tested = (long) window.periods() * window.seriesCount() <= LARGEST_WITH_HOLDOUT;
        Holdout holdout = tested
                ? Holdout.of(members, window, HOLDOUT, member -> !member.label().equals(UNTESTED))
                : Holdout.NONE;
        MemberWeights weights =
                Stacking.weights(members, holdout).with(SeriesTrust.of(window, members.size(), holdout));
        String how = tested
                ? ", weighted by their errors at the window's last origins"
                : ", with fixed weights, since the panel is large";
        return combination(members, weights, choice.describe() + how, leftOut);
    }

    private Combination combination(
            List<FittedMember> members, MemberWeights weights, String choice, List<Warning> leftOut) {
        AdaptiveModel adaptive = (AdaptiveModel) members.get(0).model();
        List<String> notes = new ArrayList<>();
        adaptive.details().forEach((label, text) -> notes.addAll(List.of(label, text)));
        notes.addAll(List.of("members", choice));
        leftOut.forEach(warning -> notes.addAll(List.of("left out " + notes.size() / 2, warning.message())));
        return Combination.of(
                spec(), members, Combination.Recipe.of(weights, false, 1, adaptive.rows(), notes, List.of()));
    }

    @Override
    public AutoModel restore(ModelState state) {
        return AutoModel.restore(Combination.restore(spec(), state, this::member), state);
    }

    @Override
    public boolean takesLevels() {
        return true;
    }

    Spec spec() {
        return settings.toSpec(new Providers.AutoProvider());
    }

    private AdaptiveEstimator adaptive() {
        return new AdaptiveEstimator(settings.get(OUTLIERS).orElse(Double.MAX_VALUE));
    }

    Estimator member(String spec) {
        return switch (spec) {
            case AdaptiveEstimator.NAME -> adaptive();
            case DayAheadModel.NAME -> DayAheadModel.estimator(List.of(), List.of());
            default -> Families.estimators().create(spec);
        };
    }

    /** The settings of an {@link AutoEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number of latest periods to fit to. By default it is all. */
        public Builder window(int periods) {
            return new Builder(values.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Sets the distance from the median, in interquartile ranges, at which values are clipped. Changes are at half of it. */
        public Builder outliers(double ranges) {
            return new Builder(values.with(OUTLIERS, Optional.of(ranges)));
        }

        /** Turns the outlier rule off. */
        public Builder keepOutliers() {
            return new Builder(values.with(OUTLIERS, Optional.empty()));
        }

        /** Sets whether a series that was never negative is forecast at or above zero. By default it is. */
        public Builder nonnegative(boolean on) {
            return new Builder(values.with(NONNEGATIVE, on));
        }

        /** Sets the lags of the series known in advance that are regressors too. */
        public Builder knownLags(int count) {
            return new Builder(values.with(KnownSeries.LAGS, count));
        }

        /** Returns the estimator. */
        public AutoEstimator build() {
            return new AutoEstimator(values);
        }
    }
}
