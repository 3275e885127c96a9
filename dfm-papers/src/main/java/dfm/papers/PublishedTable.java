package dfm.papers;

import dfm.api.InputException;
import dfm.eval.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A published table that {@code dfm reproduce} computes anew. {@link PublishedTables} lists them. */
public interface PublishedTable {
    /** Returns the name on the command line. */
    String name();

    /** Returns one line on the source and on what the run needs. */
    String summary();

    /**
     * Computes our figures. They depend on the seed, and not on the number of threads.
     *
     * @throws InputException if the data that the table needs is absent or unfit
     */
    Reproduction run(Request request);

    /**
     * What the user asked for.
     *
     * @param data a file, or a folder where the table says so
     * @param replications the number of draws, in place of the table's own
     * @param seed seeds the draws
     * @param threads the number of tasks at once
     */
    record Request(Optional<Path> data, OptionalInt replications, long seed, int threads) {
        /** Checks the counts. */
        public Request {
            if (replications.orElse(1) < 1 || replications.orElse(1) > 1_000_000) {
                throw new InputException(
                        "--replications must be from 1 to 1000000, not " + replications.orElse(1) + ".");
            }
            if (threads < 1 || threads > 1024) {
                throw new InputException("--threads must be from 1 to 1024, not " + threads + ".");
            }
        }

        /** Returns the data, or complains that {@code what} is needed. */
        public Path requireData(String what) {
            return data.orElseThrow(() -> new InputException("This table needs " + what + ". Name it with --data."));
        }

        /** Runs tasks 0 to {@code count} - 1 on the threads, and returns their results in that order. */
        public <T> List<T> map(int count, IntFunction<T> task) {
            java.util.concurrent.ExecutorService pool = java.util.concurrent.Executors.newFixedThreadPool(threads);
            try {
                List<CompletableFuture<T>> results = IntStream.range(0, count)
                        .mapToObj(k -> CompletableFuture.supplyAsync(() -> task.apply(k), pool))
                        .toList();
                return results.stream().map(CompletableFuture::join).toList();
            } catch (java.util.concurrent.CompletionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            } finally {
                pool.shutdownNow();
            }
        }
    }

    /**
     * Our figures beside the published ones.
     *
     * @param tables the figures
     * @param notes sentences on the tolerance, and on how the run differs from the paper's
     * @param passed whether our figures are within the tolerance
     */
    record Reproduction(List<Table> tables, List<String> notes, boolean passed) {
        /** Copies the lists. */
        public Reproduction {
            tables = List.copyOf(tables);
            notes = List.copyOf(notes);
        }
    }
}
