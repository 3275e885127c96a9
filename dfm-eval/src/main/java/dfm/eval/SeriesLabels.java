package dfm.eval;

import dfm.eval.Table.Cell;
import dfm.eval.report.Chart;
import dfm.kalman.News;
import dfm.kalman.Nowcast;
import dfm.kalman.NowcastSpecification;
import java.util.Optional;

/** What a page calls a series: the words of a specification where there is one. */
record SeriesLabels(Optional<NowcastSpecification> specification) {
    static final SeriesLabels PLAIN = new SeriesLabels(Optional.empty());

    String name(String series) {
        return specification.flatMap(file -> file.name(series)).orElse(series);
    }

    String units(String series) {
        return specification.flatMap(file -> file.units(series)).orElse("");
    }

    /** Returns the category of a release, or else its block, or in a model without blocks its series. */
    String category(News.Release release) {
        return specification
                .flatMap(file -> file.category(release.series()))
                .orElse(release.block().equals("all") ? name(release.series()) : release.block());
    }

    /** Returns the title of an axis that measures a series. */
    String axis(String series) {
        return units(series).isEmpty() ? name(series) + ", in the units of the fit" : units(series);
    }

    String finding(Nowcast nowcast, double value, double coverage, double lower, double upper) {
        String units = units(nowcast.target());
        return "The nowcast of " + name(nowcast.target()) + " for " + nowcast.period() + " is "
                + Cell.of(value).text()
                + (units.isEmpty() ? "" : " (" + units + ")") + ", with a " + Chart.interval(coverage) + " from "
                + Cell.of(lower).text() + " to " + Cell.of(upper).text() + ".";
    }

    String title(Nowcast nowcast) {
        return "Nowcast of " + name(nowcast.target()) + ", " + nowcast.period();
    }
}
