package dfm.eval.run;

import com.google.inject.Guice;
import com.google.inject.Inject;
import com.google.inject.multibindings.Multibinder;
import dfm.api.InputException;
import dfm.api.Metric;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Runs a study's tasks into its store, with the plug-ins, the metrics and the runner that Guice has bound. */
public final class Harness implements AutoCloseable {
    /** Hears that some of a stage's tasks are done. */
    @FunctionalInterface
    public interface Listener {
        void update(int done, int total);
    }

    private final List<Metric> metrics;
    private final TaskRunner runner;
    private final Listener progress;
    private final RunFolder folder;

    @Inject
    Harness(Set<Metric> metrics, TaskRunner runner, Listener progress, RunFolder folder) {
        this.metrics = List.copyOf(metrics);
        this.runner = runner;
        this.progress = progress;
        this.folder = folder;
    }

    /** Binds the standard metrics, then the added ones whose names are free. */
    public static Harness wire(List<Metric> added, TaskRunner runner, Listener progress, RunFolder folder) {
        return Guice.createInjector(binder -> {
                    Multibinder<Metric> metrics = Multibinder.newSetBinder(binder, Metric.class);
                    Stream.concat(
                                    StandardMetrics.all().stream(),
                                    added.stream().filter(metric -> !StandardMetrics.isTaken(metric.name())))
                            .forEach(metric -> metrics.addBinding().toInstance(metric));
                    binder.bind(TaskRunner.class).toInstance(runner);
                    binder.bind(Listener.class).toInstance(progress);
                    binder.bind(RunFolder.class).toInstance(folder);
                })
                .getInstance(Harness.class);
    }

    public List<Metric> metrics() {
        return metrics;
    }

    public RunFolder folder() {
        return folder;
    }

    public TaskStore store() {
        return folder.store();
    }

    /** Runs each spec at each index, but for the tasks that are already stored. */
    public void run(Job job, List<String> specs, List<Integer> indices) {
        List<Task> pending = indices.stream()
                .distinct()
                .flatMap(index -> specs.stream().distinct().map(spec -> new Task(spec, index)))
                .filter(task -> !store().has(task))
                .toList();
        if (pending.isEmpty()) {
            return;
        }
        AtomicInteger done = new AtomicInteger();
        progress.update(0, pending.size());
        runner.run(job, pending, (task, outcome) -> {
            synchronized (done) {
                store().put(task, outcome);
                progress.update(done.incrementAndGet(), pending.size());
            }
        });
    }

    /** Stores outcomes that need no fit. */
    public void put(Map<Task, Outcome> outcomes) {
        outcomes.forEach(store()::put);
    }

    /**
     * Tries the first and the last index, so that wrong settings show at once.
     *
     * @throws InputException if every one of the specs refuses the data at both
     */
    public void requireAccepted(Job job, List<String> specs, List<Integer> indices) {
        List<Integer> ends = List.of(indices.get(0), indices.get(indices.size() - 1));
        for (String spec : specs) {
            run(job, List.of(spec), ends);
            if (ends.stream()
                    .anyMatch(index -> store().note(new Task(spec, index)).status() != Outcome.Status.REFUSED)) {
                return;
            }
        }
        throw new InputException(specs.get(0) + ": "
                + store().note(new Task(specs.get(0), ends.get(1))).reason());
    }

    @Override
    public void close() {
        try (runner) {
            folder.close();
        }
    }
}
