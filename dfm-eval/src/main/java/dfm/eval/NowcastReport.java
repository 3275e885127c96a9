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
import dfm.kalman.NowcastSpecification;
import dfm.kalman.Nowcaster;
import dfm.numerics.Vectors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A nowcast with its intervals and news, as tables and as a page with charts. Immutable. */
public final class NowcastReport {
    private static final int PERIODS_SHOWN = 24;

    private final Nowcast nowcast;
    private final double coverage;

    private final SeriesLabels words;

    private NowcastReport(Nowcast nowcast, double coverage, SeriesLabels words) {
        this.words = words;
        this.nowcast = nowcast;
        this.coverage = coverage;
    }

    /** Reports on a nowcast, with intervals of a coverage such as 0.9. */
    public static NowcastReport of(Nowcast nowcast, double coverage) {
        return new NowcastReport(nowcast, coverage, SeriesLabels.PLAIN);
    }

    /** Returns a report whose page takes its names, units and categories from a specification. */
    public NowcastReport describedBy(NowcastSpecification specification) {
        return new NowcastReport(nowcast, coverage, new SeriesLabels(Optional.of(specification)));
    }

    /** Returns the news by release and by block and the revisions by series, if there are any, and the estimates if there are several periods. */
    public List<Table> tables() {
        List<Table> tables = new ArrayList<>();
        nowcast.news().filter(news -> !news.releases().isEmpty()).ifPresent(news -> {
            tables.add(releases("", news, SeriesLabels.PLAIN));
            tables.add(new Table(
                    "",
                    List.of("block", "impact"),
                    news.impactByBlock().entrySet().stream()
                            .map(block -> List.of(Cell.of(block.getKey()), Cell.of(block.getValue())))
                            .toList(),
                    List.of()));
        });
        if (!nowcast.revisionsBySeries().isEmpty()) {
            tables.add(revisions("", SeriesLabels.PLAIN));
        }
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
     * @param dataName opens the page
     * @param model the model that gave the nowcast
     * @param data the newest data that the nowcast saw
     * @throws InputException if the file cannot be written
     */
    public void write(Path file, String dataName, Nowcaster model, Panel data) {
        Forecast path = nowcast.path();
        Page page = new Page(
                        words.title(nowcast),
                        dataName,
                        words.finding(
                                nowcast,
                                nowcast.value(),
                                coverage,
                                path.lower(coverage).get(0, 0),
                                path.upper(coverage).get(0, 0)))
                .warnings(path.warnings())
                .chart(history(data));
        nowcast.news().ifPresent(news -> news(page, news));
        addFactors(page, model, data);
        page.section("Settings and details").facts(List.of("data: " + data)).write(file);
    }

    static void addFactors(Page page, Nowcaster model, Panel data) {
        if (model instanceof KalmanModel kalman) {
            Panel factors = kalman.applyTo(data).factors();
            page.section("Factors")
                    .chart(Chart.of(
                                    "Smoothed factors",
                                    Panel.of(factors.timeline(), kalman.factorNames(), factors::get))
                            .in("factor, without a unit"));
        }
    }

    private Table revisions(String title, SeriesLabels names) {
        return new Table(
                title,
                List.of("revised series", "impact"),
                nowcast.revisionsBySeries().entrySet().stream()
                        .map(series -> List.of(Cell.of(names.name(series.getKey())), Cell.of(series.getValue())))
                        .toList(),
                List.of());
    }

    /** Draws the last published values, and the estimates after them. */
    private Chart history(Panel data) {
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
        double[] published = Vectors.of(shown, t -> column[rows[rows.length - shown + t]]);
        return new FanChart(words.name(nowcast.target()), labels, published)
                .draw(
                        "estimate",
                        path.mean().column(0),
                        List.of(new FanChart.Band(
                                coverage,
                                path.lower(coverage).column(0),
                                path.upper(coverage).column(0))))
                .along("period")
                .in(words.axis(nowcast.target()));
    }

    private void news(Page page, News news) {
        page.section("News")
                .text("The previous nowcast was " + shown(news.previous()) + ". Revisions add "
                        + shown(news.revisions()) + " and news " + shown(news.impact())
                        + ", which gives " + shown(nowcast.value()) + ".");
        if (!news.releases().isEmpty()) {
            addReleases(page, news);
        }
        if (!nowcast.revisionsBySeries().isEmpty()) {
            revisions("Revisions", words).addTo(page);
        }
    }

    private void addReleases(Page page, News news) {
        boolean described = words.specification().isPresent();
        Map<String, Double> groups = described
                ? news.releases().stream()
                        .collect(Collectors.groupingBy(
                                words::category, TreeMap::new, Collectors.summingDouble(News.Release::impact)))
                : news.impactByBlock();
        String group = described ? "category" : "block";
        String impact = "impact on the nowcast";
        page.charts(List.of(
                Chart.bars(
                        "Impact by release",
                        "series",
                        news.releases().stream()
                                .map(release -> words.name(release.series()) + ", " + release.period())
                                .toList(),
                        impact,
                        news.releases().stream()
                                .mapToDouble(News.Release::impact)
                                .toArray()),
                Chart.bars(
                        "Impact by " + group,
                        group,
                        List.copyOf(groups.keySet()),
                        impact,
                        groups.values().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray())));
        releases("Releases", news, words).addTo(page);
    }

    static Table releases(String title, News news, SeriesLabels words) {
        boolean described = words.specification().isPresent();
        return new Table(
                title,
                List.of("series", "period", described ? "category" : "block", "actual", "expected", "weight", "impact"),
                news.releases().stream()
                        .map(release -> List.of(
                                Cell.of(words.name(release.series())
                                        + (words.units(release.series()).isEmpty()
                                                ? ""
                                                : " (" + words.units(release.series()) + ")")),
                                Cell.of(release.period()),
                                Cell.of(described ? words.category(release) : release.block()),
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
