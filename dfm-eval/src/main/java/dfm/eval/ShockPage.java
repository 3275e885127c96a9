package dfm.eval;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The page of a structural shock. */
final class ShockPage {
    /** More charts than these are not read, and make the page slow. */
    private static final int MOST_SERIES = 24;

    private ShockPage() {}

    static void write(StructuralShock shock, Forecast bands, double coverage, List<String> series, Path file) {
        List<String> shown = series.stream().limit(MOST_SERIES).toList();
        int horizon = bands.horizon() - 1;
        Panel lower = bands.lower(coverage);
        Panel upper = bands.upper(coverage);
        Panel shares = shock.varianceShares(horizon);
        Panel history = shock.history();
        Page page = new Page("Responses to a shock").text(shock + ".");
        if (!bands.warnings().isEmpty()) {
            page.section("Warnings").warnings(bands.warnings());
        }
        page.section("Responses")
                .text(String.format(
                                Locale.ROOT, "Periods after the shock, with %.0f%% bootstrap bands.", 100 * coverage)
                        + (shown.size() < series.size()
                                ? " These are the first " + shown.size() + " of " + series.size() + " series."
                                : ""))
                .grid(shown.stream()
                        .map(name -> Chart.withBand(name, bands.mean(), lower, upper))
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
                        .map(name -> Chart.of(name, history.select(List.of(name))))
                        .toList())
                .write(file);
    }
}
