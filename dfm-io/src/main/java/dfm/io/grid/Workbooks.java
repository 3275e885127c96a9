package dfm.io.grid;

import dfm.api.InputException;
import dfm.io.text.Csv;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.FormulaError;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads the visible sheets of a workbook into grids. Formulas are not run: a cell has the value that was saved. */
public final class Workbooks {
    private static final double LAST_SERIAL = 2_958_465;

    private Workbooks() {}

    /** Reads an {@code .xlsx} file. */
    public static List<Grid> xlsx(Source source) {
        try {
            requireUnpackedSize(source);
            try (ReadableWorkbook book = new ReadableWorkbook(source.stream(), new ReadingOptions(true, false))) {
                List<Grid> grids = new ArrayList<>();
                Grid.Builder cells = new Grid.Builder(source.name());
                for (Sheet sheet : book.getSheets()
                        .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                        .toList()) {
                    try (Stream<Row> rows = sheet.openStream()) {
                        rows.forEach(row -> {
                            row.stream()
                                    .filter(Objects::nonNull)
                                    .forEach(cell -> cells.set(
                                            row.getRowNum(), cell.getColumnIndex(), text(cell, book.isDate1904())));
                            cells.endRow(row.getRowNum());
                        });
                    }
                    grids.add(cells.buildSheet(sheet.getName()));
                }
                return grids;
            }
        } catch (IOException | RuntimeException e) {
            throw unreadable(source, e);
        }
    }

    /** Counts what the parts really unpack to, since the sizes that an archive states can be false. */
    private static void requireUnpackedSize(Source source) throws IOException {
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(source.bytes()))
                .get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            if (zip.getEntry("[Content_Types].xml") == null) {
                throw new InputException(source.name()
                        + " is an archive, and not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
            }
            Limits.requireBytes(
                    source.name(),
                    entries.stream().mapToLong(ZipArchiveEntry::getSize).sum());
            byte[] buffer = new byte[1 << 16];
            long size = 0;
            for (ZipArchiveEntry entry : entries) {
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                        size += count;
                        Limits.requireBytes(source.name(), size);
                    }
                }
            }
        }
    }

    private static String text(Cell cell, boolean from1904) {
        Object value = cell.getValue();
        if (value instanceof BigDecimal number) {
            return text(
                    number.doubleValue(),
                    Objects.requireNonNullElse(cell.getDataFormatId(), 0),
                    cell.getDataFormatString(),
                    from1904);
        }
        String raw = value != null ? value.toString() : Objects.requireNonNullElse(cell.getRawValue(), "");
        return value == null && raw.isEmpty() && cell.getFormula() != null ? "=" + cell.getFormula() : raw;
    }

    /** Reads an {@code .xls} file. */
    public static List<Grid> xls(Source source) {
        try (HSSFWorkbook book = new HSSFWorkbook(source.stream())) {
            List<Grid> grids = new ArrayList<>();
            Grid.Builder cells = new Grid.Builder(source.name());
            boolean from1904 = book.getInternalWorkbook().isUsing1904DateWindowing();
            for (int k = 0; k < book.getNumberOfSheets(); k++) {
                if (!book.isSheetHidden(k) && !book.isSheetVeryHidden(k)) {
                    book.getSheetAt(k).forEach(row -> {
                        row.forEach(
                                cell -> cells.set(row.getRowNum() + 1L, cell.getColumnIndex(), text(cell, from1904)));
                        cells.endRow(row.getRowNum() + 1L);
                    });
                    grids.add(cells.buildSheet(book.getSheetName(k)));
                }
            }
            return grids;
        } catch (IOException | RuntimeException e) {
            throw unreadable(source, e);
        }
    }

    private static String text(org.apache.poi.ss.usermodel.Cell cell, boolean from1904) {
        return switch (cell.getCellType() == CellType.FORMULA
                ? cell.getCachedFormulaResultType()
                : cell.getCellType()) {
            case NUMERIC ->
                text(
                        cell.getNumericCellValue(),
                        cell.getCellStyle().getDataFormat(),
                        cell.getCellStyle().getDataFormatString(),
                        from1904);
            case STRING -> cell.getStringCellValue();
            case BOOLEAN -> Boolean.toString(cell.getBooleanCellValue());
            case ERROR -> FormulaError.forInt(cell.getErrorCellValue()).getString();
            default -> "";
        };
    }

    /** Writes a number exactly, or as a date or time where its format shows one. */
    private static String text(double value, int formatId, @Nullable String format, boolean from1904) {
        if (formatId == 0 || value < 0 || value > LAST_SERIAL || !DateUtil.isADateFormat(formatId, format)) {
            return value != 0 && value == (int) value ? Integer.toString((int) value) : Csv.number(value);
        }
        LocalDateTime time = DateUtil.getLocalDateTime(value, from1904, true);
        if (value < 1) {
            return time.toLocalTime().toString();
        }
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : time.toString();
    }

    private static InputException unreadable(Source source, Exception cause) {
        return cause instanceof InputException refusal
                ? refusal
                : new InputException(
                        source.name()
                                + " cannot be read as a workbook: it is damaged, has a password, or is of another kind."
                                + " Save it again as .xlsx or CSV.",
                        cause);
    }
}
