package dfm.benchmarks;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** Shows how time and memory grow. Each row runs in a JVM of its own, whose heap is limited. */
@Command(
        name = "scale",
        description = "Measures growth in series, periods and origins. Exits with 1 if a row fails within its heap.")
final class Scale implements Callable<Integer> {
    private static final String HEADER =
            "| Work | Series | Periods | Seconds | Allocated, MB | Heap limit, MB | Peak of the process, MB |\n| --- | ---: | ---: | ---: | ---: | ---: | ---: |";
    private static final List<String> WIDE = List.of("spectral", "spectral-plus", "pca");
    private static final int HEAP_OF_A_FIT = 1500;

    /** In Java's megabytes, 3.7 times the 2 GB of a million series. That leaves the whole process under four times. */
    private static final int HEAP_OF_A_MILLION = 7100;

    private static final int HEAP_OF_A_BACKTEST = 64;

    private boolean passed = true;

    @Override
    public Integer call() {
        System.out.println(HEADER);
        for (String spec :
                Stream.concat(WIDE.stream(), Stream.of("spectral-filter")).toList()) {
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

    /** Prints the table for a quarter of a million series and a million, and tells whether all fitted. */
    static boolean million() {
        Scale scale = new Scale();
        System.out.println(HEADER);
        for (String spec : WIDE) {
            scale.row("`" + spec + "`", HEAP_OF_A_MILLION / 4, spec, 250_000, 250, 0);
            scale.row("`" + spec + "`", HEAP_OF_A_MILLION, spec, 1_000_000, 250, 0);
        }
        return scale.passed;
    }

    private void row(String work, int heap, String spec, int series, int periods, int origins) {
        try {
            double[] found = Stream.of(Child.lastLine(
                                    Child.java(heap, ScaleRun.class, spec, series, periods, origins),
                                    Duration.ofMinutes(10))
                            .split(" ", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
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
