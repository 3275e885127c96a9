package dfm.kalman;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Warning;
import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.GapFiller;
import dfm.core.data.LevelTests;
import dfm.core.data.Scaling;
import dfm.core.data.Scree;
import dfm.kalman.Structure.Member;
import dfm.kalman.calendar.Quarters;
import dfm.numerics.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The window that an estimator fits to, with the shape of its model.
 *
 * @param members for each block, the standardized series that load on it
 */
record EstimationSample(FactorWindow window, Structure structure, List<int[]> members, List<Warning> warnings) {
    static final Parameter<Integer> LAGS =
            Parameter.integer("lags", 2, 1, 24, "The order of the factors' autoregression.");

    static final String SINGLE_BLOCK = "all";

    /** Cuts and standardizes the window, and reads each series' frequency from it. */
    static EstimationSample of(Panel history, Parameters settings, List<Block> named, int loadingLags, Noise noise) {
        int lags = settings.get(LAGS);
        FactorSettings shared = FactorSettings.of(settings);
        int usual = shared.factors().orElse(1);
        if (!named.isEmpty()) {
            shared = shared.withFactors(named.stream()
                    .mapToInt(block -> block.factors().orElse(usual))
                    .sum());
        }
        FactorWindow window = window(history, shared, lags + loadingLags + 3);
        List<Block> blocks =
                named.isEmpty() ? List.of(new Block(SINGLE_BLOCK, Optional.of(window.factors()), List.of())) : named;
        int[] sizes =
                blocks.stream().mapToInt(block -> block.factors().orElse(usual)).toArray();
        List<int[]> members = IntStream.range(0, sizes.length)
                .mapToObj(b -> members(blocks.get(b), sizes[b], window.scaling()))
                .toList();
        int needed = Arrays.stream(sizes).max().orElse(1) * lags + lags + 1;
        if (window.length() < needed) {
            throw new InputException("Too few rows: the factors' autoregression needs " + needed + ", and has "
                    + window.length() + ". Give more data, or lower factors or lags.");
        }

        List<Warning> warnings = new ArrayList<>(window.warnings());
        List<Sampling> samplings = samplings(window, Aggregations.of(settings), warnings);
        int[] blockOf = Structure.blockOfFactor(sizes);
        List<String> names = window.scaling().keptSeries();
        List<Member> series = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            int position = i;
            IntPredicate loadsOn = b -> Arrays.binarySearch(members.get(b), position) >= 0;
            int smallest = IntStream.range(0, sizes.length)
                    .filter(loadsOn)
                    .boxed()
                    .min(Comparator.comparingInt(b -> members.get(b).length))
                    .orElseThrow(() -> new InputException("Series \"" + names.get(position)
                            + "\" is in no block. Add it to one, or leave it out of the data."));
            int[] loaded = IntStream.range(0, blockOf.length * (loadingLags + 1))
                    .filter(j -> loadsOn.test(blockOf[j % blockOf.length]))
                    .toArray();
            series.add(new Member(loaded, samplings.get(i), blocks.get(smallest).name()));
        }
        return new EstimationSample(window, new Structure(sizes, lags, loadingLags, noise, series), members, warnings);
    }

    /**
     * In a panel of levels the criterion takes each series' own trend for a factor, and the large state makes EM slow. There
     * the factors are counted in the changes (Bai and Ng, 2004).
     */
    private static FactorWindow window(Panel history, FactorSettings settings, int fewest) {
        FactorWindow window = FactorWindow.prepare(history, settings, 0, fewest);
        Dense z = window.observed();
        if (settings.factors().isPresent()
                || 2
                                * IntStream.range(0, z.columns())
                                        .filter(i -> LevelTests.hasSmallChanges(z.column(i)))
                                        .count()
                        <= z.columns()) {
            return window;
        }
        Panel changes = Panel.ofRows(
                z.rowRange(1, z.rows()).minus(z.rowRange(0, z.rows() - 1)).toArray());
        int count = Scree.suggest(GapFiller.withZeros(Scaling.of(changes).standardize(changes)));
        return FactorWindow.prepare(history, settings.withFactors(count), 0, fewest);
    }

    private static int[] members(Block block, int factors, Scaling scaling) {
        int[] members;
        try {
            members = block.series().isEmpty()
                    ? IntStream.range(0, scaling.kept().length).toArray()
                    : block.series().stream()
                            .mapToInt(scaling::positionOf)
                            .filter(i -> i >= 0)
                            .sorted()
                            .distinct()
                            .toArray();
        } catch (InputException e) {
            throw e.at("Block \"" + block.name() + "\"");
        }
        if (members.length < factors) {
            throw new InputException(
                    "Block \"" + block.name() + "\" has " + members.length + " series that vary, too few for " + factors
                            + " factors. Add series to it, or lower its factors.");
        }
        return members;
    }

    private static List<Sampling> samplings(FactorWindow window, Aggregations rules, List<Warning> warnings) {
        Panel data = window.data();
        rules.requireLowerFrequency(window);
        List<Sampling> samplings = new ArrayList<>();
        List<String> fiscal = new ArrayList<>();
        List<String> levels = new ArrayList<>();
        for (int i : window.scaling().kept()) {
            String name = data.series().get(i);
            int stride = data.stride(i);
            AggregationRule rule = rules.ruleOf(name);
            samplings.add(Sampling.of(rule, stride));
            boolean change = rule == AggregationRule.FLOW_CHANGE || rule == AggregationRule.STOCK_CHANGE;
            if (stride > 1 && change && LevelTests.hasSmallChanges(data.column(i))) {
                levels.add(name);
            }
            if (Quarters.isFiscal(data, i)) {
                fiscal.add(name);
            }
        }
        if (!fiscal.isEmpty()) {
            warnings.add(Warning.about(
                    "frequency",
                    "Taken as fiscal quarters or years that end where their values stand, each labelled by the calendar's period in which it ends",
                    fiscal));
        }
        if (!levels.isEmpty()) {
            warnings.add(Warning.about(
                    "levels",
                    "Taken as quarterly or yearly changes, but they look like levels. Transform them, as Sample.Builder.chooseTransforms() does, or set their aggregation to stock or flow",
                    levels));
        }
        return samplings;
    }

    /** Returns the standardized rows, with the spans that the likelihood needs. */
    StateLayout layout(Noise noise) {
        return new StateLayout(
                structure.withNoise(noise), window.observed().toArray(), i -> StateLayout.Reach.OBSERVED);
    }
}
