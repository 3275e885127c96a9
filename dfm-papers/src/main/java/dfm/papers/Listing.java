package dfm.papers;

import dfm.api.InputException;
import dfm.io.text.Csv;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A CSV file with a header, and a name and some numbers in each row. */
record Listing(Path file, List<String> header, Map<String, List<String>> rows) {
    static Listing read(Path file) {
        List<List<String>> cells = Csv.rows(file);
        if (cells.isEmpty()) {
            throw new InputException(file + " is empty.");
        }
        Map<String, List<String>> rows = new LinkedHashMap<>();
        cells.stream().skip(1).forEach(row -> rows.put(row.get(0), row));
        return new Listing(file, cells.get(0), rows);
    }

    List<String> names() {
        return List.copyOf(rows.keySet());
    }

    double number(String name, String column) {
        List<String> row = rows.getOrDefault(name, List.of());
        int at = header.indexOf(column);
        try {
            return Double.parseDouble(at < 0 || at >= row.size() ? "" : row.get(at));
        } catch (NumberFormatException e) {
            throw new InputException(file + ": \"" + name + "\" needs a number in a column \"" + column + "\".", e);
        }
    }

    /** Returns the names that have a 1 in a column. */
    List<String> where(String column) {
        return names().stream().filter(name -> number(name, column) == 1).toList();
    }
}
