package dfm.eval.backtest;

import dfm.api.Growth;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.run.Json;
import dfm.eval.run.RunFolder;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** The serial form of a backtest's job: maps, lists, texts and arrays alone. */
record PlainJob(
        Map<String, Object> plan,
        Map<String, Object> panels,
        Map<String, Transform> transforms,
        Map<String, Growth> growth)
        implements Serializable {
    static PlainJob of(Plan plan, BacktestData sample) {
        ModelState panels = ModelState.empty().with("panel", sample.panel());
        return new PlainJob(
                Json.fields(plan),
                plain(sample.scored().equals(sample.panel()) ? panels : panels.with("scored", sample.scored())),
                sample.panel().series().stream().collect(Collectors.toMap(name -> name, sample.transforms()::of)),
                sample.panel().series().stream()
                        .filter(name -> sample.transforms().growth(name).isPresent())
                        .collect(Collectors.toMap(
                                name -> name,
                                name -> sample.transforms().growth(name).orElseThrow())));
    }

    /** Holds the outcomes, and under its number the vintage of each of some origins. */
    static PlainJob of(Plan plan, Panel outcomes, List<Integer> origins, IntFunction<Panel> seenAt) {
        ModelState panels = ModelState.empty().with("panel", outcomes);
        for (int origin : origins) {
            panels = panels.with(Integer.toString(origin), seenAt.apply(origin));
        }
        return new PlainJob(Json.fields(plan), plain(panels), Map.of(), Map.of());
    }

    private Object readResolve() {
        ModelState state = state(panels);
        Panel panel = state.panel("panel");
        Plan settings = Json.settings(Path.of(RunFolder.MANIFEST), plan, Plan.class);
        if (settings.usesVintages()) {
            return new VintageJob(settings, panel, origin -> state.panel(Integer.toString(origin)), List.of());
        }
        Transforms all = Transforms.byName(transforms);
        for (Map.Entry<String, Growth> rate : growth.entrySet()) {
            all = all.with(rate.getKey(), rate.getValue());
        }
        return new BacktestJob(
                settings, new BacktestData(panel, state.has("scored") ? state.panel("scored") : panel, all));
    }

    private static Map<String, Object> plain(ModelState state) {
        Map<String, Object> plain = new HashMap<>(state.entries());
        plain.replaceAll((key, value) -> value instanceof ModelState child ? plain(child) : value);
        return plain;
    }

    private static ModelState state(Map<?, ?> plain) {
        ModelState state = ModelState.empty();
        for (Map.Entry<?, ?> entry : plain.entrySet()) {
            String key = (String) entry.getKey();
            Object value = entry.getValue();
            if (value instanceof Map<?, ?> child) {
                state = state.with(key, state(child));
            } else if (value instanceof List<?> texts) {
                state = state.withTexts(
                        key, texts.stream().map(String.class::cast).toList());
            } else if (value instanceof double[] numbers) {
                state = state.with(key, numbers);
            } else {
                state = value instanceof Double number ? state.with(key, number) : state.with(key, (String) value);
            }
        }
        return state;
    }
}
