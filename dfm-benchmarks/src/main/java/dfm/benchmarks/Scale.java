package dfm.benchmarks;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** Shows how time and memory grow. Each row runs in a JVM of its own, whose heap is limited. */
@Command(
        name = "scale",
        description = "Measures growth in series, periods and origins. Exits with 1 if a row fails or needs over 2 GB.")
final class Scale implements Callable<Integer> {
    private static final double MOST_MEGABYTES = 2000;
    private static final int HEAP_OF_A_FIT = 1500;
    private static final int HEAP_OF_A_BACKTEST = 64;

    private boolean passed = true;

    @Override
    public Integer call() {
        System.out.println(
                "| Work | Series | Periods | Seconds | Allocated, MB | Heap limit, MB | Peak of the process, MB |\n| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
        for (String spec : List.of("spectral", "spectral-plus", "pca")) {
            for (int series : new int[] {12_500, 25_000, 50_000}) {
                row("`" + spec + "`", HEAP_OF_A_FIT * series / 50_000, spec, series, 250, 0);
            }
        }
        for (int[] size : new int[][] {{500, 500}, {2000, 500}, {500, 2000}}) {
            row(
                    "`em`, 20 iterations",
                    HEAP_OF_A_FIT * size[0] * size[1] / 4_000_000,
                    Workloads.em("white", 20),
                    size[0],
                    size[1],
                    0);
        }
        for (int origins : new int[] {100, 400, 1600}) {
            row("Backtest, " + origins + " origins", HEAP_OF_A_BACKTEST, "naive", 300, 1700, origins);
        }
        return passed ? 0 : 1;
    }

    private void row(String work, int heap, String spec, int series, int periods, int origins) {
        try {
            double[] found = Stream.of(Child.lastLine(
                                    Child.java(heap, ScaleRun.class, spec, series, periods, origins),
                                    Duration.ofMinutes(5))
                            .split(" ", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            passed &= !(found[2] > MOST_MEGABYTES);
            System.out.println(Ratio.row(
                    work,
                    series,
                    periods,
                    Ratio.number(found[0]),
                    Ratio.number(found[1]),
                    heap,
                    Ratio.number(found[2])));
        } catch (Child.Failure e) {
            passed = false;
            System.out.println(Ratio.row(work, series, periods, "failed: " + e.getMessage(), "", heap, ""));
        }
    }
}
