package dfm.eval.run;

import java.io.Serializable;
import java.util.List;

/**
 * The work of a study. An outcome depends on its task alone, so tasks may run in any order and any place, to which the
 * job is serialized.
 */
public interface Job extends Serializable {
    /** Runs one task. Whatever it throws is recorded as that task's failure. */
    Outcome run(Task task, Toolkit toolkit);

    /** Some tasks, with a job that can run them. */
    record Part(Job job, List<Task> tasks) {}

    /** Shares tasks out among jobs that are sent away one after the other, where the data of all is too much at once. */
    default List<Part> parts(List<Task> tasks) {
        return List.of(new Part(this, tasks));
    }
}
