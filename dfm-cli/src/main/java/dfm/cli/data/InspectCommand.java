package dfm.cli.data;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Flags;
import dfm.cli.shell.ReportOptions;
import dfm.cli.shell.ReportOptions.Report;
import dfm.cli.shell.Subcommand;
import dfm.core.data.TransformChoice;
import dfm.eval.Sample;
import dfm.eval.Table.Cell;
import dfm.io.Panels;
import dfm.pca.FactorCount;
import dfm.pca.FactorRule;
import dfm.periodic.Periodicity;
import dfm.periodic.SeasonStrength;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Says how data was read, and what it holds. */
@Command(name = "inspect", description = "Shows how a file is read, and its series and gaps.")
public final class InspectCommand extends Subcommand {
    private static final int SERIES_SHOWN = 20;

    /** The order of the factors' VAR in the count of shocks: the default of pca. */
    private static final int FACTOR_LAGS = 2;

    @Option(names = "--csv", description = "Print only the panel, after the data options: date, then the series.")
    boolean csv;

    @Option(names = "--parquet", paramLabel = "FILE", description = "Write that panel to a Parquet file.")
    @Nullable
    Path parquet;

    @Option(names = "--all", description = "List every series, not only the first " + SERIES_SHOWN + ".")
    boolean all;

    @Mixin
    ReportOptions format;

    @Mixin
    DataOptions options;

    @Override
    public Integer call() {
        Report output = format.start(this);
        if (!output.isText() && (csv || parquet != null)) {
            throw new InputException("--csv and --parquet give the panel alone. Leave out --format.");
        }
        Data data = options.load(this::warn);
        Panel panel = options.inLevels ? data.levels() : data.panel();
        if (parquet != null) {
            Panels.writeParquet(panel, parquet);
        }
        if (csv) {
            Panels.write(panel, out());
        }
        if (csv || parquet != null) {
            return ExitCode.DONE;
        }
        printReading(output, data);
        List<SeasonStrength> seasons = SeasonStrength.of(data.panel());
        output.line(seasons.isEmpty() ? "seasons: the calendar has none" : "seasons:");
        seasons.forEach(season -> output.line("  " + season));
        output.line("period: " + Periodicity.test(data.panel()));
        printSeries(output, data);
        printFactorCounts(output, data.sample());
        output.finish();
        return ExitCode.DONE;
    }

    private void printReading(Report output, Data data) {
        Panel read = data.source().levels();
        output.line("read: " + read);
        data.source().decisions().forEach(decision -> output.line("  " + decision));
        if (!data.panel().timeline().equals(read.timeline()) || data.panel().seriesCount() != read.seriesCount()) {
            output.line("sample: " + data.panel());
        }
        data.sample().decisions().forEach(decision -> output.line("  " + Flags.in(decision)));
        output.line("transforms: " + data.sample().describeTransforms());
        if (options.isAuto()) {
            output.line("  rule: " + TransformChoice.RULE);
        }
    }

    private void printSeries(Report output, Data data) {
        Panel levels = data.levels();
        int[] gaps = IntStream.range(0, levels.seriesCount()).map(levels::gaps).toArray();
        List<String> gapped = IntStream.range(0, gaps.length)
                .filter(i -> gaps[i] > 0)
                .mapToObj(levels.series()::get)
                .toList();
        output.line(
                gapped.isEmpty()
                        ? "gaps: none"
                        : Warning.about(
                                        "gaps",
                                        "gaps: " + Arrays.stream(gaps).sum() + " cells before the transforms, in "
                                                + gapped.size() + " series",
                                        gapped)
                                .message());
        output.line("");

        int shown = all || !output.isText() || options.isAuto() ? gaps.length : Math.min(gaps.length, SERIES_SHOWN);
        output.table(table(
                List.of("series", "first", "last", "frequency", "gaps", "transform", "mean", "min", "max"),
                IntStream.range(0, shown).mapToObj(i -> describe(data, i))));
        if (shown < gaps.length) {
            output.line("and " + (gaps.length - shown) + " more series (--all)");
        }
    }

    private void printFactorCounts(Report output, Sample sample) {
        Panel panel = sample.panel();
        output.line("");
        FactorCount count;
        try {
            count = sample.factorCount();
        } catch (InputException e) {
            output.line("factors: not counted. " + e.getMessage());
            return;
        }
        List<FactorRule> criteria = List.of(FactorRule.values());
        output.table(table(
                Stream.concat(
                                Stream.of("factors", "eigenvalue", "share"),
                                criteria.stream().map(FactorRule::label))
                        .toList(),
                IntStream.rangeClosed(1, count.maxFactors()).mapToObj(k -> Stream.concat(
                                Stream.of(Cell.of(k, 0), Cell.of(count.eigenvalue(k), 3), Cell.of(count.share(k), 3)),
                                criteria.stream().map(rule -> Cell.of(count.value(rule, k), 4)
                                        .marked(count.best(rule) == k ? "*" : "")))
                        .toList())));
        output.line("suggested factors: "
                + criteria.stream()
                        .map(criterion -> count.best(criterion) + " by " + criterion.label())
                        .collect(Collectors.joining(", ")));
        printDynamicShocks(output, panel, count.best(FactorRule.IC2));
        if (panel.complete().seriesCount() < panel.seriesCount()) {
            output.line("  gaps count as the series' mean; --complete leaves such series out");
        }
    }

    private void printDynamicShocks(Report output, Panel panel, int factors) {
        try {
            output.line("dynamic shocks: " + FactorCount.dynamicShocks(panel, factors, FACTOR_LAGS) + " behind "
                    + factors + " factors with " + FACTOR_LAGS + " lags, by Amengual and Watson");
        } catch (InputException e) {
            output.line("dynamic shocks: not counted. " + e.getMessage());
        }
    }

    private static List<Cell> describe(Data data, int series) {
        Panel levels = data.levels();
        Timeline timeline = levels.timeline();
        int[] seen = IntStream.range(0, levels.periods())
                .filter(row -> !Double.isNaN(levels.get(row, series)))
                .toArray();
        java.util.DoubleSummaryStatistics values = Arrays.stream(data.panel().column(series))
                .filter(Double::isFinite)
                .summaryStatistics();
        int stride = levels.stride(series);
        String name = levels.series().get(series);
        return Stream.of(
                        Stream.of(
                                        name,
                                        seen.length == 0 ? "" : timeline.label(seen[0]),
                                        seen.length == 0 ? "" : timeline.label(seen[seen.length - 1]),
                                        (stride == 1
                                                        ? timeline.cadence()
                                                        : stride == 3 ? Frequency.QUARTERLY : Frequency.YEARLY)
                                                .toString())
                                .map(Cell::of),
                        Stream.of(
                                Cell.of(levels.gaps(series), 0),
                                Cell.of(data.transforms().of(name).toString())),
                        DoubleStream.of(values.getAverage(), values.getMin(), values.getMax())
                                .mapToObj(value -> Cell.of(values.getCount() == 0 ? Double.NaN : value)))
                .flatMap(cells -> cells)
                .toList();
    }
}
