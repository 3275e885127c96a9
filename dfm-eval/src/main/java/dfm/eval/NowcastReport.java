package dfm.eval;

import dfm.api.Cadence;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.eval.Table.Cell;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import dfm.kalman.KalmanModel;
import dfm.kalman.News;
import dfm.kalman.Nowcast;
import dfm.numerics.Vectors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A nowcast with its intervals and news, as tables and as a page with charts. Immutable. */
public final class NowcastReport {
    private static final int PERIODS_SHOWN = 24;

    private final Nowcast nowcast;
    private final double coverage;

    private NowcastReport(Nowcast nowcast, double coverage) {
        this.nowcast = nowcast;
        this.coverage = coverage;
    }

    /** Reports on a nowcast, with intervals of a coverage such as 0.9. */
    public static NowcastReport of(Nowcast nowcast, double coverage) {
        return new NowcastReport(nowcast, coverage);
    }

    /** Returns the news by release and by block if there is any, and the estimates if there are several periods. */
    public List<Table> tables() {
        List<Table> tables = new ArrayList<>();
        nowcast.news().filter(news -> !news.releases().isEmpty()).ifPresent(news -> {
            tables.add(releases("", news));
            tables.add(new Table(
                    "",
                    List.of("block", "impact"),
                    news.impactByBlock().entrySet().stream()
                            .map(block -> List.of(Cell.of(block.getKey()), Cell.of(block.getValue())))
                            .toList(),
                    List.of()));
        });
        Panel mean = nowcast.path().mean();
        Panel lower = nowcast.path().lower(coverage);
        Panel upper = nowcast.path().upper(coverage);
        if (mean.periods() > 1) {
            tables.add(new Table(
                    "",
                    List.of("period", "estimate", "lower", "upper"),
                    IntStream.range(0, mean.periods())
                            .mapToObj(k -> List.of(
                                    Cell.of(mean.timeline().label(k)),
                                    Cell.of(mean.get(k, 0)),
                                    Cell.of(lower.get(k, 0)),
                                    Cell.of(upper.get(k, 0))))
                            .toList(),
                    List.of()));
        }
        return List.copyOf(tables);
    }

    /**
     * Writes one HTML page that works offline.
     *
     * @param model the model that gave the nowcast
     * @param data the newest data that the nowcast saw
     * @throws InputException if the file cannot be written
     */
    public void write(Path file, KalmanModel model, Panel data) {
        Forecast path = nowcast.path();
        Page page = new Page("Nowcast of " + nowcast.target() + ", " + nowcast.period())
                .section("The estimate")
                .facts(List.of(
                        "nowcast: " + shown(nowcast.value()),
                        Math.round(100 * coverage) + "% interval: "
                                + shown(path.lower(coverage).get(0, 0)) + " to "
                                + shown(path.upper(coverage).get(0, 0)),
                        "data: " + data))
                .chart(history(nowcast, data, coverage));
        nowcast.news().ifPresent(news -> news(page, news, nowcast));
        page.section("Factors")
                .chart(Chart.of("", model.applyTo(data).factors()))
                .section("Warnings")
                .warnings(path.warnings())
                .write(file);
    }

    /** Draws the last published values, and the estimates after them. */
    private static Chart history(Nowcast nowcast, Panel data, double coverage) {
        Forecast path = nowcast.path();
        double[] column = data.column(nowcast.target());
        int[] rows = IntStream.range(0, column.length)
                .filter(row -> !Double.isNaN(column[row]))
                .toArray();
        int shown = Math.min(PERIODS_SHOWN, rows.length);
        Cadence own = path.mean().timeline().cadence();
        List<String> labels = new ArrayList<>();
        Arrays.stream(rows, rows.length - shown, rows.length)
                .forEach(row -> labels.add(
                        own.months() > 0
                                ? Timeline.of(own, List.of(data.timeline().time(row)))
                                        .label(0)
                                : data.timeline().label(row)));
        IntStream.range(0, path.horizon())
                .mapToObj(path.mean().timeline()::label)
                .forEach(labels::add);
        Map<String, Panel> estimates =
                Map.of("estimate", path.mean(), "lower", path.lower(coverage), "upper", path.upper(coverage));
        return Chart.lines(
                "",
                "period",
                labels,
                List.of("published", "estimate", "lower", "upper"),
                name -> Vectors.of(labels.size(), t -> {
                    Panel estimate = estimates.get(name);
                    if (t < shown) {
                        return estimate == null || t == shown - 1 ? column[rows[rows.length - shown + t]] : Double.NaN;
                    }
                    return estimate == null ? Double.NaN : estimate.get(t - shown, 0);
                }));
    }

    private static void news(Page page, News news, Nowcast nowcast) {
        page.section("News")
                .text("The previous nowcast was " + shown(news.previous()) + ". Revisions add "
                        + shown(news.revisions()) + " and news " + shown(news.impact())
                        + ", which gives " + shown(nowcast.value()) + ".");
        if (news.releases().isEmpty()) {
            return;
        }
        page.charts(List.of(
                Chart.bars(
                        "Impact by release",
                        "series",
                        news.releases().stream().map(News.Release::series).toList(),
                        "impact",
                        news.releases().stream()
                                .mapToDouble(News.Release::impact)
                                .toArray()),
                Chart.bars(
                        "Impact by block",
                        "block",
                        List.copyOf(news.impactByBlock().keySet()),
                        "impact",
                        news.impactByBlock().values().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray())));
        releases("Releases", news).addTo(page);
    }

    private static Table releases(String title, News news) {
        return new Table(
                title,
                List.of("series", "period", "block", "actual", "expected", "weight", "impact"),
                news.releases().stream()
                        .map(release -> List.of(
                                Cell.of(release.series()),
                                Cell.of(release.period()),
                                Cell.of(release.block()),
                                Cell.of(release.actual()),
                                Cell.of(release.expected()),
                                Cell.of(release.weight()),
                                Cell.of(release.impact())))
                        .toList(),
                List.of());
    }

    private static String shown(double value) {
        return Cell.of(value).text();
    }
}
