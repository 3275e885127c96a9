package dfm.auto.ragged;

import dfm.api.Estimators;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.auto.adaptive.AdaptiveModel;
import dfm.auto.combination.FittedMember;
import dfm.auto.combination.StoredMember;
import dfm.core.data.Aggregations;
import dfm.core.store.StateCodec;
import dfm.kalman.Nowcaster;
import dfm.kalman.bridge.Bridges;
import dfm.numerics.Vectors;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The members that nowcast a panel's quarterly and yearly series: the bridge, and for each target a small robust {@code em} of the
 * indicators that the bridge has found. Its size does not grow with the panel's.
 */
public final class SlowSeries {
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    private static final int SUMS = 40;
    private static final int EM_INDICATORS = 25;

    /** With more targets than this, the bridge serves alone. */
    private static final int MOST_EM_TARGETS = 10;

    /** Forty years of months bound the time of {@code em}. */
    private static final int EM_ROWS = 480;

    /** Fewer values than three years of quarters cannot choose among indicators. */
    private static final int FEWEST_VALUES = 12;

    private static final int FEWEST_FOR_TWO_FACTORS = 8;

    private static final String EM =
            "em(lags=2,tails=5,moving-variance=24,moving-mean=48,iterations=20,accelerate=true)";

    /** The stored format. */
    private record Saved(
            List<String> series,
            List<Stationarity> forms,
            ModelState bridges,
            List<String> targets,
            List<StoredMember> models) {}

    private final List<String> series;
    private final List<Stationarity> forms;
    private final Bridges bridges;
    private final List<String> targets;

    /** Each is labelled by its target. */
    private final List<FittedMember> models;

    private SlowSeries(
            List<String> series,
            List<Stationarity> forms,
            Bridges bridges,
            List<String> targets,
            List<FittedMember> models) {
        this.series = series;
        this.forms = forms;
        this.bridges = bridges;
        this.targets = targets;
        this.models = models;
    }

    /** Fits the members, if the panel has slower series that its indicators explain. */
    public static Optional<SlowSeries> fit(AdaptiveModel main, Estimators estimators) {
        Panel window = main.rows();
        List<String> slow = window.series().stream()
                .filter(name -> window.stride(window.indexOf(name)) > 1
                        && Vectors.observed(window.column(name)).length >= FEWEST_VALUES)
                .toList();
        if (slow.isEmpty()) {
            return Optional.empty();
        }
        int[] seasonal = main.seasonalSeries();
        List<Stationarity> forms = IntStream.range(0, window.seriesCount())
                .mapToObj(i -> Stationarity.of(window, i, Arrays.binarySearch(seasonal, i) >= 0))
                .toList();
        Panel stationary = stationary(forms, window);
        Bridges bridges = Bridges.fit(stationary, SUMS);
        List<String> targets = slow.stream()
                .filter(name -> stationary.stride(stationary.indexOf(name)) > 1
                        && !bridges.weights(name).isEmpty())
                .toList();
        List<FittedMember> models = new ArrayList<>();
        for (String target : targets.size() <= MOST_EM_TARGETS ? targets : List.<String>of()) {
            List<String> chosen = Stream.concat(
                            Stream.of(target),
                            bridges.weights(target).keySet().stream().limit(EM_INDICATORS))
                    .toList();
            Spec spec = Spec.parse(EM)
                    .with("factors", chosen.size() > FEWEST_FOR_TWO_FACTORS ? "2" : "1")
                    .with("quarterly", Aggregations.QUARTERLY.format(bridges.rule(target)));
            FittedMember.fit(
                            target,
                            estimators.create(spec),
                            1,
                            stationary.select(chosen).last(EM_ROWS),
                            new ArrayList<>())
                    .ifPresent(models::add);
        }
        return targets.isEmpty()
                ? Optional.empty()
                : Optional.of(new SlowSeries(window.series(), forms, bridges, targets, models));
    }

    public static SlowSeries restore(ModelState state, Estimators estimators) {
        Saved saved = CODEC.read(state, Saved.class);
        return new SlowSeries(
                saved.series,
                saved.forms,
                Bridges.restore(saved.bridges),
                saved.targets,
                saved.models.stream()
                        .map(model -> model.restore(estimators::create))
                        .toList());
    }

    public ModelState state() {
        return CODEC.write(new Saved(
                series,
                forms,
                bridges.state(),
                targets,
                models.stream().map(StoredMember::of).toList()));
    }

    private static Panel stationary(List<Stationarity> forms, Panel data) {
        return Panel.ofColumns(
                data.timeline(),
                data.series(),
                IntStream.range(0, forms.size())
                        .mapToObj(i -> forms.get(i).apply(data, i))
                        .toArray(double[][]::new));
    }

    Panel stationary(Panel data) {
        return stationary(forms, data.select(series));
    }

    public List<String> targets() {
        return targets;
    }

    Stationarity form(String name) {
        return forms.get(series.indexOf(name));
    }

    Bridges bridges() {
        return bridges;
    }

    Optional<Nowcaster> em(String target) {
        return models.stream()
                .filter(model -> model.label().equals(target))
                .map(model -> (Nowcaster) model.model())
                .findFirst();
    }

    /** Returns the number of rows after the data for which the members speak: up to the last period whose change sums a published row. */
    public int reach(String target) {
        return 2 * form(target).stride();
    }

    /** Conditions on data, whose empty last rows stand for later periods. */
    public Nowcaster.Expectations given(Panel data, String target) {
        return PooledNowcast.of(this, data, bridges.given(stationary(data), 0), target);
    }

    public String describe() {
        return targets.size() + " slower series, by bridge equations"
                + (models.isEmpty() ? "" : " and em on their best indicators");
    }
}
