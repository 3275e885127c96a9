package dfm.eval;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Scenario;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.eval.ForecastFinding.Bounds;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import dfm.numerics.Vectors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A page with a fan chart for each series of a forecast. Not thread-safe. */
public final class ForecastReport {
    /** With more charts, a page is slow. */
    private static final int MOST_SERIES = 500;

    /** The history is this many times as long as the forecast, and has at least {@link #FEWEST_ROWS}. */
    private static final int HISTORY_RATIO = 3;

    private static final int FEWEST_ROWS = 36;

    private final String estimator;
    private final Forecast unconditional;
    private List<String> series;
    private List<Double> coverages = List.of(0.5, 0.9);
    private List<Warning> warnings = List.of();
    private Transforms transforms = Transforms.all(Transform.NONE);
    private boolean cumulative;
    private @Nullable Panel history;
    private @Nullable Scenario scenario;

    private ForecastReport(String estimator, Forecast forecast) {
        this.estimator = estimator;
        this.unconditional = forecast;
        this.series = forecast.mean().series();
    }

    /** Starts a page for a forecast, under its estimator's name. */
    public static ForecastReport of(String estimator, Forecast forecast) {
        return new ForecastReport(estimator, forecast);
    }

    /** Adds the rows before the forecast, in its units. The transforms that gave them title the axes. */
    public ForecastReport history(Panel rows, Transforms applied) {
        history = rows;
        transforms = applied;
        return this;
    }

    /** Draws a scenario of this forecast, with the forecast itself beside it. */
    public ForecastReport scenario(Scenario given) {
        scenario = given;
        return this;
    }

    /**
     * Draws these series only.
     *
     * @throws InputException if the forecast lacks one
     */
    public ForecastReport targets(List<String> names) {
        series = unconditional.mean().select(names).series();
        return this;
    }

    /** Sets the coverages of the bands. The default is 0.5 and 0.9. */
    public ForecastReport intervals(List<Double> shares) {
        coverages = List.copyOf(shares);
        return this;
    }

    /** Draws the sums from step 1 to each step, without the history. */
    public ForecastReport cumulative() {
        cumulative = true;
        return this;
    }

    /** Lists these warnings too, such as those of the data and the model. */
    public ForecastReport warnings(List<Warning> more) {
        warnings = List.copyOf(more);
        return this;
    }

    /**
     * Writes one HTML page that works offline.
     *
     * @param dataName opens the page
     * @throws InputException if the file cannot be written
     */
    public void write(Path file, String dataName) {
        Forecast forecast = summed(scenario == null ? unconditional : scenario.forecast());
        Optional<Panel> beside =
                Optional.ofNullable(scenario).map(given -> summed(unconditional).mean());
        List<Bounds> bounds = forecast.variance().isEmpty() && !forecast.hasQuantiles()
                ? List.of()
                : coverages.stream()
                        .map(share -> new Bounds(share, forecast.lower(share), forecast.upper(share)))
                        .toList();
        List<String> shown = series.stream().limit(MOST_SERIES).toList();
        Page page = new Page(
                        scenario == null ? "Forecast" : "Scenario",
                        dataName,
                        finding(forecast.mean(), beside, bounds, shown))
                .charts(shown.stream()
                        .map(name -> chart(name, forecast.mean(), beside, bounds))
                        .toList());
        if (shown.size() < series.size()) {
            page.text("These are the first " + shown.size() + " of " + series.size() + " series.");
        }
        List<String> details = new ArrayList<>(List.of("estimator: " + estimator));
        Optional.ofNullable(history).ifPresent(rows -> details.add("data: " + rows));
        Optional.ofNullable(scenario).ifPresent(given -> details.add("scenario: " + given));
        page.warnings(Stream.concat(warnings.stream(), forecast.warnings().stream())
                        .distinct()
                        .toList())
                .section("Settings and details")
                .facts(details)
                .write(file);
    }

    private Forecast summed(Forecast steps) {
        return cumulative ? steps.cumulative() : steps;
    }

    /** Returns the rows that are drawn before the forecast, if there are any. */
    private Optional<Panel> past(String name) {
        return Optional.ofNullable(history)
                .filter(rows -> !cumulative && rows.series().contains(name))
                .map(rows -> rows.select(List.of(name))
                        .last(Math.min(
                                rows.periods(), Math.max(FEWEST_ROWS, HISTORY_RATIO * unconditional.horizon()))));
    }

    private Chart chart(String name, Panel mean, Optional<Panel> beside, List<Bounds> bounds) {
        Optional<Panel> past = past(name);
        FanChart fan = new FanChart(
                name,
                Stream.concat(past.stream(), Stream.of(mean))
                        .flatMap(rows -> IntStream.range(0, rows.periods()).mapToObj(rows.timeline()::label))
                        .toList(),
                past.map(rows -> rows.column(0)).orElse(new double[0]));
        Chart chart = fan.draw(
                        beside.isPresent() ? "scenario" : "forecast",
                        mean.column(name),
                        bounds.stream()
                                .map(band -> new FanChart.Band(
                                        band.coverage(),
                                        band.lower().column(name),
                                        band.upper().column(name)))
                                .toList())
                .in(unit(name));
        return beside.map(plain ->
                        chart.with("without the scenario", Chart.Mark.REFERENCE, fan.continued(plain.column(name))))
                .orElse(chart);
    }

    private String unit(String name) {
        String transform = transforms.nameOf(name);
        return (history == null
                        ? "in the units of the fit"
                        : transform.equals(Transform.NONE.toString())
                                ? "in the data's units"
                                : "after the transform " + transform)
                + (cumulative ? ", summed from step 1" : "");
    }

    private String finding(Panel mean, Optional<Panel> beside, List<Bounds> bounds, List<String> shown) {
        ForecastFinding finding =
                new ForecastFinding(mean, bounds.stream().max(Comparator.comparingDouble(Bounds::coverage)));
        return estimator + " forecasts " + (series.size() == 1 ? series.get(0) : series.size() + " series") + " from "
                + mean.timeline().label(0) + " to " + mean.timeline().label(mean.periods() - 1)
                + beside.map(plain -> ", under a scenario." + finding.ofScenario(shown, plain))
                        .orElseGet(() -> "." + finding.ofChange(shown, this::lastValue));
    }

    private double lastValue(String name) {
        double[] seen = Vectors.observed(past(name).map(rows -> rows.column(0)).orElse(new double[0]));
        return seen.length == 0 ? Double.NaN : seen[seen.length - 1];
    }
}
