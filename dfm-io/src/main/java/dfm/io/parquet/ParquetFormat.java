package dfm.io.parquet;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.format.FileFormat;
import dfm.io.grid.Grid;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/**
 * The flat columns of a Parquet file, with their names as line 1.
 *
 * <p>Apache's library reads the metadata, and Airlift's unpacks the pages. Apache's column readers cannot be used: their
 * jars split packages, which the module path refuses, and they need Hadoop or stand-ins for it that clash with Spark's.
 */
public final class ParquetFormat implements FileFormat {
    static final byte[] MAGIC = {'P', 'A', 'R', '1'};

    /** A column that is read, and its place among the chunks of a row group. */
    private record Leaf(SchemaElement field, int chunk) {}

    @Override
    public boolean recognizes(Source source) {
        // Text may start with these letters too, but has no byte 0.
        return source.isBinary() && (source.startsWith('P', 'A', 'R', '1') || source.startsWith('P', 'A', 'R', 'E'));
    }

    @Override
    public List<Grid> read(Source source, Notes notes) {
        notes.decide("format: Parquet");
        try {
            FileMetaData file = footer(source.bytes());
            requireLimits(source.name(), file);
            return List.of(cells(source, file, leaves(source.name(), file.getSchema(), notes)));
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new InputException(
                    source.name()
                            + " cannot be read as Parquet: it is damaged, cut short or encrypted. Write it again.",
                    e);
        }
    }

    private static FileMetaData footer(byte[] bytes) throws IOException {
        int end = bytes.length - MAGIC.length - Integer.BYTES;
        int length = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(end);
        if (length <= 0
                || length > end
                || !Arrays.equals(bytes, end + Integer.BYTES, bytes.length, MAGIC, 0, MAGIC.length)) {
            throw new IOException("There is no footer.");
        }
        return Util.readFileMetaData(new ByteArrayInputStream(bytes, end - length, length), length);
    }

    /** Checks the sizes that the footer states. Each page is later held to its chunk's, before it is unpacked. */
    private static void requireLimits(String name, FileMetaData file) throws IOException {
        long cells = 0;
        long bytes = 0;
        for (RowGroup group : file.getRow_groups()) {
            Limits.requireCells(name, group.getNum_rows());
            for (ColumnChunk chunk : group.getColumns()) {
                long size = chunk.getMeta_data().getTotal_uncompressed_size();
                if (size < 0 || group.getNum_rows() < 0) {
                    throw new IOException("A size is negative.");
                }
                Limits.requireBytes(name, size);
                cells += group.getNum_rows();
                bytes += size;
            }
        }
        Limits.requireCells(name, cells);
        Limits.requireBytes(name, bytes);
    }

    private static List<Leaf> leaves(String name, List<SchemaElement> schema, Notes notes) {
        List<Leaf> leaves = new ArrayList<>();
        List<String> nested = new ArrayList<>();
        for (int k = 1, chunk = 0; k < schema.size(); ) {
            SchemaElement field = schema.get(k);
            if (field.getNum_children() > 0 || field.getRepetition_type() == FieldRepetitionType.REPEATED) {
                nested.add(field.getName());
            } else {
                leaves.add(new Leaf(field, chunk));
            }
            for (long open = 1; open > 0; k++) {
                int children = Math.max(0, schema.get(k).getNum_children());
                chunk += children == 0 ? 1 : 0;
                open += children - 1;
            }
        }
        if (!nested.isEmpty()) {
            notes.decide("left out, as nested: "
                    + String.join(", ", nested.stream().map(Notes::quote).toList()));
            notes.warn(Warning.about("nested-columns", name + " has nested columns, which are left out", nested));
        }
        return leaves;
    }

    private static Grid cells(Source source, FileMetaData file, List<Leaf> leaves) throws IOException {
        CellTexts texts = new CellTexts(file);
        Grid.Builder cells = new Grid.Builder(source.name());
        long line = 1;
        for (Leaf leaf : leaves) {
            cells.add(line, leaf.field.getName());
        }
        cells.endRow(line++);
        for (RowGroup group : file.getRow_groups()) {
            List<Pages> columns = leaves.stream()
                    .map(leaf -> new Pages(
                            source,
                            group.getColumns().get(leaf.chunk).getMeta_data(),
                            leaf.field,
                            texts.of(leaf.field),
                            group.getNum_rows()))
                    .toList();
            for (long row = 0; row < group.getNum_rows() && !columns.isEmpty(); row++, line++) {
                for (Pages column : columns) {
                    cells.add(line, column.next());
                }
                cells.endRow(line);
            }
        }
        return cells.build((char) 0);
    }
}
