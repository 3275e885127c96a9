package dfm.eval;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.StructuralModel;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.core.data.SeriesShock;
import dfm.core.forecast.MovingAverage;
import dfm.eval.structural.FactorSystemView;
import dfm.eval.structural.ShockImpact;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One structural shock in a factor model: its responses with bands, its share of the forecast errors, and its part in the
 * history. Immutable.
 *
 * <p>A series in an ordering stands for its common component, so the results do not depend on the factors' rotation.
 */
public final class StructuralShock {
    /** Below this F, the rule of thumb of Staiger and Stock (1997), an instrument is weak. */
    private static final double WEAK = 10;

    private final FactorSystemView system;
    private final String name;
    private final Scheme scheme;
    private final ShockImpact found;
    private final Size size;

    /** Identifies the shock in a model whose rows took the innovations of some rows of the sample. */
    private record Scheme(String description, BiFunction<FactorSystemView, IntUnaryOperator, ShockImpact> identify) {}

    /** How large the shock is, and how each series' responses are summed. */
    private record Size(double amount, boolean inUnits, Transforms sums) {}

    private StructuralShock(FactorSystemView system, String name, Scheme scheme, Size size) {
        this.system = system;
        this.name = name;
        this.scheme = scheme;
        this.size = size;
        this.found = scheme.identify.apply(system, row -> row);
    }

    private static StructuralShock of(StructuralModel model, String name, Scheme scheme) {
        return new StructuralShock(
                FactorSystemView.of(model), name, scheme, new Size(1, false, Transforms.all(Transform.NONE)));
    }

    /**
     * Identifies a shock by an ordering of series or factors: it moves none of those before its own within the period. Its
     * size is one standard deviation.
     *
     * @param ordering for a {@code favar}, its {@code factors().series()}
     * @throws InputException if the ordering does not identify it
     */
    public static StructuralShock ordered(StructuralModel model, List<String> ordering, String name) {
        List<String> order = List.copyOf(ordering);
        return of(
                model,
                name,
                new Scheme(
                        "the ordering " + String.join(", ", order),
                        (system, sources) -> ShockImpact.ordered(system, order, name)));
    }

    /**
     * Identifies a shock to a series by an external instrument. Its size is one standard deviation.
     *
     * @param instrument one series, which is matched to the sample by date and may have gaps
     * @throws InputException if it hardly overlaps the sample
     */
    public static StructuralShock instrumented(StructuralModel model, Panel instrument, String name) {
        if (instrument.seriesCount() != 1) {
            throw new InputException("An instrument is one series, not " + instrument.seriesCount() + ".");
        }
        Map<String, Double> byDate = new HashMap<>();
        IntStream.range(0, instrument.periods())
                .forEach(t -> byDate.put(instrument.timeline().label(t), instrument.get(t, 0)));
        Timeline sample = model.data().timeline();
        double[] values = Vectors.of(sample.size(), t -> byDate.getOrDefault(sample.label(t), Double.NaN));
        return of(
                model,
                name,
                new Scheme(
                        "the instrument " + instrument.series().get(0),
                        (system, sources) -> ShockImpact.instrumented(
                                system, Vectors.of(values.length, t -> values[sources.applyAsInt(t)]), name)));
    }

    /** Returns the shock with a size in its standard deviations. */
    public StructuralShock ofSize(double deviations) {
        return new StructuralShock(
                system, name, scheme, new Size(SeriesShock.requireFinite(name, deviations), false, size.sums));
    }

    /** Returns the shock that moves its own series at once by some of its units: the unit effect of Stock and Watson (2016). */
    public StructuralShock withEffect(double units) {
        return new StructuralShock(
                system, name, scheme, new Size(SeriesShock.requireFinite(name, units), true, size.sums));
    }

    /** Returns the shock with each series' responses summed as often as it was differenced. A logarithm stays one. */
    public StructuralShock cumulated(Transforms transforms) {
        return new StructuralShock(system, name, scheme, new Size(size.amount, size.inUnits, transforms));
    }

    /** Returns every series' response at steps 0 to {@code horizon}, in its units. */
    public Panel responses(int horizon) {
        return labelled(0, responses(system, found, Forecast.requireHorizon(horizon)));
    }

    private Dense responses(FactorSystemView in, ShockImpact shock, int horizon) {
        double scale = size.amount / (size.inUnits ? Vectors.dot(in.exposure(name), shock.impact()) : 1);
        return summed(in.responses(Vectors.scaled(shock.impact(), scale), horizon));
    }

    /** Sums over each series' own periods, in place. */
    private Dense summed(Dense rows) {
        Panel data = system.model().data();
        for (int i = 0; i < rows.columns(); i++) {
            int order = size.sums.of(data.series().get(i)).order();
            int stride = order == 0 ? 1 : data.stride(i);
            for (int pass = 0; pass < order; pass++) {
                for (int step = stride; step < rows.rows(); step++) {
                    rows.add(step, i, rows.get(step - stride, i));
                }
            }
        }
        return rows;
    }

    private Panel labelled(int first, Dense rows) {
        return Panel.of(Timeline.numbered(first, rows.rows()), system.series(), rows::get);
    }

    /**
     * Returns the responses with bootstrap bands, as the {@code lower} and {@code upper} of a forecast whose row 0 is the impact.
     * Each draw estimates the factors anew. The bands are Hall's (1988) symmetric intervals: their half-width is a quantile of
     * the draws' distances from the estimate, so it includes the estimate's bias.
     */
    public Forecast bands(int horizon, int draws, long seed, Execution execution) {
        Panel point = responses(horizon);
        List<Dense> drawn = execution.resample(
                system,
                draws,
                seed,
                draw -> responses(
                        draw.system(), scheme.identify.apply(draw.system(), t -> draw.sources()[t]), horizon));
        int width = point.seriesCount();
        double[][] distances = new double[point.periods() * width][];
        Arrays.setAll(
                distances,
                cell -> Vectors.sorted(Vectors.of(
                        drawn.size(),
                        k -> Math.abs(drawn.get(k).data()[cell] - point.get(cell / width, cell % width)))));
        List<Warning> failed = drawn.size() == draws
                ? List.of()
                : List.of(new Warning(
                        "draws",
                        (draws - drawn.size()) + " of " + draws + " draws could not be estimated, and are left out."));
        return Forecast.of(point)
                .withVariance((step, i) ->
                        Vectors.dot(distances[step * width + i], distances[step * width + i]) / drawn.size())
                .withQuantiles(p -> point.withValues((step, i) -> point.get(step, i)
                        + Math.signum(p - 0.5) * halfWidth(distances[step * width + i], Math.abs(2 * p - 1))))
                .withWarnings(warnings())
                .withWarnings(failed);
    }

    /** Of B sorted distances, number (B + 1) x coverage gives that coverage whatever B is (Davison and Hinkley, 1997). */
    private static double halfWidth(double[] distances, double coverage) {
        double rank = (distances.length + 1) * coverage;
        return rank < 1
                ? rank * distances[0]
                : Vectors.quantile(distances, Math.min(1, (rank - 1) / Math.max(1, distances.length - 1)));
    }

    /**
     * Returns the shock's share in the variance of each series' forecast error, 1 to {@code horizon} steps ahead. That variance
     * includes the series' own noise, taken as white.
     */
    public Panel varianceShares(int horizon) {
        int last = Forecast.requireHorizon(horizon) - 1;
        Dense root = Eigen.of(system.process().innovations()).root();
        Dense noise = new Dense(horizon, system.noise().length);
        noise.put(
                0, 0, Dense.ofRows(Arrays.stream(system.noise()).map(Math::sqrt).toArray()));
        Dense total = IntStream.range(0, root.columns())
                .mapToObj(k -> variances(system.responses(root.column(k), last)))
                .reduce(variances(noise), Dense::plus);
        Dense own = variances(system.responses(found.impact(), last));
        return labelled(1, Dense.of(horizon, own.columns(), (step, i) -> own.get(step, i) / total.get(step, i)));
    }

    private Dense variances(Dense responses) {
        Dense weights = summed(responses);
        double[][] columns = new double[weights.columns()][];
        Arrays.setAll(columns, i -> MovingAverage.variances(weights.columnRange(i, i + 1)));
        return Dense.ofRows(columns).transpose();
    }

    /**
     * Returns what the shock has added to each series in each period of the sample after the VAR's first lags. Those of all
     * shocks of an ordering, with the start's fading effect and the series' own noise, sum to the series.
     */
    public Panel history() {
        double[] path = found.path(system);
        Dense parts = summed(
                system.driven(Dense.of(path.length, found.impact().length, (t, k) -> path[t] * found.impact()[k])));
        return Panel.of(system.model().data().last(path.length).timeline(), system.series(), parts::get);
    }

    /**
     * Writes one HTML page with a grid of responses, as papers print it, and the shock's shares and history.
     *
     * @param dataName opens the page
     * @param bands from {@link #bands}
     * @param series those to draw
     * @throws InputException if the file cannot be written
     */
    public void write(Path file, String dataName, Forecast bands, double coverage, List<String> series) {
        ShockPage.write(this, bands, coverage, series, file, dataName);
    }

    /** Says what a series' responses are measured in. */
    String unit(String series) {
        return switch (size.sums.of(series)) {
            case NONE -> "in the units of the fit";
            case LOG, LOGDIFF, LOGDIFF2 -> "change in the logarithm";
            default -> "change in the level";
        };
    }

    /** Returns the first stage's F statistic, robust to heteroskedasticity, if an instrument identifies the shock. */
    public OptionalDouble firstStageF() {
        return Double.isNaN(found.firstStageF()) ? OptionalDouble.empty() : OptionalDouble.of(found.firstStageF());
    }

    /** Returns a warning if the instrument is weak. */
    public List<Warning> warnings() {
        return found.firstStageF() < WEAK
                ? List.of(new Warning(
                        "weak-instrument",
                        String.format(
                                Locale.ROOT,
                                "The instrument is weak: its first-stage F is %.1f, below 10. The responses are biased, and their bands too narrow.",
                                found.firstStageF())))
                : List.of();
    }

    /** Says what the shock is and how it is identified. */
    @Override
    public String toString() {
        String amount = BigDecimal.valueOf(size.amount).stripTrailingZeros().toPlainString();
        return "A shock to " + name
                + (size.inUnits
                        ? " that moves it by " + amount
                        : " of " + amount
                                + (Math.abs(size.amount) == 1 ? " standard deviation" : " standard deviations"))
                + ", identified by " + scheme.description
                + (firstStageF().isPresent()
                        ? String.format(Locale.ROOT, " (first-stage F %.1f)", found.firstStageF())
                        : "");
    }
}
