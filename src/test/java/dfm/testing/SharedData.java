package dfm.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/** The public data and reference values, read where they lie. */
public final class SharedData {
    private SharedData() {}

    /** Returns a file of that folder. Without it the test is skipped, or fails if the data is required. */
    public static Path path(String name) {
        Path file =
                Path.of(System.getProperty("dfm.shared", "../../shared"), name).normalize();
        if (!Files.exists(file)) {
            String message = file + " is absent. Set -Ddfm.shared to the folder of shared data.";
            if (Boolean.getBoolean("dfm.shared.required")) {
                throw new AssertionError(message);
            }
            System.err.println("Skipping a test: " + message);
            Assumptions.abort(message);
        }
        return file;
    }

    /** Returns the cells of a CSV file without quotes, header included. */
    public static List<List<String>> rows(String name) {
        try {
            return Files.readAllLines(path(name)).stream()
                    .filter(line -> !line.isBlank())
                    .map(line -> List.of(line.split(",", -1)))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the numbers below the header and after the first {@code labels} columns. An empty cell is NaN. */
    public static double[][] numbers(String name, int labels) {
        return rows(name).stream()
                .skip(1)
                .map(row -> row.stream()
                        .skip(labels)
                        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                        .toArray())
                .toArray(double[][]::new);
    }
}
