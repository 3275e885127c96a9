package dfm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.InputException;
import dfm.io.text.Csv;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
    private static final ReadOptions OPTIONS = ReadOptions.defaults();

    /** The file is written by openpyxl: a sheet of notes, a hidden sheet, and two sheets of data. */
    private static byte[] xlsx() throws IOException {
        try (InputStream in = WorkbookTest.class.getResourceAsStream("sheets.xlsx")) {
            return in.readAllBytes();
        }
    }

    @Test
    void takesTheFirstSheetWithATableOrTheOneNamed() throws IOException {
        assertThat(Texts.shown(Texts.load(OPTIONS, xlsx())))
                .isEqualTo("date,a,b~2020-01,1.234,0.05~2020-02,,4~2020-03,5,");
        assertThat(Texts.shown(Texts.load(OPTIONS.table("annual"), xlsx()))).isEqualTo("date,c~2019,7~2020,8~2021,9");
        assertThatThrownBy(() -> Texts.load(OPTIONS.table("weekly"), xlsx()))
                .hasMessageContainingAll("Monthly", "Annual");
    }

    @Test
    void aFormulaHasItsSavedValue() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (HSSFWorkbook book = new HSSFWorkbook()) {
            Row header = book.createSheet("s").createRow(0);
            header.createCell(0).setCellValue("a");
            header.getSheet().createRow(1).createCell(0).setCellFormula("2+3");
            book.getCreationHelper().createFormulaEvaluator().evaluateAll();
            book.write(bytes);
        }
        assertThat(Texts.shown(Texts.load(OPTIONS, bytes.toByteArray()))).isEqualTo("date,a~1,5");
        assertThatThrownBy(() -> Texts.load(OPTIONS, Arrays.copyOf(bytes.toByteArray(), 600)))
                .hasMessageContaining("cannot be read as a workbook");
    }

    @Test
    void sheetsJoinAndASmallTableMayBeAWorkbook(@TempDir Path folder) throws IOException {
        assertThat(Texts.load(OPTIONS.tables(List.of("Monthly", "Annual")), xlsx())
                        .levels()
                        .between("2019-12", "2019-12")
                        .column("c"))
                .containsExactly(7);
        assertThat(Csv.rows(Files.write(folder.resolve("book"), xlsx()))).anyMatch(row -> row.contains("1.234"));
    }

    @Property(tries = 300)
    void aDamagedPartEndsInAPanelOrOurOwnError(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(xlsx()));
                ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                String part = new String(in.readAllBytes(), StandardCharsets.UTF_8);
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write((random.nextInt(5) == 0 ? Texts.damage(part, seed) : part).getBytes(StandardCharsets.UTF_8));
            }
        }
        try {
            assertThat(Texts.load(OPTIONS, bytes.toByteArray()).levels().seriesCount())
                    .isPositive();
        } catch (InputException e) {
            assertThat(e.getMessage()).contains("file1.csv");
        }
    }

    @Test
    void aDamagedWorkbookOrAnotherArchiveIsRefused() throws IOException {
        assertThatThrownBy(() -> Texts.load(OPTIONS, Arrays.copyOf(xlsx(), 2000)))
                .hasMessageContaining("cannot be read as a workbook");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("data.csv"));
        }
        assertThatThrownBy(() -> Texts.load(OPTIONS, bytes.toByteArray())).hasMessageContaining("Unpack it");
    }
}
