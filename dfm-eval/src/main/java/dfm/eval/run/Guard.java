package dfm.eval.run;

import dfm.api.InputException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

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
        Outcome timedOut = Outcome.failed(
                Outcome.Status.TIMED_OUT, "A fit outlasted the time limit of " + limit.toMillis() / 1000.0 + " s.");
        if (late.contains(spec)) {
            return timedOut;
        }
        Future<Outcome> future = THREADS.submit(work);
        try {
            return future.get(TimeUnit.NANOSECONDS.convert(limit), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            late.add(spec);
            future.cancel(true);
            return timedOut;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof OutOfMemoryError exhausted) {
                throw exhausted;
            }
            return e.getCause() instanceof InputException refusal
                    ? Outcome.failed(Outcome.Status.REFUSED, String.valueOf(refusal.getMessage()))
                    : Outcome.failed(
                            Outcome.Status.FAILED,
                            String.valueOf(e.getCause() instanceof BadResult bad ? bad.getMessage() : e.getCause()));
        } catch (InterruptedException e) {
            future.cancel(true);
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The study was interrupted.", e);
        }
    }
}
