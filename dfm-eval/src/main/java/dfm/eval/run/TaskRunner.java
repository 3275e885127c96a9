package dfm.eval.run;

import java.util.List;
import java.util.function.BiConsumer;

/** Runs tasks, here or elsewhere. */
public interface TaskRunner extends AutoCloseable {
    /** Hands each task's outcome to the sink once, from any thread, and returns when all are in. */
    void run(Job job, List<Task> tasks, BiConsumer<Task, Outcome> sink);

    /** Gives back what the runner holds, such as a cluster's executors. */
    @Override
    default void close() {}
}
