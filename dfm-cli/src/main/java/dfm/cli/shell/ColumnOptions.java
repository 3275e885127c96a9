package dfm.cli.shell;

import dfm.api.Matrix;
import dfm.eval.options.Words;
import dfm.io.text.Csv;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;

/** The format of a command that prints columns of numbers. */
public final class ColumnOptions {
    @Option(names = "--format", paramLabel = "WORD", description = "csv or json. Default: csv.")
    String format = "csv";

    private enum Form {
        CSV,
        JSON
    }

    /** Refuses an unknown format, before any work is done. */
    public void check() {
        isJson();
    }

    public boolean isJson() {
        return Words.choice("--format", format, Form.class) == Form.JSON;
    }

    /**
     * Prints named columns.
     *
     * @param axis the first column's name in CSV
     * @param labels numbers or texts that are safe as they stand, except for series' names
     */
    public void print(Subcommand command, String axis, List<?> labels, List<String> names, Matrix.Cells values) {
        boolean named = axis.equals("series");
        if (isJson()) {
            IntFunction<double[]> column = i -> IntStream.range(0, labels.size())
                    .mapToDouble(row -> values.at(row, i))
                    .toArray();
            command.printJson(JsonResult.columns(named ? "rows" : axis + "s", labels, names, column));
            return;
        }
        command.printHeader(axis, names);
        for (int row = 0; row < labels.size(); row++) {
            int at = row;
            String label = String.valueOf(labels.get(row));
            command.printCsv(
                    named ? Csv.text(label) : label,
                    IntStream.range(0, names.size()).mapToDouble(i -> values.at(at, i)));
        }
    }
}
