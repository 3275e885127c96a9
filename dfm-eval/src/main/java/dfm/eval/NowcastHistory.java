package dfm.eval;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.forecast.Normal;
import dfm.eval.Table.Cell;
import dfm.eval.report.Page;
import dfm.io.Dataset;
import dfm.io.Vintages;
import dfm.kalman.News;
import dfm.kalman.Nowcast;
import dfm.kalman.NowcastData;
import dfm.kalman.NowcastSpecification;
import dfm.kalman.Nowcaster;
import dfm.kalman.calendar.Quarters;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** One period's nowcast through a run of vintages, with each step split into news, revisions and any refit. Immutable. */
public final class NowcastHistory {
    /**
     * One vintage. The change since the one before is {@code news() + revisions() + refit}.
     *
     * @param value the nowcast after any refit
     * @param standardError that of the value
     * @param explained the nowcast under the earlier parameters, with its releases and its revisions by series
     * @param refit the effect of new parameters
     */
    public record Step(LocalDate vintage, double value, double standardError, Nowcast explained, double refit) {
        /** Returns the effect of new values. */
        public double news() {
            return explained.news().map(News::impact).orElse(0.0);
        }

        /** Returns the effect of changed and withdrawn values. */
        public double revisions() {
            return explained.news().map(News::revisions).orElse(0.0);
        }

        double bound(double score) {
            return value + score * standardError;
        }
    }

    private final List<Step> steps;
    private final Nowcaster model;
    private final Panel latest;
    private final List<Warning> warnings;

    private NowcastHistory(List<Step> steps, Nowcaster model, Panel latest, List<Warning> warnings) {
        this.steps = List.copyOf(steps);
        this.model = model;
        this.latest = latest;
        this.warnings = warnings.stream().distinct().toList();
    }

    /**
     * Starts a history of a series' nowcasts.
     *
     * @param fit gives the model for a vintage's transformed series: a new fit, or a saved model
     */
    public static Builder builder(Vintages vintages, String target, Function<Panel, ? extends Nowcaster> fit) {
        return new Builder(vintages, target, fit);
    }

    /** Returns the steps, oldest first. */
    public List<Step> steps() {
        return steps;
    }

    /** Returns the label of the period that is followed. */
    public String period() {
        return steps.get(0).explained.period();
    }

    /** Returns the model of the last vintage. */
    public Nowcaster model() {
        return model;
    }

    /** Returns the warnings of the files and the models. */
    public List<Warning> warnings() {
        return warnings;
    }

    /** Returns a row for each vintage, with an interval of a coverage such as 0.9. */
    public Table table(double coverage) {
        double score = score(coverage);
        // Four digits of the largest bound, so that a column's decimal points line up.
        double largest = steps.stream()
                .mapToDouble(step -> Math.abs(step.value) + score * step.standardError)
                .max()
                .orElse(0);
        int decimals = largest > 0 ? (int) Math.max(0, 3 - Math.floor(Math.log10(largest))) : 0;
        return new Table(
                "",
                List.of("vintage", "nowcast", "news", "revisions", "refit", "lower", "upper"),
                steps.stream()
                        .map(step -> List.of(
                                Cell.of(step.vintage.toString()),
                                Cell.of(step.value, decimals),
                                Cell.of(step.news(), decimals),
                                Cell.of(step.revisions(), decimals),
                                Cell.of(step.refit, decimals),
                                Cell.of(step.bound(-score), decimals),
                                Cell.of(step.bound(score), decimals)))
                        .toList(),
                List.of());
    }

    static double score(double coverage) {
        if (!(coverage > 0 && coverage < 1)) {
            throw new InputException("An interval's coverage lies between 0 and 1, such as 0.9, not " + coverage + ".");
        }
        return Normal.quantile((1 + coverage) / 2);
    }

    /** Writes one HTML page: the nowcast with its band, over bars of what moved it. A specification gives names, units and categories. */
    public void write(Path file, String dataName, double coverage, Optional<NowcastSpecification> specification) {
        Page page = new HistoryPage(this, new SeriesLabels(specification), coverage).page(dataName);
        NowcastReport.addFactors(page, model, latest);
        page.write(file);
    }

    /** The settings of a history. Not thread-safe. */
    public static final class Builder {
        /** Vintages further than this many months from the period's end say next to nothing new of it. */
        private static final int REACH = 12;

        private final Vintages vintages;
        private final String target;
        private final Function<Panel, ? extends Nowcaster> fit;
        private Function<Dataset, UnaryOperator<Panel>> transform = source -> source.transforms()::apply;
        private Optional<String> period = Optional.empty();
        private int refitEvery = Integer.MAX_VALUE;

        private Builder(Vintages vintages, String target, Function<Panel, ? extends Nowcaster> fit) {
            this.vintages = vintages;
            this.target = target;
            this.fit = fit;
        }

        /** Sets what selects and transforms a vintage's levels. By default a FRED file's codes apply. */
        public Builder transform(Function<Dataset, UnaryOperator<Panel>> ofVintage) {
            transform = ofVintage;
            return this;
        }

        /** Sets the period, such as {@code 2016-Q4}. By default it is the first that the last vintage but one lacks. */
        public Builder period(String label) {
            period = Optional.of(label);
            return this;
        }

        /** Fits anew after every so many vintages. By default the first vintage's parameters serve throughout. */
        public Builder refitEvery(int count) {
            if (count < 1) {
                throw new InputException("A refit comes after 1 or more vintages, not " + count + ".");
            }
            refitEvery = count;
            return this;
        }

        /**
         * Follows the period through the vintages within a year of its end.
         *
         * @throws InputException if there is none, or one lacks the target or does not suit the model
         */
        public NowcastHistory run() {
            LocalDate complete = vintages.firstComplete();
            List<LocalDate> all = vintages.dates().stream()
                    .filter(day -> !day.isBefore(complete))
                    .toList();
            Timeline wanted = wanted(all.get(Math.max(0, all.size() - 2)));
            YearMonth end = wanted.cadence().months() > 0 ? wanted.lastMonth(0) : YearMonth.from(wanted.time(0));
            List<LocalDate> days = all.stream()
                    .filter(day -> !YearMonth.from(day).isBefore(end.minusMonths(REACH))
                            && !YearMonth.from(day).isAfter(end.plusMonths(REACH)))
                    .toList();
            if (days.isEmpty()) {
                throw new InputException(
                        "No vintage lies within a year of " + wanted.label(0) + ". There are " + vintages + ".");
            }
            Set<String> seen = new LinkedHashSet<>();
            List<Warning> warnings = new ArrayList<>();
            NowcastData older = read(days.get(0), seen, warnings);
            Nowcaster model = fit.apply(older.panel());
            List<Step> steps = new ArrayList<>();
            Nowcast first =
                    Nowcast.builder(model, target).period(wanted.label(0)).of(older);
            steps.add(step(days.get(0), first, first, warnings));
            for (int k = 1; k < days.size(); k++) {
                int known = seen.size();
                NowcastData newer = read(days.get(k), seen, warnings);
                NowcastData before = seen.size() > known ? read(days.get(k - 1), seen, warnings) : older;
                Nowcast explained =
                        Nowcast.builder(model, target).period(wanted.label(0)).between(before, newer);
                Nowcast now = explained;
                if (k % refitEvery == 0) {
                    model = fit.apply(newer.panel());
                    now = Nowcast.builder(model, target).period(wanted.label(0)).of(newer);
                }
                steps.add(step(days.get(k), explained, now, warnings));
                older = newer;
            }
            return new NowcastHistory(steps, model, older.panel(), warnings);
        }

        private static Step step(LocalDate day, Nowcast explained, Nowcast now, List<Warning> warnings) {
            warnings.addAll(now.path().warnings());
            return new Step(
                    day,
                    now.value(),
                    Math.sqrt(now.path().variance().orElseThrow().get(0, 0)),
                    explained,
                    now.value() - explained.value());
        }

        /** Returns the one period to follow, on the target's own calendar in a vintage. */
        private Timeline wanted(LocalDate day) {
            Dataset source = vintages.asOf(day);
            Panel levels = source.levels();
            if (!levels.series().contains(target)) {
                throw InputException.unknown("series", target, levels.series()).at("The vintage of " + day);
            }
            if (levels.timeline().frequency() == Frequency.NUMBERED) {
                throw new InputException("The vintage of " + day + " has no dates, so no period can be followed.");
            }
            Panel own = transform.apply(source).apply(levels);
            if (!own.series().contains(target)) {
                throw InputException.unknown("series", target, own.series()).at("The series of the model");
            }
            return Quarters.period(
                    levels.slice(0, levels.timeline().rowsThrough(own.timeline().label(own.periods() - 1))),
                    levels.indexOf(target),
                    period);
        }

        /** Reads a vintage, with an empty column for each series that was seen before and is gone. */
        private NowcastData read(LocalDate day, Set<String> seen, List<Warning> warnings) {
            Dataset source = vintages.asOf(day);
            Panel levels = source.levels();
            warnings.addAll(source.warnings());
            seen.addAll(levels.series());
            List<String> names = List.copyOf(seen);
            Set<String> present = Set.copyOf(levels.series());
            try {
                return NowcastData.of(
                        Panel.of(
                                levels.timeline(),
                                names,
                                (t, i) -> present.contains(names.get(i)) ? levels.get(t, names.get(i)) : Double.NaN),
                        source.monthsToDate(),
                        transform.apply(source));
            } catch (InputException e) {
                throw e.at("The vintage of " + day);
            }
        }
    }
}
