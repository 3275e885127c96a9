package dfm.eval.run;

import com.google.common.base.Throwables;
import dfm.api.InputException;
import dfm.core.forecast.BadResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs foreign code so that neither its failure nor its delay ends a study. */
public final class Guard {
    /** Daemon threads, since a fit that outlasts its limit cannot be stopped, and must not keep the program alive. */
    public static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "dfm-task");
        thread.setDaemon(true);
        return thread;
    });

    private final Duration limit;
    private final Set<String> late = ConcurrentHashMap.newKeySet();

    public Guard(Duration limit) {
        this.limit = limit;
    }

    /** Runs a task of a spec, unless an earlier one of that spec outlasted the limit. */
    public Outcome run(String spec, Callable<Outcome> work) {
        List<Outcome> outcomes = new ArrayList<>();
        runAll(
                new ConcurrentLinkedQueue<>(List.of(new Task(spec, 0))),
                task -> work,
                (task, outcome) -> outcomes.add(outcome));
        return outcomes.get(0);
    }

    /**
     * Does the same for the tasks of a queue, which others may also take from, until it is empty. One thread runs them in
     * turn while the caller watches the clock: to wake a thread for each task would leave processors idle.
     */
    void runAll(Queue<Task> tasks, Function<Task, Callable<Outcome>> work, BiConsumer<Task, Outcome> sink) {
        while (!tasks.isEmpty()) {
            AtomicReference<@Nullable Attempt> current = new AtomicReference<>();
            Future<?> shift = THREADS.submit(() -> {
                for (Task task = tasks.poll(); task != null; task = tasks.poll()) {
                    Attempt attempt = new Attempt(task, System.nanoTime());
                    current.set(attempt);
                    Outcome outcome = late.contains(task.spec()) ? timedOut() : outcomeOf(work.apply(task));
                    if (!current.compareAndSet(attempt, null)) {
                        return;
                    }
                    sink.accept(task, outcome);
                }
            });
            watch(shift, current).ifPresent(task -> sink.accept(task, timedOut()));
        }
    }

    /** A running task. Whoever clears it, its thread or the watcher, reports its outcome. */
    private record Attempt(Task task, long start) {}

    /** Waits for a thread's work to end, or gives the thread up and returns the task that outlasted the limit. */
    private Optional<Task> watch(Future<?> shift, AtomicReference<@Nullable Attempt> current) {
        while (true) {
            Attempt attempt = current.get();
            long left = TimeUnit.NANOSECONDS.convert(limit) - (attempt == null ? 0 : System.nanoTime() - attempt.start);
            if (attempt != null && left <= 0 && current.compareAndSet(attempt, null)) {
                late.add(attempt.task.spec());
                shift.cancel(true);
                return Optional.of(attempt.task);
            } else if (ends(shift, left)) {
                return Optional.empty();
            }
        }
    }

    private static boolean ends(Future<?> shift, long nanoseconds) {
        try {
            shift.get(nanoseconds, TimeUnit.NANOSECONDS);
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (ExecutionException e) {
            Throwables.throwIfUnchecked(Objects.requireNonNullElse(e.getCause(), e));
            throw new IllegalStateException(e);
        } catch (InterruptedException e) {
            shift.cancel(true);
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The study was interrupted.", e);
        }
    }

    private Outcome timedOut() {
        return Outcome.failed(
                Outcome.Status.TIMED_OUT, "A fit outlasted the time limit of " + limit.toMillis() / 1000.0 + " s.");
    }

    private static Outcome outcomeOf(Callable<Outcome> work) {
        try {
            return work.call();
        } catch (OutOfMemoryError exhausted) {
            throw exhausted;
        } catch (InputException refusal) {
            return Outcome.failed(Outcome.Status.REFUSED, String.valueOf(refusal.getMessage()));
        } catch (Throwable e) {
            return Outcome.failed(Outcome.Status.FAILED, String.valueOf(e instanceof BadResult ? e.getMessage() : e));
        } finally {
            // An interrupt that foreign code leaves behind would close the file to which this thread writes next.
            Thread.interrupted();
        }
    }
}
