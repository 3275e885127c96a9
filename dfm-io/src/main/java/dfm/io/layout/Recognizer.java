package dfm.io.layout;

import java.util.List;
import java.util.Optional;

/** Knows one way in which the dates of a sheet may stand. */
public interface Recognizer {
    /** Returns the sheet's tables and the evidence for them, if it is laid out this way. */
    Optional<Finding> recognize(GridSample sheet);

    /** Returns all, strongest evidence first: written dates count for more than numbers, and a column for more than a row. */
    static List<Recognizer> any() {
        return List.of(
                new ValidityDates(),
                new SideBySide(),
                new YearAndPartColumns(),
                DatesInColumn.WRITTEN,
                new YearAndPartRows(),
                new YearByMonthGrid(),
                DatesInRow.WRITTEN,
                DatesInColumn.NUMBERS,
                DatesInRow.NUMBERS,
                DatesInColumn.FEW);
    }

    /** Returns those that take a sheet's rows as periods, as they stand. */
    static List<Recognizer> periodsInRows() {
        return List.of(
                new ValidityDates(),
                new YearAndPartColumns(),
                DatesInColumn.WRITTEN,
                DatesInColumn.NUMBERS,
                DatesInColumn.FEW);
    }

    /** Returns those that take a sheet's columns as periods. The last always finds a table. */
    static List<Recognizer> periodsInColumns() {
        return List.of(new YearAndPartRows(), DatesInRow.STATED);
    }
}
