package dfm.eval.run;

import dfm.api.Warning;
import java.util.List;

/**
 * What came of a task.
 *
 * @param values the numbers, laid out as the job says; none after a failure
 * @param note all else
 */
public record Outcome(double[] values, Note note) {
    /** How a task ended. */
    public enum Status {
        DONE,
        /** The estimator said that the data does not suit it. */
        REFUSED,
        FAILED,
        TIMED_OUT
    }

    /** The status with its reason, the time taken, and the warnings. */
    public record Note(Status status, String reason, double seconds, List<Warning> warnings) {
        public boolean isDone() {
            return status == Status.DONE;
        }
    }

    public static Outcome done(double[] values, double seconds, List<Warning> warnings) {
        return new Outcome(values, new Note(Status.DONE, "", seconds, warnings));
    }

    public static Outcome failed(Status status, String reason) {
        return new Outcome(new double[0], new Note(status, reason, 0, List.of()));
    }
}
