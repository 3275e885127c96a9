package dfm.io.format;

import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.FormulaError;

/** The visible sheets of an {@code .xls} workbook. */
public final class XlsFormat implements FileFormat {
    @Override
    public boolean recognizes(Source source) {
        return source.startsWith(0xd0, 0xcf, 0x11, 0xe0);
    }

    @Override
    public List<Grid> read(Source source, Notes notes) {
        notes.decide("format: .xls workbook");
        try (HSSFWorkbook book = new HSSFWorkbook(new ByteArrayInputStream(source.bytes()))) {
            List<Grid> grids = new ArrayList<>();
            Grid.Builder cells = new Grid.Builder(source.name());
            boolean from1904 = book.getInternalWorkbook().isUsing1904DateWindowing();
            boolean[] dates = new boolean[book.getNumCellStyles()];
            for (int k = 0; k < dates.length; k++) {
                CellStyle style = book.getCellStyleAt(k);
                dates[k] = Workbook.showsDate(style.getDataFormat(), style.getDataFormatString());
            }
            for (int k = 0; k < book.getNumberOfSheets(); k++) {
                if (book.isSheetHidden(k) || book.isSheetVeryHidden(k)) {
                    Workbook.hidden(book.getSheetName(k), notes);
                    continue;
                }
                HSSFSheet sheet = book.getSheetAt(k);
                sheet.forEach(row -> {
                    long line = row.getRowNum() + 1L;
                    row.forEach(cell -> cells.set(line, cell.getColumnIndex(), text(cell, dates, from1904)));
                    cells.endRow(line);
                });
                grids.add(Workbook.withMergedLabels(cells.buildSheet(book.getSheetName(k)), sheet.getMergedRegions()));
            }
            return grids;
        } catch (IOException | RuntimeException e) {
            throw Workbook.unreadable(source, e);
        }
    }

    private static String text(Cell cell, boolean[] dates, boolean from1904) {
        return switch (cell.getCellType() == CellType.FORMULA
                ? cell.getCachedFormulaResultType()
                : cell.getCellType()) {
            case NUMERIC ->
                Workbook.text(
                        cell.getNumericCellValue(), dates[cell.getCellStyle().getIndex()], from1904);
            case STRING -> cell.getStringCellValue();
            case BOOLEAN -> Boolean.toString(cell.getBooleanCellValue());
            case ERROR -> FormulaError.forInt(cell.getErrorCellValue()).getString();
            default -> "";
        };
    }
}
