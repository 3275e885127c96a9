package dfm.eval.run;

import java.util.List;
import java.util.function.BiConsumer;

/** Runs tasks, here or elsewhere. */
public interface TaskRunner {
    /** Hands each task's outcome to the sink once, from any thread, and returns when all are in. */
    void run(Job job, List<Task> tasks, BiConsumer<Task, Outcome> sink);
}
