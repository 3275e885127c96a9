package dfm.cli.nowcast;

import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.cli.shell.TextTable;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import dfm.kalman.News;
import dfm.kalman.Nowcast;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The page of a nowcast. */
final class NowcastReport {
    private static final int PERIODS_SHOWN = 24;

    private NowcastReport() {}

    /** Takes the model at the end of the data. */
    static Page page(Nowcast nowcast, FactorModel model, Panel data, double coverage) {
        Forecast path = nowcast.path();
        Page page = new Page("Nowcast of " + nowcast.target() + ", " + nowcast.period())
                .section("The estimate")
                .facts(List.of(
                        "nowcast: " + TextTable.number(nowcast.value()),
                        Math.round(100 * coverage) + "% interval: "
                                + TextTable.number(path.lower(coverage).get(0, 0)) + " to "
                                + TextTable.number(path.upper(coverage).get(0, 0)),
                        "data: " + data))
                .chart(history(nowcast, data, coverage));
        nowcast.news().ifPresent(news -> news(page, news, nowcast));
        return page.section("Factors")
                .chart(Chart.of("", model.factors()))
                .section("Warnings")
                .warnings(path.warnings());
    }

    /** Draws the last published values, and the estimates after them. */
    private static Chart history(Nowcast nowcast, Panel data, double coverage) {
        Forecast path = nowcast.path();
        double[] column = data.column(nowcast.target());
        int[] rows = IntStream.range(0, column.length)
                .filter(row -> !Double.isNaN(column[row]))
                .toArray();
        int shown = Math.min(PERIODS_SHOWN, rows.length);
        boolean quarters = path.mean().timeline().frequency() == Frequency.QUARTERLY;
        List<String> labels = new ArrayList<>();
        Arrays.stream(rows, rows.length - shown, rows.length)
                .forEach(row -> labels.add(
                        quarters
                                ? Timeline.of(
                                                Frequency.QUARTERLY,
                                                List.of(data.timeline().time(row)))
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
                .text("The previous nowcast was " + TextTable.number(news.previous()) + ". Revisions add "
                        + TextTable.number(news.revisions()) + " and news " + TextTable.number(news.impact())
                        + ", which gives " + TextTable.number(nowcast.value()) + ".");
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
        page.table(new Table(
                "Releases",
                List.of("series", "period", "block", "actual", "expected", "weight", "impact"),
                news.releases().stream()
                        .map(release -> Stream.concat(
                                        Stream.of(release.series(), release.period(), release.block())
                                                .map(Cell::of),
                                        DoubleStream.of(
                                                        release.actual(),
                                                        release.expected(),
                                                        release.weight(),
                                                        release.impact())
                                                .mapToObj(value -> new Cell(
                                                        TextTable.number(value), OptionalDouble.of(value), "")))
                                .toList())
                        .toList(),
                List.of()));
    }
}
