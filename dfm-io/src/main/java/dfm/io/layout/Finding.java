package dfm.io.layout;

import java.util.List;
import java.util.Optional;

/**
 * The tables that a recognizer sees in a sheet.
 *
 * @param evidence what shows the layout, in words for the user
 * @param joined whether the tables are parts of one, to be joined by date
 * @param covered the lines of the file that are in no table, but which the evidence accounts for
 */
public record Finding(String evidence, List<DataTable> tables, boolean joined, int[] covered) {
    /** Returns the finding of tables that hold all that was used. */
    public static Finding of(String evidence, List<DataTable> tables) {
        return new Finding(evidence, tables, false, new int[0]);
    }

    Optional<Finding> ifAny() {
        return tables.isEmpty() ? Optional.empty() : Optional.of(this);
    }
}
