package dfm.spectral;

import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.HermitianEigen;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A second run of {@code spectral-filter} over its rows, which notes what the filter itself does not keep. Every entry rests
 * on the rows up to its own.
 *
 * @param common each series' common component, in its units
 * @param history what the filter held after each block
 */
record FilterReplay(Panel common, SpectralAnalysis.FilterHistory history) {
    /** The filter's first rows are left out, since it has learnt too little: these, or a quarter of all. */
    private static final int BURN_IN = 48;

    private record Snapshot(FilterMoments.Choice choice, double[] spectrum, double[] loadings) {}

    static FilterReplay of(Parameters settings, Panel data) {
        int periods = data.periods();
        int n = data.seriesCount();
        Frequencies frequencies = new Frequencies(settings.get(SpectralFilterEstimator.LAGS) + 1, 1);
        Dense common = new Dense(periods, n);
        Dense means = new Dense(periods, n);
        List<Snapshot> snapshots = new ArrayList<>();
        FilterState.Running before = SpectralFilterEstimator.start(data, settings);
        double[] loadings = new double[n];
        for (int from = 0; from < periods; from += FilterState.BLOCK) {
            int to = Math.min(periods, from + FilterState.BLOCK);
            FilterState.Running after =
                    before.after(data.slice(from, to), settings.get(SpectralFilterEstimator.OUTLIERS));
            extend(common, from, before, after.state().waiting(), to - from);
            double[] mean = before.state().settled().scale().mean();
            means.put(from, 0, Dense.of(to - from, n, (t, i) -> mean[i]));
            FilterState.Present present = after.present();
            loadings = loadings(present.moments().likeliest(), loadings);
            snapshots.add(new Snapshot(present.moments().choice(), spectrum(present, frequencies), loadings));
            before = after;
        }
        int start = Math.max(FilterState.BLOCK, Math.min(BURN_IN, periods / 4));
        Panel shown = data.slice(start, periods);
        // A row shows the last block that had ended by then. The last row ends one too.
        List<Snapshot> byRow = IntStream.range(start, periods)
                .mapToObj(t -> snapshots.get(t == periods - 1 ? snapshots.size() - 1 : (t + 1) / FilterState.BLOCK - 1))
                .toList();
        double sign =
                byRow.stream().mapToDouble(row -> Vectors.sum(row.loadings())).sum() < 0 ? -1 : 1;
        return new FilterReplay(
                shown.withValues((t, i) -> means.get(start + t, i) + common.get(start + t, i)),
                new SpectralAnalysis.FilterHistory(
                        Panel.of(shown.timeline(), List.of("forgetting", "components"), (t, k) -> {
                            FilterMoments.Choice choice = byRow.get(t).choice();
                            return k == 0 ? choice.forgetting() : choice.components();
                        }),
                        Panel.of(shown.timeline(), labels(frequencies), (t, q) -> byRow.get(t)
                                .spectrum()[q]),
                        shown.withValues((t, i) -> sign * byRow.get(t).loadings()[i])));
    }

    /**
     * Adds the common components of a block, about the means. That of a rest is its projection plus the common part of its
     * innovation, and the series' own lags carry it on.
     */
    private static void extend(Dense common, int from, FilterState.Running filter, Dense rows, int count) {
        FilterMoments moments = filter.state().settled();
        FilterDynamics dynamics = filter.dynamics();
        FilterMoments.Batch batch = moments.batch(dynamics, rows, count);
        Dense expected = dynamics.expected(batch.lagged());
        Dense innovations = batch.outcomes().minus(expected);
        Dense exposures = moments.innovations().distinctExposures();
        double[] units = moments.scale().deviations();
        for (int t = 0; t < count; t++) {
            double[] shared = dynamics.commonPart(exposures, innovations.row(t));
            for (int i = 0; i < units.length; i++) {
                double value = units[i] * (expected.get(t, i) + shared[i]);
                for (int lag = 1; lag <= Math.min(from + t, OwnMoments.LAGS); lag++) {
                    value += dynamics.own().get(i, lag - 1) * common.get(from + t - lag, i);
                }
                common.set(from + t, i, value);
            }
        }
    }

    /** Returns the loadings on the first principal component of the rests, signed like the last ones. */
    private static double[] loadings(FadingMoments stack, double[] last) {
        Dense present = stack.root().rowRange(0, last.length);
        double[] loadings = present.times(Eigen.ofGram(present, 1).vectors().column(0));
        double sign = Vectors.dot(loadings, last) < 0 ? -1 : 1;
        return Vectors.scaled(loadings, sign * stack.toLoadings());
    }

    /** Returns the largest eigenvalue of the standardized series' spectral density matrix at each frequency, per series. */
    private static double[] spectrum(FilterState.Present present, Frequencies frequencies) {
        FadingMoments stack = present.moments().likeliest();
        Dense own = present.dynamics().own();
        double unit = Math.pow(stack.toLoadings(), 2) / frequencies.period() / own.rows();
        return Vectors.of(frequencies.count(), q -> unit * largestEigenvalue(stack.root(), own, frequencies.angle(q)));
    }

    /** The root of the matrix is the DFT of the stack's root, divided by the transfer function of each series' own lags. */
    private static double largestEigenvalue(Dense root, Dense own, double angle) {
        int n = own.rows();
        Dense real = new Dense(n, root.columns());
        Dense imaginary = new Dense(n, root.columns());
        for (int lag = 0; lag < root.rows() / n; lag++) {
            Dense block = root.rowRange(lag * n, (lag + 1) * n);
            real = real.plusScaled(Math.cos(angle * lag), block);
            imaginary = imaginary.plusScaled(-Math.sin(angle * lag), block);
        }
        double[] cosines = own.times(Vectors.of(own.columns(), k -> Math.cos(angle * (k + 1))));
        double[] sines = own.times(Vectors.of(own.columns(), k -> Math.sin(angle * (k + 1))));
        // The phases of the transfer functions leave the eigenvalues as they are.
        double[] gains = Vectors.of(n, i -> 1 / Math.hypot(1 - cosines[i], sines[i]));
        real = real.scaledRows(gains);
        imaginary = imaginary.scaledRows(gains);
        Dense mixed = real.transposeTimes(imaginary);
        return HermitianEigen.leading(real.gram().plus(imaginary.gram()), mixed.minus(mixed.transpose()), 1)
                .values()[0];
    }

    private static List<String> labels(Frequencies frequencies) {
        return IntStream.range(0, frequencies.count())
                .mapToObj(q -> q == 0
                        ? "frequency 0"
                        : String.format(Locale.ROOT, "cycles of %.2f periods", (double) frequencies.period() / q)
                                .replace(".00", ""))
                .toList();
    }
}
