package dfm.io.format;

import dfm.api.InputException;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.util.CellRangeAddress;
import org.jspecify.annotations.Nullable;

/** What both kinds of workbook share. Formulas are not run: a cell has the value that was saved. */
final class Workbook {
    private static final double LAST_SERIAL = 2_958_465;
    private static final double YEAR_1000 = -328_716;
    private static final int SECONDS_A_DAY = 86_400;

    private Workbook() {}

    /** Tells whether a number format shows a date or time. The built-in ones for East Asia and Thailand have no text. */
    static boolean showsDate(int id, @Nullable String format) {
        boolean regional = (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
        if (format == null || format.startsWith("reserved-")) {
            return regional || DateUtil.isInternalDateFormat(id);
        }
        String codes = format.replaceAll("\"[^\"]*\"|\\[[^\\]]*]|\\\\.", "");
        return id != 0 && (DateUtil.isADateFormat(id, format) || codes.matches("(?i)[^0#?]*(yy|mmm|dd)[^0#?]*"));
    }

    /** Writes a number exactly, or as a date or time where its format shows one. */
    static String text(double value, boolean date, boolean from1904) {
        if (!date || value < YEAR_1000 || value > LAST_SERIAL) {
            return NumberText.write(value);
        }
        LocalDateTime time = value >= 0
                ? DateUtil.getLocalDateTime(value, from1904, true)
                : (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
                        .atStartOfDay()
                        .plusSeconds(Math.round(value * SECONDS_A_DAY));
        if (value >= 0 && value < 1 && !(from1904 && value == 0)) {
            return time.toLocalTime().toString();
        }
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : time.toString();
    }

    /** Repeats a label that is merged down a column in each of its rows of numbers. A merged value is not repeated. */
    static Grid withMergedLabels(Grid grid, List<CellRangeAddress> merged) {
        List<CellRangeAddress> waiting = merged.stream()
                .filter(range -> range.getLastRow() > range.getFirstRow())
                .sorted(Comparator.comparingInt(CellRangeAddress::getFirstRow))
                .toList();
        if (waiting.isEmpty()) {
            return grid;
        }
        record Label(CellRangeAddress range, String text) {}
        List<Label> open = new ArrayList<>();
        Grid.Rearranged filled = grid.rearranged();
        for (int row = 0, next = 0; row < grid.rows(); row++) {
            int index = grid.number(row) - 1;
            open.removeIf(label -> label.range.getLastRow() < index);
            Map<Integer, String> labels = new HashMap<>();
            if (!open.isEmpty() && grid.filled(row).anyMatch(NumberText::isNumber)) {
                open.forEach(label -> labels.put(label.range.getFirstColumn(), label.text));
            }
            for (; next < waiting.size() && waiting.get(next).getFirstRow() <= index; next++) {
                CellRangeAddress range = waiting.get(next);
                String text = range.getFirstRow() == index ? grid.cell(row, range.getFirstColumn()) : "";
                if (!text.isEmpty() && (range.getFirstColumn() == 0 || !NumberText.isNumber(text))) {
                    open.add(new Label(range, text));
                }
            }
            if (labels.isEmpty()) {
                filled.keep(row);
            } else {
                filled.change(row, labels);
            }
        }
        return filled.build();
    }

    static void hidden(String sheet, Notes notes) {
        notes.decide("skipped: the hidden sheet " + Notes.quote(sheet));
    }

    static InputException unreadable(Source source, Exception cause) {
        return cause instanceof InputException refusal
                ? refusal
                : new InputException(
                        source.name()
                                + " cannot be read as a workbook: it is damaged, has a password, or is of another kind."
                                + " Save it again as .xlsx or CSV.",
                        cause);
    }
}
