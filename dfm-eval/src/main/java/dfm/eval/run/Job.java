package dfm.eval.run;

import java.io.Serializable;

/**
 * The work of a study. An outcome depends on its task alone, so tasks may run in any order and any place, to which the
 * job is serialized.
 */
public interface Job extends Serializable {
    /** Runs one task. Whatever it throws is recorded as that task's failure. */
    Outcome run(Task task, Toolkit toolkit);
}
