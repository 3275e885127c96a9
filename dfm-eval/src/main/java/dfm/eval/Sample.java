package dfm.eval;

import dfm.api.Estimator;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Growth;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.RegressionForecaster;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.core.data.LevelTests;
import dfm.core.data.TransformChoice;
import dfm.io.Dataset;
import dfm.pca.FactorCount;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rows and series that a model is fitted to, with their transforms. Immutable.
 *
 * <p>The rows before the first period serve the transforms, so a sample from 1990 has a first difference for 1990.
 */
public final class Sample {
    private static final int NAMES_SHOWN = 3;

    private static final int MOST_FACTORS = 20;

    /** Beyond this many series and periods at once, the eigenvalues would take minutes. */
    private static final int LARGEST_COUNTED = 3000;

    /**
     * How a sample came about.
     *
     * @param stated the transforms, or nothing if they are chosen from the data
     * @param asked whether the user said which transforms to take, if only none
     * @param own for some series, the transforms that hold theirs in place of the above
     * @param warnings those of the files
     */
    private record Recipe(
            SampleRows rows,
            Optional<Transforms> stated,
            boolean asked,
            Map<String, Transforms> own,
            KnownFuture known,
            List<Warning> warnings) {
        Transforms over(Transforms others) {
            Transforms all = others;
            for (Map.Entry<String, Transforms> series : own.entrySet()) {
                all = all.with(series.getKey(), series.getValue());
            }
            return all;
        }
    }

    private final Recipe recipe;
    private final Panel levels;
    private final Transforms transforms;
    private final Panel panel;
    private final List<String> decisions = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();

    /** Takes a panel that is already transformed. */
    Sample(Panel levels, Transforms transforms, Panel panel) {
        this(levels, transforms, panel, List.of());
    }

    Sample(Panel levels, Transforms transforms, Panel panel, List<Warning> found) {
        warnings.addAll(found);
        this.recipe = new Recipe(
                new SampleRows(levels, 0, false),
                Optional.of(transforms),
                false,
                Map.of(),
                KnownFuture.none(levels),
                List.of());
        this.levels = levels;
        this.transforms = transforms;
        this.panel = panel;
    }

    private Sample(Recipe recipe, ToIntFunction<Panel> rowsSeen) {
        this.recipe = recipe;
        warnings.addAll(recipe.warnings);
        SampleRows rows = recipe.rows;
        Panel seen = rows.levels();
        if (recipe.stated.isPresent()) {
            this.transforms = recipe.over(recipe.stated.get());
        } else {
            seen = seen.slice(0, Math.max(0, Math.min(seen.periods(), rowsSeen.applyAsInt(seen))));
            this.transforms = recipe.over(TransformChoice.choose(seen));
            rows = rows.withoutNonpositive(transforms, warnings::add);
        }
        this.panel = rows.transformed(transforms, decisions::add);
        this.levels = rows.levels().last(panel.periods()).select(panel.series());
        if (!panel.series().containsAll(known()) || panel.seriesCount() == known().size()) {
            throw new InputException(
                    "Sample.Builder.complete() drops a series that is known in advance, or all others. Fill the gaps, or leave it out.");
        }
        if (recipe.stated.isEmpty()) {
            warnings.add(new Warning(
                    "transform",
                    "Sample.Builder.chooseTransforms() looked at " + seen.timeline() + ", and chose "
                            + describeTransforms() + "."));
        }
    }

    /** Starts from all that some files hold, with the transforms of a FRED file's codes. */
    public static Builder builder(Dataset data) {
        return new Builder(data.levels(), data.transforms(), data.warnings());
    }

    /** Starts from a whole panel, without transforms. */
    public static Builder builder(Panel levels) {
        return new Builder(levels, Transforms.all(Transform.NONE), List.of());
    }

    /** Returns this sample with any automatic transforms chosen anew, on as many first rows as a function of the levels says. */
    Sample chosenOn(ToIntFunction<Panel> rowsSeen) {
        return recipe.stated.isPresent() ? this : new Sample(recipe, rowsSeen);
    }

    boolean choosesTransforms() {
        return recipe.stated.isEmpty();
    }

    /** Returns the series that are known in advance. */
    public List<String> known() {
        return recipe.known.levels().series();
    }

    /**
     * Returns the transformed values of the series known in advance, in the periods after the sample.
     *
     * @throws InputException if the data has too few such rows, or a gap in them
     */
    public Panel future(int horizon) {
        return recipe.known.future(horizon, transforms);
    }

    /** Fits an estimator to the panel, with the series known in advance as regressors if it can use them. */
    public Forecaster fit(Estimator estimator) {
        return withKnown(estimator).fit(panel);
    }

    private Estimator withKnown(Estimator estimator) {
        return known().isEmpty() ? estimator : estimator.withKnown(known()).orElse(estimator);
    }

    /**
     * Forecasts the periods after the panel, given the {@link #future} of the series known in advance. A model that cannot
     * use it forecasts from the past, with a warning.
     */
    public Forecast forecast(Forecaster model, int horizon) {
        return forecast(model, horizon, transforms).checkedAgainst(panel);
    }

    private Forecast forecast(Forecaster model, int horizon, Transforms ofModel) {
        if (known().isEmpty()) {
            return model.forecast(horizon);
        }
        Panel future = recipe.known.future(horizon, ofModel);
        return model instanceof RegressionForecaster regression
                        && !regression.known().isEmpty()
                ? regression.forecast(future)
                : model.forecast(horizon)
                        .withWarnings(List.of(Warning.about(
                                "past-only",
                                "The estimator cannot use series known in advance, and got the past only of",
                                known())));
    }

    /** Returns a warning for whoever forecasts, if no series is known in advance and the last rows hold only one or two. */
    public Optional<Warning> lastRowsWarning() {
        return known().isEmpty() ? KnownFuture.ofLastRows(levels) : Optional.empty();
    }

    /** Returns the transformed series, which estimators are fitted to. */
    public Panel panel() {
        return panel;
    }

    /** Returns the same rows and series in the data's own units. */
    public Panel levels() {
        return levels;
    }

    /** Returns what turns the levels into the panel. */
    public Transforms transforms() {
        return transforms;
    }

    /** Tells whether any series is transformed. */
    public boolean isTransformed() {
        return panel.series().stream().anyMatch(name -> transforms.of(name) != Transform.NONE);
    }

    /** Says which series have which transform, naming the first few of each. */
    public String describeTransforms() {
        return panel.series().stream()
                .sorted(Comparator.comparing(transforms::of))
                .collect(Collectors.groupingBy(transforms::nameOf, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(group -> group.getKey() + " for " + group.getValue().size() + " series ("
                        + group.getValue().stream().limit(NAMES_SHOWN).collect(Collectors.joining(", "))
                        + (group.getValue().size() > NAMES_SHOWN ? ", ...)" : ")"))
                .collect(Collectors.joining("; "));
    }

    /** Returns what the settings did, such as the series that they dropped, as lines for the user. */
    public List<String> decisions() {
        return List.copyOf(decisions);
    }

    /** Returns the warnings of the files, and of the choice of transforms. */
    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns a warning for the user of a factor model, if no transform was set and most series need a difference. */
    public Optional<Warning> levelsWarning() {
        if (recipe.asked || isTransformed()) {
            return Optional.empty();
        }
        return !LevelTests.mostNeedADifference(panel)
                ? Optional.empty()
                : Optional.of(new Warning(
                        "levels",
                        "Most series wander like prices or levels, and factor models and covariances need stationary data."
                                + " Add Sample.Builder.chooseTransforms(), with Sample.forecastLevels() for forecasts in the data's units."
                                + " Sample.Builder.transforms(none) keeps them as they are."));
    }

    /**
     * Weighs the numbers of factors in the panel, up to 20.
     *
     * @throws InputException if the panel is too small or too large for that
     */
    public FactorCount factorCount() {
        int side = Math.min(panel.periods(), panel.seriesCount());
        if (side < 3 || side > LARGEST_COUNTED) {
            throw new InputException(
                    side < 3
                            ? "That takes at least 3 series and 3 periods."
                            : "Both series and periods number over " + LARGEST_COUNTED + ". Take fewer of either.");
        }
        return FactorCount.of(panel, MOST_FACTORS);
    }

    /**
     * Fits an estimator and forecasts in the data's own units. One that {@linkplain Estimator#takesLevels() takes levels} is
     * handed them. Any other gets the transformed series, and its forecasts are mapped back.
     */
    public Forecast forecastLevels(Estimator estimator, int horizon) {
        return estimator.takesLevels()
                ? forecast(withKnown(estimator).fit(levels), horizon, Transforms.all(Transform.NONE))
                        .checkedAgainst(levels)
                : transforms.invert(forecast(fit(estimator), horizon, transforms), levels);
    }

    /** The settings of a sample. Not thread-safe. */
    public static final class Builder {
        private final List<Warning> warnings;
        private final Panel all;
        private List<String> series = List.of();
        private List<String> known = List.of();
        private final Map<String, Transforms> own = new LinkedHashMap<>();
        private int start;
        private int end;
        private boolean complete;
        private Optional<Transforms> stated;
        private boolean asked;

        private Builder(Panel all, Transforms transforms, List<Warning> warnings) {
            this.all = all;
            this.end = all.periods();
            this.stated = Optional.of(transforms);
            this.warnings = warnings;
        }

        /** Sets the first period, by a label such as {@code 1990} or {@code 1990-03}. */
        public Builder from(String date) {
            start = all.timeline().rowsBefore(date);
            return this;
        }

        /** Sets the last period, in the same way. */
        public Builder to(String date) {
            end = all.timeline().rowsThrough(date);
            return this;
        }

        /** Keeps these series, in this order. */
        public Builder series(List<String> names) {
            series = names.stream().distinct().toList();
            return this;
        }

        /** Drops the series that have gaps in the sample, after passing over its empty first and last rows. */
        public Builder complete() {
            complete = true;
            return this;
        }

        /**
         * Names the series that are known in advance. The sample then ends with the last row in which another series has a value,
         * and the rows after it give their {@link Sample#future}.
         */
        public Builder known(List<String> names) {
            known = names.stream().distinct().toList();
            return this;
        }

        /** Gives one series a transform, whatever the others get. */
        public Builder transform(String name, Transform transform) {
            own.put(name, Transforms.all(transform));
            return this;
        }

        /** Turns one series into a growth rate, whatever the others get. */
        public Builder transform(String name, Growth growth) {
            own.put(name, Transforms.all(Transform.NONE).with(name, growth));
            return this;
        }

        /** Sets the transforms of all series. */
        public Builder transforms(Transforms given) {
            own.clear();
            stated = Optional.of(given);
            asked = true;
            return this;
        }

        /**
         * Chooses each series' logarithm and differences from the data. A {@link Backtest} of the sample chooses them anew,
         * on the rows before its first forecast.
         */
        public Builder chooseTransforms() {
            stated = Optional.empty();
            asked = true;
            return this;
        }

        /**
         * Prepares the sample.
         *
         * @throws InputException if a series is unknown, nothing is left, or a transform does not suit its series
         */
        public Sample build() {
            if (start >= end) {
                throw new InputException(
                        "Sample.Builder.from() and Sample.Builder.to() leave no period. The data runs from "
                                + all.timeline() + ".");
            }
            own.keySet().forEach(all::indexOf);
            Panel chosen = series.isEmpty()
                    ? all
                    : all.select(Stream.concat(series.stream(), known.stream())
                            .distinct()
                            .toList());
            KnownFuture ahead = KnownFuture.of(chosen, known, end);
            if (start >= ahead.origin()) {
                throw new InputException(
                        "From Sample.Builder.from() on, only the series known in advance have values. Start earlier.");
            }
            SampleRows rows = new SampleRows(chosen.slice(0, ahead.origin()), start, complete);
            return new Sample(new Recipe(rows, stated, asked, Map.copyOf(own), ahead, warnings), Panel::periods);
        }

        /** Returns the series that the settings name. */
        List<String> named() {
            return Stream.concat(series.stream(), own.keySet().stream()).toList();
        }

        /**
         * Prepares one of many vintages, which may lack some of the series or all of the periods.
         *
         * @param settled for some series, the transforms that hold the one which they must have
         */
        Optional<Sample> buildVintage(Map<String, Transforms> settled) {
            if (!known.isEmpty()) {
                throw new InputException(
                        "No vintage holds a value before it is published. Leave out Sample.Builder.known().");
            }
            Set<String> present = Set.copyOf(all.series());
            List<String> kept = series.stream().filter(present::contains).toList();
            if (start >= end || kept.isEmpty() != series.isEmpty()) {
                return Optional.empty();
            }
            series = kept;
            own.putAll(settled);
            own.keySet().retainAll(present);
            return Optional.of(build());
        }
    }
}
