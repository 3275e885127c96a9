package dfm.papers;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.eval.Execution;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import dfm.io.Panels;
import dfm.io.ReadOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Six tasks of the public leaderboard fev-bench (AutoGluon), with our estimator ranked among its entries. */
final class FevBenchTable implements PublishedTable {
    private static final String NAIVE = "naive";
    private static final String DRIFT = "drift";
    private static final double TOLERANCE = 0.002;

    private final String entrant;

    FevBenchTable(String entrant) {
        this.entrant = entrant;
    }

    @Override
    public String name() {
        return "fev-bench";
    }

    @Override
    public String summary() {
        return "Six tasks of the fev-bench leaderboard. --data is the folder of their files, or one task's file.";
    }

    @Override
    public Reproduction run(Request request) {
        Path data = request.requireData("the folder of the tasks' files, or one of them");
        Map<FevTask, List<Path>> tasks = Files.isDirectory(data) ? inFolder(data) : ofFile(data);
        Execution execution = Execution.defaults().threads(request.threads());
        List<Table> tables = new ArrayList<>();
        List<String> notes = new ArrayList<>(List.of(
                "The last blocks of each task are held out in turn, with an expanding window. " + entrant
                        + " gets the raw values.",
                "SQL is the scaled quantile loss. The ratio is ours over the best entry's, and the rank counts ours as one more entry.",
                "naive checks the harness against its published MASE: the tolerance is " + TOLERANCE + "."));
        Map<FevTask, Map<String, FevTask.Score>> scores = new EnumMap<>(FevTask.class);
        boolean passed = true;
        for (Map.Entry<FevTask, List<Path>> found : tasks.entrySet()) {
            FevTask task = found.getKey();
            boolean inDetail = task == FevTask.FRED_QD && !Files.isDirectory(data);
            Map<String, FevTask.Score> own = task.run(
                    found.getValue(), inDetail ? List.of(entrant, DRIFT, NAIVE) : List.of(entrant, NAIVE), execution);
            scores.put(task, own);
            passed &= isClose(own, NAIVE, task.published.naiveMase());
            if (inDetail) {
                tables.add(FredQdComparison.table(data, own, execution));
                notes.add(FredQdComparison.NOTE);
                passed &= isClose(own, DRIFT, FredQdComparison.LEADERBOARD.getOrDefault(DRIFT, Double.NaN));
            }
        }
        tables.add(table(scores));
        Arrays.stream(FevTask.values())
                .filter(task -> Files.isDirectory(data) && !tasks.containsKey(task))
                .forEach(task ->
                        notes.add(task.title + " is left out, for want of " + String.join(" and ", task.files) + "."));
        return new Reproduction(tables, notes, passed);
    }

    private static boolean isClose(Map<String, FevTask.Score> scores, String estimator, double published) {
        return Math.abs(scores.getOrDefault(estimator, FevTask.Score.NONE).mase() - published) <= TOLERANCE;
    }

    private Table table(Map<FevTask, Map<String, FevTask.Score>> scores) {
        List<List<Cell>> rows = new ArrayList<>();
        List<Double> ratios = new ArrayList<>();
        scores.forEach((task, own) -> {
            FevTask.Score ours = own.getOrDefault(entrant, FevTask.Score.NONE);
            double[] entries = task.published.all();
            double ratio = ours.quantileLoss() / entries[0];
            ratios.add(ratio);
            rows.add(List.of(
                    Cell.of(task.title),
                    Cell.of(ours.quantileLoss(), 3),
                    Cell.of(ours.mase(), 3),
                    Cell.of(entries[0], 3),
                    Cell.of(task.published.bestStatistical(), 3),
                    Cell.of(ratio, 3),
                    Cell.of(task.published.rank(ours.quantileLoss()), 0),
                    Cell.of(entries.length + 1, 0),
                    Cell.of(own.getOrDefault(NAIVE, FevTask.Score.NONE).mase(), 3),
                    Cell.of(task.published.naiveMase(), 3)));
        });
        String overall = String.format(
                Locale.ROOT,
                "The ratio's geometric mean is %.3f, and its worst is %.3f.",
                Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow()),
                Collections.max(ratios));
        return new Table(
                "fev-bench: " + entrant + " among the leaderboard's entries",
                List.of(
                        "task",
                        "SQL",
                        "MASE",
                        "best SQL",
                        "best statistical",
                        "ratio",
                        "rank",
                        "of",
                        "naive MASE",
                        "published"),
                rows,
                ratios.size() > 1 ? List.of(overall) : List.of());
    }

    /** Looks in the folder and in its subfolder fev. */
    private static Map<FevTask, List<Path>> inFolder(Path folder) {
        Map<FevTask, List<Path>> tasks = new EnumMap<>(FevTask.class);
        for (FevTask task : FevTask.values()) {
            List<Path> files = task.files.stream()
                    .flatMap(name -> Stream.of(
                                    folder.resolve(name), folder.resolve("fev").resolve(name))
                            .filter(Files::isRegularFile)
                            .limit(1))
                    .toList();
            if (files.size() == task.files.size()) {
                tasks.put(task, files);
            }
        }
        if (tasks.isEmpty()) {
            throw new InputException(folder + " holds no task's files: " + fileNames() + ".");
        }
        return tasks;
    }

    /** Tells the task from the file's content. One of several files brings the others, which must lie beside it. */
    private static Map<FevTask, List<Path>> ofFile(Path file) {
        Panel all = Panels.load(List.of(file), ReadOptions.defaults()).levels();
        FevTask task = Arrays.stream(FevTask.values())
                .filter(each -> each.fits(all))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        file + " is the data of no task. Give a FRED-QD file from 1959-Q1 to 2025-Q2, or one of "
                                + fileNames() + "."));
        return Map.of(
                task,
                task.files.size() == 1
                        ? List.of(file)
                        : task.files.stream().map(file::resolveSibling).toList());
    }

    private static String fileNames() {
        return Arrays.stream(FevTask.values())
                .flatMap(task -> task.files.stream())
                .collect(Collectors.joining(", "));
    }
}
