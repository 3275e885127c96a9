package dfm.eval.backtest;

import dfm.api.Warning;
import dfm.eval.run.RunFolder;
import dfm.eval.run.Task;
import dfm.io.text.Csv;
import dfm.io.text.WholeFile;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Writes a backtest's folder. The CSV files hold no timings, so a repeated run gives the same bytes. */
public final class ResultFiles {
    private ResultFiles() {}

    private record Extras(Map<String, String> chosen, Map<String, Double> secondsPerFit, List<Warning> warnings) {}

    public static void write(Findings findings, RunFolder folder, Consumer<Path> report) {
        Forecasts forecasts = findings.forecasts();
        write(folder, "forecasts.csv", out -> forecasts(forecasts, out));
        write(folder, "scores.csv", out -> scores(findings.scores(), out));
        write(
                folder,
                "summary.csv",
                out -> summary(findings.scores(), "", out.append("estimator,horizon,metric,value\n")));
        if (!findings.subperiods().isEmpty()) {
            write(folder, "subperiods.csv", out -> {
                out.append("from,to,estimator,horizon,metric,value\n");
                for (Map.Entry<Plan.Subperiod, Scores> period :
                        findings.subperiods().entrySet()) {
                    summary(
                            period.getValue(),
                            cell(period.getKey().from()) + cell(period.getKey().to()),
                            out);
                }
            });
        }
        folder.file("report.html").ifPresent(report);
        folder.finish(new Extras(findings.chosen(), findings.seconds(), findings.warnings()));
    }

    private static void write(RunFolder folder, String name, WholeFile.Content content) {
        folder.file(name).ifPresent(file -> WholeFile.write(file, content));
    }

    /** Returns a name as a cell, with its comma. */
    private static String cell(String name) {
        return Csv.line(List.of(Csv.text(name))) + ",";
    }

    /** Holds every forecast that was made, also at the origins that another estimator's failure keeps out of the scores. */
    private static void forecasts(Forecasts forecasts, Writer out) throws IOException {
        out.append("estimator,origin,horizon,date,series,forecast,actual");
        for (double probability : forecasts.plan().quantiles()) {
            out.append(",q")
                    .append(java.math.BigDecimal.valueOf(probability)
                            .stripTrailingZeros()
                            .toPlainString());
        }
        out.append('\n');
        int kept = forecasts.layout().quantiles();
        List<String> names = forecasts.targets().stream().map(ResultFiles::cell).toList();
        Plan plan = forecasts.plan();
        for (Map.Entry<String, String> estimator :
                forecasts.attendance().specs().entrySet()) {
            for (int origin : plan.testOrigins(forecasts.sample().panel().periods())) {
                Task task = new Task(estimator.getValue(), origin);
                for (int k = 0;
                        k < plan.horizons().size()
                                && forecasts.store().note(task).isDone();
                        k++) {
                    int row = origin + plan.horizons().get(k);
                    String start = cell(estimator.getKey()) + forecasts.date(origin) + ","
                            + plan.horizons().get(k) + "," + forecasts.date(row) + ",";
                    double[] means = forecasts
                            .store()
                            .values(task, forecasts.layout().at(k, OutcomeLayout.Field.MEAN), names.size());
                    double[] quantiles = forecasts
                            .store()
                            .values(task, forecasts.layout().at(k, OutcomeLayout.Field.QUANTILES), kept * names.size());
                    for (int j = 0; j < means.length; j++) {
                        double actual = forecasts
                                .sample()
                                .scored()
                                .get(row, forecasts.layout().targets()[j]);
                        out.write(start + names.get(j) + Csv.number(means[j]) + "," + Csv.number(actual));
                        for (int q = 0; q < kept; q++) {
                            out.append(',').append(Csv.number(quantiles[j * kept + q]));
                        }
                        out.append('\n');
                    }
                }
            }
        }
    }

    private static void scores(Scores scores, Writer out) throws IOException {
        out.append("estimator,horizon,series,metric,value\n");
        for (Map.Entry<Scores.Key, Scores.BySeries> entry : scores.bySeries().entrySet()) {
            String start = cell(entry.getKey().estimator()) + entry.getKey().horizon() + ",";
            String metric = cell(entry.getKey().metric());
            for (int j = 0; j < entry.getValue().values().length; j++) {
                out.write(start + cell(entry.getValue().names().get(j)) + metric
                        + Csv.number(entry.getValue().values()[j]) + "\n");
            }
        }
    }

    private static void summary(Scores scores, String start, Writer out) throws IOException {
        for (Map.Entry<Scores.Key, Double> entry : scores.summary().entrySet()) {
            Scores.Key key = entry.getKey();
            out.write(start + cell(key.estimator()) + key.horizon() + "," + cell(key.metric())
                    + Csv.number(entry.getValue()) + "\n");
        }
    }
}
