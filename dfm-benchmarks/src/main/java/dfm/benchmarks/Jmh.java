package dfm.benchmarks;

import java.util.Arrays;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs benchmarks, each in a JVM of its own. */
final class Jmh {
    private Jmh() {}

    /** The median time of a call over JMH's iterations, and the heap that a call allocates. */
    record Cost(double milliseconds, double megabytes) {
        /** Returns the cost of each of the steps by which this exceeds another. */
        Cost perStepBeyond(Cost other, int steps) {
            return new Cost((milliseconds - other.milliseconds) / steps, (megabytes - other.megabytes) / steps);
        }
    }

    /** Runs a benchmark with parameters, which are given as a name and a value in turn. */
    static Cost measure(Class<? extends Timed> benchmark, Object... parameters) {
        System.err.println(benchmark.getSimpleName() + " " + Arrays.toString(parameters));
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(benchmark.getName())
                .addProfiler(GCProfiler.class)
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true);
        for (int k = 0; k < parameters.length; k += 2) {
            options.param(parameters[k].toString(), parameters[k + 1].toString());
        }
        try {
            RunResult result = new Runner(options.build()).runSingle();
            return new Cost(
                    result.getPrimaryResult().getStatistics().getPercentile(50),
                    Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                                    .getScore()
                            / 1e6);
        } catch (RunnerException e) {
            throw new IllegalStateException(benchmark.getSimpleName() + " failed.", e);
        }
    }
}
