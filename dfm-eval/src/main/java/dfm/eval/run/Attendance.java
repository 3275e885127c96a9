package dfm.eval.run;

import dfm.api.InputException;
import dfm.api.Warning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which estimators are compared, and where. One that fails in more than half of its tasks or outlasts the time limit is
 * left out. The others are compared at the indices that all of them have.
 *
 * @param specs the estimators that remain, by their labels
 * @param indices the origins or replications that they share
 * @param seconds each one's mean time for a task
 * @param warnings failures first, then each kind of warning once for each estimator
 * @param byKind for each kind of warning, the estimators that gave it
 */
public record Attendance(
        Map<String, String> specs,
        List<Integer> indices,
        Map<String, Double> seconds,
        List<Warning> warnings,
        Map<String, List<Source>> byKind) {
    /** The name of a table's column with the milliseconds per fit. CSV leaves it out, so that it repeats exactly. */
    public static final String TIME_COLUMN = "ms/fit";

    private static final Pattern CLAUSE_END = Pattern.compile("[:,] |\\.$");

    /**
     * An estimator's warnings of one kind.
     *
     * @param count the indices at which it gave one
     */
    public record Source(String label, long count, Warning warning) {}

    /**
     * Reads the notes of finished tasks.
     *
     * @param specs the spec that was run for each label
     * @param unit the plural of what an index counts
     * @param place names an index
     */
    public static Attendance of(
            TaskStore store, Map<String, String> specs, List<Integer> indices, String unit, IntFunction<String> place) {
        Map<String, String> kept = new LinkedHashMap<>();
        Set<Integer> shared = new LinkedHashSet<>(indices);
        Map<String, Double> seconds = new LinkedHashMap<>();
        List<Warning> failures = new ArrayList<>();
        List<Source> sources = new ArrayList<>();
        specs.forEach((label, spec) -> {
            IntFunction<Outcome.Note> note = index -> store.note(new Task(spec, index));
            List<Integer> failed = indices.stream()
                    .filter(index -> !note.apply(index).isDone())
                    .toList();
            Optional<Integer> late = failed.stream()
                    .filter(index -> note.apply(index).status() == Outcome.Status.TIMED_OUT)
                    .findFirst();
            boolean dropped = late.isPresent() || 2 * failed.size() > indices.size();
            if (!failed.isEmpty()) {
                failures.add(new Warning(
                        "failed",
                        late.isPresent()
                                ? label + " is left out. "
                                        + note.apply(late.get()).reason()
                                : label + " failed at " + failed.size() + " of " + indices.size() + " " + unit
                                        + (dropped ? ", and is left out" : ", which are left out for all") + ". At "
                                        + place.apply(failed.get(0)) + ": "
                                        + note.apply(failed.get(0)).reason()));
            }
            if (!dropped) {
                kept.put(label, spec);
                failed.forEach(shared::remove);
                seconds.put(
                        label,
                        indices.stream()
                                .map(note::apply)
                                .filter(Outcome.Note::isDone)
                                .mapToDouble(Outcome.Note::seconds)
                                .average()
                                .orElse(0));
                sources.addAll(grouped(label, indices, note, unit, place));
            }
        });
        return new Attendance(
                kept,
                List.copyOf(shared),
                seconds,
                Stream.concat(failures.stream(), sources.stream().map(Source::warning))
                        .distinct()
                        .toList(),
                sources.stream()
                        .collect(Collectors.groupingBy(
                                source -> source.warning.kind(), LinkedHashMap::new, Collectors.toList())));
    }

    /** Returns the attendance of some of the estimators, at some of the indices. */
    public Attendance keeping(Map<String, String> someSpecs, List<Integer> someIndices) {
        return new Attendance(someSpecs, someIndices, seconds, warnings, byKind);
    }

    /** Returns the failures, then one warning for each kind: that of the estimator that gave it most, with the others' names. */
    public List<Warning> causes(Predicate<Source> counts) {
        List<Warning> causes = new ArrayList<>(warnings.stream()
                .filter(warning -> warning.kind().equals("failed"))
                .toList());
        byKind.forEach((kind, all) -> {
            List<Source> sources = all.stream()
                    .filter(counts)
                    .sorted(Comparator.comparingLong(source -> -source.count))
                    .toList();
            String others = sources.stream()
                    .skip(1)
                    .map(source -> source.label + (source.count == 1 ? " (once)" : " (" + source.count + " times)"))
                    .collect(Collectors.joining(", "));
            sources.stream()
                    .findFirst()
                    .ifPresent(first -> causes.add(
                            others.isEmpty() || kind.equals("backend")
                                    ? first.warning
                                    : new Warning(
                                            kind,
                                            first.warning.message() + " Others warned of the same: " + others + ".")));
        });
        return causes;
    }

    private static List<Source> grouped(
            String label,
            List<Integer> indices,
            IntFunction<Outcome.Note> note,
            String unit,
            IntFunction<String> place) {
        Map<String, List<Occurrence>> byKind = new LinkedHashMap<>();
        for (int index : indices) {
            note.apply(index).warnings().forEach(warning -> byKind.computeIfAbsent(
                            warning.kind(), kind -> new ArrayList<>())
                    .add(new Occurrence(index, warning)));
        }
        List<Source> grouped = new ArrayList<>();
        byKind.forEach((kind, all) -> {
            // The count must hold for what the first message says, and later ones may name other series.
            Occurrence first = all.get(0);
            List<String> said = first.clauses();
            Map<Boolean, List<Occurrence>> saysTheSame = all.stream()
                    .collect(Collectors.partitioningBy(other -> other.clauses().containsAll(said)));
            List<Occurrence> others = saysTheSame.getOrDefault(false, List.of());
            String message = label + ", at " + count(saysTheSame.getOrDefault(true, List.of())) + " of "
                    + indices.size() + " " + unit + " (first " + place.apply(first.index) + "): " + first.warning;
            if (!others.isEmpty()) {
                Occurrence last = others.get(others.size() - 1);
                String text = first.warning
                        .message()
                        .substring(0, first.warning.message().lastIndexOf(": ") + 1);
                String later = last.warning.message();
                message += " The details differ at " + count(others) + " of the " + unit + ", last at "
                        + place.apply(last.index) + ": "
                        + (later.startsWith(text)
                                ? later.substring(text.length()).strip()
                                : later);
            }
            grouped.add(
                    new Source(label, count(all), kind.equals("backend") ? first.warning : new Warning(kind, message)));
        });
        return grouped;
    }

    private record Occurrence(int index, Warning warning) {
        /** Splits the message into its text and the names that {@link Warning#about} lists. */
        List<String> clauses() {
            return List.of(CLAUSE_END.split(warning.message(), -1));
        }
    }

    private static long count(List<Occurrence> occurrences) {
        return occurrences.stream().map(Occurrence::index).distinct().count();
    }

    /**
     * Returns this.
     *
     * @throws InputException if nothing is left to compare
     */
    public Attendance requireAny() {
        if (specs.isEmpty() || indices.isEmpty()) {
            throw new InputException("Nothing is left to compare. "
                    + warnings.stream()
                            .filter(warning -> warning.kind().equals("failed"))
                            .map(Warning::message)
                            .collect(Collectors.joining(" ")));
        }
        return this;
    }

    public List<String> labels() {
        return List.copyOf(specs.keySet());
    }

    /** Reads {@code count} of a label's numbers from a position on: one array over the shared indices for each. */
    public double[][] read(TaskStore store, String label, int from, int count) {
        double[][] paths = new double[count][indices.size()];
        for (int t = 0; t < indices.size(); t++) {
            double[] row = store.values(task(label, t), from, count);
            for (int j = 0; j < count; j++) {
                paths[j][t] = row[j];
            }
        }
        return paths;
    }

    /** Returns the task of a label at the k-th shared index. */
    private Task task(String label, int k) {
        return new Task(Objects.requireNonNull(specs.get(label)), indices.get(k));
    }
}
