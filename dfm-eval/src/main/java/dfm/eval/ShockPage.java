package dfm.eval;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The page of a structural shock. */
final class ShockPage {
    /** More charts than these are not read, and make the page slow. */
    private static final int MOST_SERIES = 24;

    private ShockPage() {}

    static void write(
            StructuralShock shock, Forecast bands, double coverage, List<String> series, Path file, String dataName) {
        List<String> shown = series.stream().limit(MOST_SERIES).toList();
        int horizon = bands.horizon() - 1;
        Panel lower = bands.lower(coverage);
        Panel upper = bands.upper(coverage);
        Panel shares = shock.varianceShares(horizon);
        Panel history = shock.history();
        Page page = new Page("Responses to a shock", dataName, shock + ". " + largestShare(shares, shown))
                .warnings(bands.warnings());
        page.section("Responses")
                .text("Each band is a " + Chart.interval(coverage) + " from the bootstrap."
                        + (shown.size() < series.size()
                                ? " These are the first " + shown.size() + " of " + series.size() + " series."
                                : ""))
                .grid(shown.stream()
                        .map(name -> Chart.over(name, lower)
                                .along("periods after the shock")
                                .in(shock.unit(name))
                                .withBand(coverage, lower.column(name), upper.column(name))
                                .with("no effect", Chart.Mark.REFERENCE, new double[lower.periods()])
                                .with("response", Chart.Mark.LINE, bands.mean().column(name)))
                        .toList());
        List<Integer> steps = Stream.of(1, (horizon + 3) / 4, (horizon + 1) / 2, horizon)
                .distinct()
                .toList();
        new Table(
                        "The shock's share in the variance of the forecast errors",
                        Stream.concat(Stream.of("series"), steps.stream().map(step -> "h=" + step))
                                .toList(),
                        shown.stream()
                                .map(name -> Stream.concat(
                                                Stream.of(Table.Cell.of(name)),
                                                steps.stream()
                                                        .map(step -> Table.Cell.of(shares.get(step - 1, name), 3)))
                                        .toList())
                                .toList(),
                        List.of())
                .addTo(page.section("Variance"));
        page.section("History")
                .text("What the shock has added to each series.")
                .grid(shown.stream()
                        .map(name ->
                                Chart.of(name, history.select(List.of(name))).in(shock.unit(name)))
                        .toList())
                .write(file);
    }

    private static String largestShare(Panel shares, List<String> series) {
        int last = shares.periods() - 1;
        return series.stream()
                .filter(name -> !Double.isNaN(shares.get(last, name)))
                .max(Comparator.comparingDouble(name -> shares.get(last, name)))
                .map(name -> String.format(
                        Locale.ROOT,
                        "Of the series shown it matters most for %s, with %.0f%% of the variance of its forecast errors at step %d.",
                        name,
                        100 * shares.get(last, name),
                        last + 1))
                .orElse("");
    }
}
