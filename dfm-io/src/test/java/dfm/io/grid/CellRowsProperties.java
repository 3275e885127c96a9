package dfm.io.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CellRowsProperties {
    private record Row(int number, boolean afterBlank, List<String> cells) {}

    /** Draws each kind of text that is stored in a way of its own. "Aa" and "BB" have the same hash. */
    private static String cell(Random random) {
        return switch (random.nextInt(6)) {
            case 0 -> "";
            case 1 -> "key" + random.nextInt(2000);
            case 2 -> "7".repeat(random.nextInt(300));
            case 3 -> "é€".substring(random.nextInt(2)) + random.nextInt();
            case 4 ->
                String.join(
                        "",
                        random.ints(6, 0, 2).mapToObj(k -> k == 0 ? "Aa" : "BB").toList());
            default -> Double.toString(random.nextGaussian());
        };
    }

    @Property(tries = 5, seed = "1")
    void rowsReadBackAsTheyWereAdded(@ForAll long seed) {
        Random random = new Random(seed);
        CellRows stored = new CellRows();
        List<Row> kept = new ArrayList<>();
        for (int line = 1; line < 4000; line += 1 + random.nextInt(10) / 9) {
            int width = random.nextInt(4) == 0 ? random.nextInt(50) : 3;
            Row row = new Row(
                    line,
                    random.nextInt(20) == 0,
                    Stream.generate(() -> cell(random)).limit(width).toList());
            row.cells.forEach(cell -> stored.add((" " + cell).toCharArray(), 1, cell.length()));
            stored.endRow(row.number, row.afterBlank);
            if (!String.join("", row.cells).isEmpty()) {
                kept.add(row);
            }
        }
        assertThat(IntStream.range(0, stored.rows())
                        .mapToObj(row -> new Row(
                                stored.number(row),
                                stored.afterBlank(row),
                                IntStream.range(0, stored.width(row))
                                        .mapToObj(column -> stored.cell(row, column))
                                        .toList()))
                        .toList())
                .isEqualTo(kept);
    }
}
