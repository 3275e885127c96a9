package dfm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Month;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The files were written by PyArrow 25, pandas 3.0 and Polars 1.44, from the formulas below. */
class ParquetTest {
    private static final ReadOptions OPTIONS = ReadOptions.defaults();
    static final List<String> FILES = List.of("gzip", "lz4", "delta", "int96", "polars");

    private static byte[] bytes(String name) throws IOException {
        try (InputStream in = ParquetTest.class.getResourceAsStream("parquet/" + name + ".parquet")) {
            return in.readAllBytes();
        }
    }

    @ParameterizedTest
    @FieldSource("FILES")
    void eachCodecEncodingAndTypeGivesTheValuesWritten(String name) throws IOException {
        Panel written = Panel.of(
                Timeline.starting(Frequency.DAILY, "2020-01-01", 40),
                List.of("x", "i", "f", "d"),
                (k, i) -> new double[] {k % 5 == 0 ? Double.NaN : k / 8.0, k * k - 300, (k % 3) / 10.0, k / 4.0}[i]);
        assertThat(Texts.load(OPTIONS, bytes(name)).levels()).isEqualTo(written);
        assertThat(Texts.load(OPTIONS.keys(List.of("s")).field("i"), bytes(name))
                        .levels()
                        .series())
                .containsExactly("key0", "key1", "key2", "key3", "key4", "key5");
    }

    @Test
    void periodsAndZonesKeepTheirDates() throws IOException {
        for (String name : List.of("period", "zone")) {
            assertThat(Texts.shown(Texts.load(OPTIONS, bytes(name)))).isEqualTo("date,a~2020-Q1,1~2020-Q2,2~2020-Q3,3");
        }
    }

    @Test
    void ourOwnFilesReadBack(@TempDir Path folder) {
        for (Timeline timeline : List.of(
                Timeline.numbered(5, 700),
                Timeline.starting(Frequency.MONTHLY, "1899-11", 9),
                Timeline.starting(Cadence.of(Frequency.QUARTERLY).endingIn(Month.JULY), "2020-07", 9),
                Timeline.starting(Cadence.parse("15min"), "2020-01-01T20:00", 100))) {
            Panel panel = Panel.of(timeline, List.of("a", "b c"), (t, i) -> t % 7 == i ? Double.NaN : Math.sin(t + i));
            Panels.writeParquet(panel, folder.resolve("panel"));
            Panel read = Panels.read(folder.resolve("panel"));
            assertThat(read).isEqualTo(panel);
            assertThat(read.timeline().cadence()).isEqualTo(timeline.cadence());
        }
    }

    private static byte[] withFooter(Consumer<FileMetaData> change) throws IOException {
        byte[] file = bytes("gzip");
        int length = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
        int start = file.length - 8 - length;
        FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(file, start, length));
        change.accept(footer);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(file, 0, start);
        Util.writeFileMetaData(footer, out);
        out.write(ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(out.size() - start)
                .array());
        out.write(file, 0, 4);
        return out.toByteArray();
    }

    private static byte[] statingBytes(long size) throws IOException {
        return withFooter(footer ->
                footer.getRow_groups().get(0).getColumns().get(0).getMeta_data().setTotal_uncompressed_size(size));
    }

    @Test
    void theLimitsHoldBeforeAnythingIsUnpacked() {
        assertThatThrownBy(() -> Texts.load(
                        OPTIONS,
                        withFooter(footer -> footer.getRow_groups().get(0).setNum_rows(20_000_000))))
                .hasMessageContaining("more than 100000000 cells");
        assertThatThrownBy(() -> Texts.load(OPTIONS, statingBytes(2_000_000_000L)))
                .hasMessageContaining("1 GB");
        assertThatThrownBy(() -> Texts.load(OPTIONS, statingBytes(10))).hasMessageContaining("damaged");
        assertThatThrownBy(() -> Texts.load(OPTIONS, bytes("brotli"))).hasMessageContaining("Write it with snappy");
    }

    @Property(tries = 600)
    void aDamagedFileEndsInAPanelOrOurOwnError(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] file = bytes(FILES.get(random.nextInt(FILES.size())));
        for (int k = random.nextInt(3); k >= 0; k--) {
            file[random.nextInt(file.length)] = (byte) random.nextInt();
        }
        try {
            assertThat(Texts.load(OPTIONS, file).levels().seriesCount()).isPositive();
        } catch (InputException e) {
            assertThat(e.getMessage()).contains("file1.csv");
        }
    }
}
