package dfm.io.parquet;

import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Timeline;
import io.airlift.compress.snappy.SnappyCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DateType;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MilliSeconds;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/** Writes a panel as one row group, with one plain page for each column, packed with Snappy. */
public final class ParquetOutput {
    private final OutputStream out;
    private final int rows;
    private final List<SchemaElement> schema = new ArrayList<>();
    private final List<ColumnChunk> chunks = new ArrayList<>();
    private long position = ParquetFormat.MAGIC.length;
    private long unpacked;

    private ParquetOutput(OutputStream out, int rows) {
        this.out = out;
        this.rows = rows;
    }

    /** Writes {@code date}, then the series as doubles, with a null for a gap. */
    public static void write(Panel panel, OutputStream out) throws IOException {
        out.write(ParquetFormat.MAGIC);
        ParquetOutput file = new ParquetOutput(out, panel.periods());
        file.schema.add(new SchemaElement("schema").setNum_children(panel.seriesCount() + 1));
        file.dates(panel.timeline());
        for (int i = 0; i < panel.seriesCount(); i++) {
            double[] values = panel.column(i);
            file.column(
                    new SchemaElement(panel.series().get(i)).setType(Type.DOUBLE),
                    row -> !Double.isNaN(values[row]),
                    (page, row) -> page.putDouble(values[row]));
        }
        file.footer();
    }

    private void dates(Timeline timeline) throws IOException {
        SchemaElement field = new SchemaElement("date").setType(Type.INT64);
        if (timeline.frequency() == Frequency.NUMBERED) {
            column(field, row -> true, (page, row) -> page.putLong(Long.parseLong(timeline.label(row))));
        } else if (timeline.cadence().hasTimes()) {
            boolean instants = rows > 0 && timeline.offset(0).isPresent();
            field.setLogicalType(
                    LogicalType.TIMESTAMP(new TimestampType(instants, TimeUnit.MILLIS(new MilliSeconds()))));
            column(
                    field,
                    row -> true,
                    (page, row) -> page.putLong(timeline.time(row)
                            .toInstant(timeline.offset(row).orElse(ZoneOffset.UTC))
                            .toEpochMilli()));
        } else {
            field.setType(Type.INT32)
                    .setConverted_type(ConvertedType.DATE)
                    .setLogicalType(LogicalType.DATE(new DateType()));
            column(
                    field,
                    row -> true,
                    (page, row) -> page.putInt((int) day(timeline, row).toEpochDay()));
        }
    }

    /** A period stands at its first day, and a fiscal one at its last, which is how it reads back as fiscal. */
    private static LocalDate day(Timeline timeline, int row) {
        int months = timeline.cadence().months();
        boolean fiscal = months > 0 && timeline.lastMonth(row).getMonthValue() % months != 0;
        return fiscal
                ? timeline.lastMonth(row).atEndOfMonth()
                : timeline.time(row).toLocalDate();
    }

    private void column(SchemaElement field, IntPredicate present, ObjIntConsumer<ByteBuffer> value)
            throws IOException {
        byte[] levels = levels(present);
        byte[] plain = new byte[Integer.BYTES + levels.length + Long.BYTES * rows];
        ByteBuffer page = Encodings.wrap(plain);
        page.putInt(levels.length).put(levels);
        IntStream.range(0, rows).filter(present).forEach(row -> value.accept(page, row));
        SnappyCompressor snappy = new SnappyCompressor();
        byte[] packed = new byte[snappy.maxCompressedLength(page.position())];
        int length = snappy.compress(plain, 0, page.position(), packed, 0, packed.length);
        ByteArrayOutputStream header = new ByteArrayOutputStream();
        Util.writePageHeader(
                new PageHeader(PageType.DATA_PAGE, page.position(), length)
                        .setData_page_header(new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
                header);
        header.writeTo(out);
        out.write(packed, 0, length);
        schema.add(field.setRepetition_type(FieldRepetitionType.OPTIONAL));
        chunks.add(new ColumnChunk(position)
                .setMeta_data(new ColumnMetaData(
                        field.getType(),
                        List.of(Encoding.PLAIN, Encoding.RLE),
                        List.of(field.getName()),
                        CompressionCodec.SNAPPY,
                        rows,
                        (long) header.size() + page.position(),
                        (long) header.size() + length,
                        position)));
        position += header.size() + length;
        unpacked += header.size() + page.position();
    }

    /** Packs one bit for each row into a single run, whose header is a varint of its groups of eight, doubled, plus 1. */
    private byte[] levels(IntPredicate present) {
        byte[] groups = new byte[(rows + 7) / 8];
        IntStream.range(0, rows).filter(present).forEach(row -> groups[row / 8] |= (byte) (1 << (row % 8)));
        ByteArrayOutputStream run = new ByteArrayOutputStream();
        for (int header = 2 * groups.length + 1; header > 0; header >>>= 7) {
            run.write((header & 0x7f) | (header > 0x7f ? 0x80 : 0));
        }
        run.writeBytes(groups);
        return run.toByteArray();
    }

    private void footer() throws IOException {
        ByteArrayOutputStream footer = new ByteArrayOutputStream();
        Util.writeFileMetaData(
                new FileMetaData(1, schema, rows, List.of(new RowGroup(chunks, unpacked, rows))).setCreated_by("dfm"),
                footer);
        footer.writeTo(out);
        out.write(Encodings.wrap(new byte[Integer.BYTES]).putInt(footer.size()).array());
        out.write(ParquetFormat.MAGIC);
    }
}
