package dfm.cli.data;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.cli.shell.TextTable;
import dfm.core.data.TransformChoice;
import dfm.io.Panels;
import dfm.pca.FactorCount;
import dfm.pca.FactorRule;
import dfm.periodic.Periodicity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Says how data was read, and what it holds. */
@Command(name = "inspect", description = "Shows how a file is read, and its series and gaps.")
public final class InspectCommand extends Subcommand {
    private static final int SERIES_SHOWN = 20;

    @Option(names = "--csv", description = "Print only the panel, after the data options: date, then the series.")
    boolean csv;

    @Option(names = "--all", description = "List every series, not only the first " + SERIES_SHOWN + ".")
    boolean all;

    @Mixin
    DataOptions options;

    @Override
    public Integer call() {
        Data data = options.load(this::warn);
        if (csv) {
            Panels.write(options.inLevels ? data.levels() : data.panel(), out());
            return ExitCode.DONE;
        }
        printReading(data);
        out().println("period: " + Periodicity.test(data.panel()));
        printSeries(data);
        printFactorCounts(data.panel());
        return ExitCode.DONE;
    }

    private void printReading(Data data) {
        Panel read = data.source().levels();
        out().println("read: " + read);
        data.source().decisions().forEach(decision -> out().println("  " + decision));
        if (!data.panel().timeline().equals(read.timeline()) || data.panel().seriesCount() != read.seriesCount()) {
            out().println("sample: " + data.panel());
        }
        data.decisions().forEach(decision -> out().println("  " + decision));
        out().println("transforms: " + data.transformsInWords());
        if (options.isAuto()) {
            out().println("  rule: " + TransformChoice.RULE);
        }
    }

    private void printSeries(Data data) {
        Panel levels = data.levels();
        int[] gaps = IntStream.range(0, levels.seriesCount()).map(levels::gaps).toArray();
        List<String> gapped = IntStream.range(0, gaps.length)
                .filter(i -> gaps[i] > 0)
                .mapToObj(levels.series()::get)
                .toList();
        out().println(
                        gapped.isEmpty()
                                ? "gaps: none"
                                : Warning.about(
                                        "gaps",
                                        "gaps: " + Arrays.stream(gaps).sum() + " cells before the transforms, in "
                                                + gapped.size() + " series",
                                        gapped));
        out().println();
        TextTable table =
                new TextTable("series", "first", "last", "frequency", "gaps", "transform", "mean", "min", "max");
        int shown = all || options.isAuto() ? gaps.length : Math.min(gaps.length, SERIES_SHOWN);
        IntStream.range(0, shown).forEach(i -> table.add(describe(data, i)));
        table.print(out());
        if (shown < gaps.length) {
            out().println("and " + (gaps.length - shown) + " more series (--all)");
        }
    }

    private void printFactorCounts(Panel panel) {
        out().println();
        FactorCount count;
        try {
            count = FactorSummary.count(panel);
        } catch (InputException e) {
            out().println("factors: not counted. " + e.getMessage());
            return;
        }
        List<FactorRule> criteria = List.of(FactorRule.values());
        TextTable table = new TextTable(Stream.concat(
                        Stream.of("factors", "eigenvalue", "share"),
                        criteria.stream().map(FactorRule::label))
                .toList());
        for (int k = 1; k <= count.maxFactors(); k++) {
            List<String> cells = new ArrayList<>(List.of(
                    Integer.toString(k),
                    TextTable.number(count.eigenvalue(k), 3),
                    TextTable.number(count.share(k), 3)));
            for (FactorRule criterion : criteria) {
                cells.add(TextTable.number(count.value(criterion, k), 4) + (count.best(criterion) == k ? "*" : " "));
            }
            table.add(cells);
        }
        table.print(out());
        out().println("suggested factors: "
                + criteria.stream()
                        .map(criterion -> count.best(criterion) + " by " + criterion.label())
                        .collect(Collectors.joining(", ")));
        if (panel.complete().seriesCount() < panel.seriesCount()) {
            out().println("  gaps count as the series' mean; --complete leaves such series out");
        }
    }

    private static List<String> describe(Data data, int series) {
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
        return Stream.concat(
                        Stream.of(
                                name,
                                seen.length == 0 ? "" : timeline.label(seen[0]),
                                seen.length == 0 ? "" : timeline.label(seen[seen.length - 1]),
                                (stride == 1
                                                ? timeline.frequency()
                                                : stride == 3 ? Frequency.QUARTERLY : Frequency.YEARLY)
                                        .toString(),
                                Integer.toString(levels.gaps(series)),
                                data.transforms().of(name).toString()),
                        DoubleStream.of(values.getAverage(), values.getMin(), values.getMax())
                                .mapToObj(value -> values.getCount() == 0 ? "" : TextTable.number(value)))
                .toList();
    }
}
