package dfm.eval.run;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Runs tasks on this machine's threads. */
public final class LocalRunner implements TaskRunner {
    private final Toolkit toolkit;
    private final int threads;
    private final Guard guard;

    public LocalRunner(Toolkit toolkit, int threads, Duration timeLimit) {
        this.toolkit = toolkit;
        this.threads = threads;
        this.guard = new Guard(timeLimit);
    }

    @Override
    public void run(Job job, List<Task> tasks, BiConsumer<Task, Outcome> sink) {
        Queue<Task> waiting = new ConcurrentLinkedQueue<>(tasks);
        Runnable worker = () -> {
            try {
                guard.runAll(waiting, task -> () -> job.run(task, toolkit), sink);
            } finally {
                waiting.clear();
            }
        };
        try {
            CompletableFuture.allOf(IntStream.range(0, threads)
                            .mapToObj(k -> CompletableFuture.runAsync(worker, Guard.THREADS))
                            .toArray(CompletableFuture<?>[]::new))
                    .get();
        } catch (ExecutionException e) {
            com.google.common.base.Throwables.throwIfUnchecked(Objects.requireNonNullElse(e.getCause(), e));
            throw new IllegalStateException(e);
        } catch (InterruptedException e) {
            waiting.clear();
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The study was interrupted.", e);
        }
    }
}
