package dfm.eval.options;

import dfm.api.InputException;
import dfm.io.text.Csv;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a number for each of some series, such as weights or shocks. */
public final class SeriesValues {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+[.,]?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?");

    private SeriesValues() {}

    /** Reads pairs such as {@code SPY=0.6,TLT=0.4}, or a file with a name and a number in each row. */
    public static Map<String, Double> parse(String option, List<String> arguments) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String argument : arguments) {
            if (argument.contains("=") && !new File(argument).isFile()) {
                for (String pair : Words.items(List.of(argument))) {
                    int split = pair.lastIndexOf('=');
                    put(
                            option,
                            values,
                            split < 0 ? pair : pair.substring(0, split).strip(),
                            split < 0 ? "" : pair.substring(split + 1).strip());
                }
            } else if (new File(argument).exists()) {
                read(option + " " + argument, Csv.rows(Path.of(argument)), values);
            } else {
                throw new InputException(
                        option + ": \"" + argument + "\" is neither a file nor a list such as A=0.6,B=0.4.");
            }
        }
        if (values.isEmpty()) {
            throw new InputException(
                    option
                            + " names no series. Give a list such as A=0.6,B=0.4, or a file with a name and a number in each row.");
        }
        return values;
    }

    private static void read(String place, List<List<String>> rows, Map<String, Double> values) {
        if (rows.size() == 2 && rows.get(1).stream().allMatch(NUMBER.asMatchPredicate())) {
            IntStream.range(0, rows.get(0).size())
                    .forEach(k ->
                            put(place, values, rows.get(0).get(k), rows.get(1).get(k)));
            return;
        }
        List<String> last = rows.isEmpty() ? List.of() : rows.get(rows.size() - 1);
        int[] filled = IntStream.range(0, last.size())
                .filter(k -> rows.stream().anyMatch(row -> !row.get(k).isEmpty()))
                .toArray();
        if (filled.length != 2) {
            throw new InputException(place + " has " + filled.length + (filled.length == 1 ? " column" : " columns")
                    + ". Give two: the series and its number.");
        }
        boolean numberFirst = NUMBER.matcher(last.get(filled[0])).matches()
                && !NUMBER.matcher(last.get(filled[1])).matches();
        int name = filled[numberFirst ? 1 : 0];
        int number = filled[numberFirst ? 0 : 1];
        for (int k = 0; k < rows.size(); k++) {
            List<String> row = rows.get(k);
            if (k > 0 || row.get(number).chars().anyMatch(Character::isDigit)) {
                put(place, values, row.get(name), row.get(number));
            }
        }
    }

    private static void put(String place, Map<String, Double> values, String series, String number) {
        if (number.length() > 100 || !NUMBER.matcher(number).matches()) {
            throw new InputException(place + ": \"" + series + "\" needs a number, not \"" + number
                    + "\". Write it as in " + series + "=0.5.");
        } else if (values.put(series, Double.parseDouble(number.replace(',', '.'))) != null) {
            throw new InputException(place + ": \"" + series + "\" is given twice. Give it once.");
        }
    }
}
