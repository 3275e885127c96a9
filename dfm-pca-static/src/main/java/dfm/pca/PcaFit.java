package dfm.pca;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Warning;
import dfm.core.data.Extraction;
import dfm.core.data.OwnPeriods;
import dfm.core.data.Preparation;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a {@link PcaModel} stores.
 *
 * @param preparation the way to standardized rows
 * @param aggregates the series of a lower frequency
 * @param extraction the way from those rows to the factors
 * @param rotation the way to the factors that are reported
 * @param shares of the variance, for the leading components
 * @param iterations those that EM took
 * @param training the window, on which each regression is run when it is asked for
 * @param applied the other rows that the model was applied to, if any
 * @param warnings those of the fit
 */
record PcaFit(
        Preparation preparation,
        List<Aggregate> aggregates,
        Extraction extraction,
        Rotation rotation,
        double[] shares,
        int iterations,
        Panel training,
        List<Panel> applied,
        List<Warning> warnings) {
    /** Returns the rows that end at the origin. */
    Panel rows() {
        return applied.isEmpty() ? training : applied.get(0);
    }

    Unbalanced standardize(Panel panel) {
        return new Unbalanced(preparation.observed(panel), aggregates);
    }

    PcaFit applyTo(Panel history, int fewest) {
        Panel latest = preparation.lastRows(history, fewest, training);
        List<String> names = preparation.scaling().keptSeries();
        for (Aggregate series : aggregates) {
            double[] values = latest.column(names.get(series.column()));
            int last = OwnPeriods.lastObserved(values);
            if (IntStream.range(0, last).anyMatch(t -> !Double.isNaN(values[t]) && (last - t) % series.stride() != 0)) {
                throw new InputException("Series \"" + names.get(series.column()) + "\" had one value in "
                        + series.stride() + " rows when the model was fitted, and has others now. Fit anew.");
            }
        }
        return new PcaFit(
                preparation, aggregates, extraction, rotation, shares, iterations, training, List.of(latest), warnings);
    }
}
