package dfm.spark;

import dfm.api.Warning;
import dfm.eval.run.Outcome;
import dfm.eval.run.Task;
import java.io.Serializable;
import java.util.List;

/** A task's outcome in a form that can be serialized. Each warning is its kind and its message. */
record Reply(
        Task task, double[] values, Outcome.Status status, String reason, double seconds, List<List<String>> warnings)
        implements Serializable {
    static Reply of(Task task, Outcome outcome) {
        Outcome.Note note = outcome.note();
        return new Reply(
                task,
                outcome.values(),
                note.status(),
                note.reason(),
                note.seconds(),
                note.warnings().stream()
                        .map(warning -> List.of(warning.kind(), warning.message()))
                        .toList());
    }

    Outcome outcome() {
        return new Outcome(
                values,
                new Outcome.Note(
                        status,
                        reason,
                        seconds,
                        warnings.stream()
                                .map(parts -> new Warning(parts.get(0), parts.get(1)))
                                .toList()));
    }
}
