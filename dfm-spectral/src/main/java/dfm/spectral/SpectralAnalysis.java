package dfm.spectral;

import dfm.api.FactorModel;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.core.data.Scaling;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a model of the spectral family shows by frequency. Immutable.
 *
 * <p>The model splits each series into a common component and a rest. Their spectra are estimated with Bartlett's window over
 * {@link #lags()} lags. That is apart from the model's own order, which is too short to resolve a business cycle.
 */
public final class SpectralAnalysis {
    /** A third of them make the fewest lags that resolve more than one band. */
    private static final int FEWEST_ROWS = 9;

    /**
     * A series' variance in a band. Both shares are NaN if it is constant, or has values too rarely for the band's cycles.
     *
     * @param series its name
     * @param common the common component's variance in the band, over that and the rest's
     * @param ofVariance the band's share of the series' whole variance
     */
    public record Share(String series, double common, double ofVariance) {}

    /**
     * A series' timing against a reference series. The numbers are NaN where no lead is found.
     *
     * @param series its name
     * @param periods by how much it moves before the reference; negative for a lag
     * @param coherence the squared correlation of the two observed series in the band, once that lead is undone
     * @param opposite whether it moves against the reference
     */
    public record Lead(String series, double periods, double coherence, boolean opposite) {}

    /**
     * What {@code spectral-filter} held at each date. It changes every eighth row.
     *
     * @param choices the posterior means {@code forgetting}, which is the share of its weight that a row loses in a period, and
     *     {@code components}
     * @param spectrum at each frequency, the largest eigenvalue of the standardized series' spectral density, per series; a
     *     panel of copies of one white noise has 1
     * @param loadings those on the first principal component of what the own lags leave, in standard deviations
     */
    public record FilterHistory(Panel choices, Panel spectrum, Panel loadings) {}

    private final Panel window;
    private final Panel common;
    private final Optional<FilterHistory> history;
    private final int lags;
    private final Scaling scaling;
    private final List<CommonSplit> splits;
    private final List<CommonSplit.Products> products;

    private SpectralAnalysis(Panel window, Panel common, Optional<FilterHistory> history, int lags) {
        this.window = window;
        this.common = common;
        this.history = history;
        this.lags = lags;
        this.scaling = Scaling.of(window);
        double[] deviations = scaling.scale();
        this.splits = IntStream.range(0, deviations.length)
                .mapToObj(i -> CommonSplit.of(window, common, i, deviations[i]))
                .toList();
        this.products = splits.stream().map(split -> split.products(lags)).toList();
    }

    /** Tells whether a model is of the spectral family. */
    public static boolean suits(Forecaster model) {
        return model instanceof SpectralModel
                || model instanceof SpectralPlusModel
                || model instanceof GdfmModel
                || model instanceof SpectralFilterModel;
    }

    /**
     * Analyses a model on the data that it was fitted to. {@code spectral-filter} keeps no history, so it is run over the data
     * once more, and its first 48 rows, or a quarter of all, are left out.
     *
     * @throws InputException if the model is of another family, the data has other dates, or there are too few rows
     */
    public static SpectralAnalysis of(Forecaster model, Panel data) {
        if (!suits(model) || !(model instanceof Storable stored)) {
            throw new InputException("Bands, leads and the index need a model of the spectral family: spectral, "
                    + "spectral-plus, spectral-filter, lmdfm or gdfm.");
        }
        Timeline span = stored.span();
        if (data.periods() == 0 || !data.timeline().label(data.periods() - 1).equals(span.label(span.size() - 1))) {
            throw new InputException(
                    "The data (" + data.timeline() + ") must end where the model's does (" + span + ").");
        }
        if (model instanceof SpectralFilterModel filter) {
            if (data.periods() != span.size()) {
                throw new InputException("The filter is run once more, so the data (" + data.timeline()
                        + ") must start where the model's does (" + span + ").");
            }
            requireRows(data.periods() - FilterState.BLOCK);
            FilterReplay replay = FilterReplay.of(filter.settings(), data.select(filter.series()));
            return of(data, replay.common(), Optional.of(replay.history()));
        }
        return of(data, ((FactorModel) model).commonComponents().last(data.periods()), Optional.empty());
    }

    private static SpectralAnalysis of(Panel data, Panel common, Optional<FilterHistory> history) {
        requireRows(common.periods());
        Panel window = data.select(common.series()).last(common.periods());
        return new SpectralAnalysis(
                window, common, history, UsualBands.of(window.timeline()).lags(window.periods()));
    }

    private static void requireRows(int rows) {
        if (rows < FEWEST_ROWS) {
            throw new InputException("Too few rows: a spectrum needs common components in " + FEWEST_ROWS
                    + " periods, and the model has them in " + Math.max(0, rows) + ".");
        }
    }

    /** Returns the width M of the lag window, which resolves cycles of up to 2M periods. By default it just resolves the long run. */
    public int lags() {
        return lags;
    }

    /**
     * Returns the analysis with another lag window. A wider one blurs the bands less, and is noisier.
     *
     * @throws InputException unless the width is from 2 to half the periods
     */
    public SpectralAnalysis withLags(int width) {
        if (width < 2 || width > window.periods() / 2) {
            throw new InputException("The spectrum of " + window.periods() + " periods can have 2 to "
                    + window.periods() / 2 + " lags, not " + width + ".");
        }
        return new SpectralAnalysis(window, common, history, width);
    }

    /** Returns each series' common component, in its units, for the periods that are analysed. */
    public Panel commonComponents() {
        return common;
    }

    /** Returns the business cycle, the long run and the short run, in that order, as far as the lags tell them apart. */
    public List<CycleBand> usualBands() {
        return UsualBands.of(window.timeline()).resolvedBy(lags);
    }

    /**
     * Returns every series' shares in a band.
     *
     * @throws InputException if the lags do not resolve the band
     */
    public List<Share> shares(CycleBand band) {
        BandFilter filter = BandFilter.of(band, lags);
        return IntStream.range(0, splits.size())
                .mapToObj(i -> {
                    String name = window.series().get(i);
                    CommonSplit.Products sums = products.get(i);
                    double shared = filter.power(sums.common());
                    // With a value in every s-th row, the spectrum is s copies of itself, of which a band holds one.
                    double copies = splits.get(i).stride();
                    return splits.get(i).shows(band)
                            ? new Share(
                                    name,
                                    shared / (shared + filter.power(sums.own())),
                                    copies * filter.power(sums.observed()) / sums.observed()[0])
                            : new Share(name, Double.NaN, Double.NaN);
                })
                .toList();
    }

    /**
     * Returns every series' lead over a reference series in a band. Leads and lags of under half the {@link #lags()} are found.
     * They are those of the common components for {@code spectral-filter}, which halves their error. The other models have too
     * few factors for every delay, which shifts their common components in time, so the series themselves are timed.
     *
     * @throws InputException if the reference is unknown or constant, or the lags do not resolve the band
     */
    public List<Lead> leads(String reference, CycleBand band) {
        CommonSplit against = varying(reference);
        LeadSearch search = new LeadSearch(
                against, BandFilter.of(band, lags), history.isPresent() ? CommonSplit::common : CommonSplit::observed);
        return IntStream.range(0, splits.size())
                .mapToObj(i -> against.shows(band) && splits.get(i).shows(band)
                        ? search.of(window.series().get(i), splits.get(i), products.get(i))
                        : new Lead(window.series().get(i), Double.NaN, Double.NaN, false))
                .toList();
    }

    /** Returns the {@link #index(String, double) index} of cycles longer than a year; in daily data, than 6 periods. */
    public Panel index(String target) {
        double usual = UsualBands.of(window.timeline()).cutoff();
        return index(target, Math.max(usual, 2 * varying(target).stride()));
    }

    /**
     * Returns a one-sided index of a target's medium- and long-run component, in its units. The columns are {@code observed},
     * {@code index}, and {@code two-sided}: the low-pass filter that the index stands in for, which lacks both ends. The
     * index weighs only present and past rows, with weights that are estimated from all.
     *
     * @param cutoff the length of the shortest cycle that is kept
     * @throws InputException if the target is unknown, constant or too short, or the lags do not resolve the cutoff
     */
    public Panel index(String target, double cutoff) {
        CommonSplit split = varying(target);
        CycleBand band = new CycleBand("index", cutoff, Double.POSITIVE_INFINITY);
        if (!split.shows(band)) {
            throw new InputException("\"" + target + "\" has a value every " + split.stride()
                    + " rows, so the cutoff of its index must be " + 2 * split.stride() + " periods or more.");
        }
        return LongRunIndex.of(window.select(List.of(target)), split, splits, BandFilter.of(band, lags), cutoff);
    }

    /** Returns how {@code spectral-filter} moved over time, and nothing for the other models. */
    public Optional<FilterHistory> history() {
        return history;
    }

    private CommonSplit varying(String name) {
        if (scaling.positionOf(name) < 0) {
            throw new InputException(
                    "\"" + name + "\" does not vary from " + window.timeline() + ". Name another series.");
        }
        return splits.get(window.indexOf(name));
    }
}
