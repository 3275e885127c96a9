package dfm.eval;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.eval.backtest.BacktestData;
import dfm.eval.backtest.RealTime;
import dfm.io.Vintages;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The samples of all vintages. One pass finds the outcomes, and each origin's sample is prepared again when it is fitted. */
final class VintageSamples {
    /** Tasks run in the order of their origins, so a few samples serve all threads. */
    private static final int KEPT = 8;

    private final Vintages vintages;
    private final UnaryOperator<Sample.Builder> settings;
    private final List<String> targets;
    private final Releases releases;

    /** A scored series keeps the transform of its first vintage, so that forecasts and outcomes have one unit. So does a chosen one. */
    private final Map<String, Transforms> settled = new HashMap<>();

    private final Map<String, Warning> warnings = new LinkedHashMap<>();
    private final Set<String> seen = new LinkedHashSet<>();
    private final List<LocalDate> withTarget = new ArrayList<>();
    private final String checksum;

    /** Reads every vintage. No target means all series. */
    VintageSamples(Vintages vintages, UnaryOperator<Sample.Builder> settings, List<String> targets, int release) {
        this.vintages = vintages;
        this.settings = settings;
        this.targets = targets;
        this.releases = new Releases(release);
        Hasher hasher = Hashing.sha256().newHasher();
        for (LocalDate day : vintages.dates()) {
            prepare(day).ifPresent(sample -> {
                take(day, sample);
                hasher.putString(
                        day + new BacktestData(sample.panel(), sample.panel(), sample.transforms()).checksum(),
                        StandardCharsets.UTF_8);
            });
        }
        this.checksum = hasher.hash().toString();
        Stream.concat(
                        targets.stream(),
                        builder(vintages.dates().get(vintages.dates().size() - 1)).named().stream())
                .filter(name -> !seen.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw InputException.unknown("series", name, seen).at("In none of the " + vintages);
                });
        if (withTarget.isEmpty()) {
            throw new InputException("Sample.Builder.from() and Sample.Builder.to() leave no value of a target in the "
                    + vintages + ".");
        }
    }

    private Sample.Builder builder(LocalDate day) {
        return settings.apply(Sample.builder(vintages.asOf(day)));
    }

    private Optional<Sample> prepare(LocalDate day) {
        Sample.Builder builder = builder(day);
        try {
            return builder.buildVintage(settled).filter(sample -> SampleRows.filledRows(sample.panel()) > 0);
        } catch (InputException e) {
            throw e.at("The vintage of " + day);
        }
    }

    private void take(LocalDate day, Sample sample) {
        sample.warnings().forEach(warning -> warnings.putIfAbsent(warning.kind(), warning));
        List<String> series = sample.panel().series();
        seen.addAll(series);
        List<String> scored = series.stream()
                .filter(name -> targets.isEmpty() || targets.contains(name))
                .toList();
        (sample.choosesTransforms() ? series : scored)
                .forEach(name -> settled.computeIfAbsent(
                        name, absent -> Transforms.all(Transform.NONE).with(name, sample.transforms())));
        releases.add(sample.panel().select(scored), sample.levels());
        if (!scored.isEmpty()) {
            withTarget.add(day);
        }
    }

    /** Returns the outcomes as a sample, with the first warning of each kind that a vintage gave. */
    Sample outcomes() {
        Panel outcomes = releases.panel();
        Transforms all = Transforms.all(Transform.NONE);
        for (String name : outcomes.series()) {
            all = all.with(name, settled.getOrDefault(name, all));
        }
        return new Sample(outcomes, all, outcomes, List.copyOf(warnings.values()));
    }

    /** The last origin is the last that has a vintage and, at the shortest horizon, an outcome. Its longer horizons get empty rows. */
    BacktestData data(Sample outcomes, List<Integer> horizons) {
        Panel known = outcomes.panel();
        int reach = Math.max(0, horizons.get(horizons.size() - 1));
        int beyond = Forecast.requireHorizon(reach + Math.abs(horizons.get(0)) + 1);
        Panel padded = known.append(Panel.of(known.timeline().next(beyond), known.series(), (row, i) -> Double.NaN));
        Timeline calendar = padded.timeline();
        int first = originOf(withTarget.get(0), calendar);
        int last = Math.min(
                SampleRows.filledRows(known) - 1 - horizons.get(0),
                originOf(vintages.dates().get(vintages.dates().size() - 1), calendar));
        if (last < first) {
            throw new InputException("No origin has an outcome: no later one of the " + vintages
                    + " holds the wanted release of a target at horizon " + horizons.get(0)
                    + ". Add later vintages, or take an earlier release or a shorter horizon.");
        }
        LoadingCache<LocalDate, Panel> samples = CacheBuilder.newBuilder()
                .concurrencyLevel(1)
                .maximumSize(KEPT)
                .build(CacheLoader.from(day -> {
                    Panel panel = prepare(day).orElseThrow().panel();
                    return panel.slice(0, SampleRows.filledRows(panel));
                }));
        Panel rows = padded.slice(0, last + reach + 1);
        return new BacktestData(
                rows,
                rows,
                outcomes.transforms(),
                Optional.of(new RealTime(
                        origin -> samples.getUnchecked(lastDay(calendar, origin)),
                        first,
                        Math.max(first, originOf(vintages.firstComplete(), calendar)),
                        checksum,
                        vintages + "; " + seen.size() + " series, " + known.timeline())));
    }

    /** Returns the first row by whose end a day is over, or the number of rows. */
    private static int originOf(LocalDate day, Timeline calendar) {
        return (int) IntStream.range(0, calendar.size())
                .filter(row -> lastDay(calendar, row).isBefore(day))
                .count();
    }

    /** Returns the last day that is surely over when a row's period is. */
    private static LocalDate lastDay(Timeline calendar, int row) {
        return calendar.cadence().months() > 0
                ? calendar.lastMonth(row).atEndOfMonth()
                : calendar.time(row).toLocalDate().minusDays(calendar.cadence().hasTimes() ? 1 : 0);
    }
}
