package dfm.io;

import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lists the rows that are not read. */
final class Skipped {
    private static final int QUOTED = 20;

    private Skipped() {}

    /** Quotes the first rows, and gives the numbers of the rest. */
    static void list(Grid grid, IntStream rows, Notes notes) {
        int[] all = rows.filter(row -> grid.filled(row).findAny().isPresent()).toArray();
        Arrays.stream(all)
                .limit(QUOTED)
                .forEach(row -> notes.decide("skipped: " + grid.line(row) + ", " + Notes.quote(grid.text(row))));
        if (all.length > QUOTED) {
            notes.decide("skipped: "
                    + IntStream.range(QUOTED, all.length)
                            .filter(k -> k == QUOTED || all[k - 1] + 1 != all[k])
                            .mapToObj(k -> range(grid, all, k))
                            .collect(Collectors.joining(", ")));
        }
    }

    private static String range(Grid grid, int[] rows, int from) {
        int to = from;
        while (to + 1 < rows.length && rows[to + 1] == rows[to] + 1) {
            to++;
        }
        return grid.line(rows[from]) + (to > from ? " to " + grid.line(rows[to]) : "");
    }
}
