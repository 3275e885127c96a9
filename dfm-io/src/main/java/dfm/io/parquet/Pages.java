package dfm.io.parquet;

import dfm.api.InputException;
import dfm.io.grid.Limits;
import dfm.io.grid.Source;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/** The cells of one column in one row group, unpacked a page at a time. */
final class Pages {
    private final String file;
    private final ColumnMetaData chunk;
    private final SchemaElement field;
    private final Function<ByteBuffer, String> text;
    private final ByteArrayInputStream in;
    private List<String> dictionary = List.of();
    private String[] cells = new String[0];
    private int next;
    private long rowsLeft;
    private long bytesLeft;

    Pages(Source source, ColumnMetaData chunk, SchemaElement field, Function<ByteBuffer, String> text, long rows) {
        this.file = source.name();
        this.chunk = chunk;
        this.field = field;
        this.text = text;
        this.rowsLeft = rows;
        this.bytesLeft = chunk.getTotal_uncompressed_size();
        int start = Math.toIntExact(
                chunk.getDictionary_page_offset() > 0
                        ? chunk.getDictionary_page_offset()
                        : chunk.getData_page_offset());
        this.in = new ByteArrayInputStream(source.bytes(), start, source.bytes().length - start);
    }

    /** Returns the next cell, which is empty for a null. */
    String next() throws IOException {
        while (next == cells.length) {
            readPage();
        }
        return cells[next++];
    }

    private void readPage() throws IOException {
        PageHeader header = Util.readPageHeader(in);
        int size = header.getUncompressed_page_size();
        byte[] stored = in.readNBytes(header.getCompressed_page_size());
        CRC32 checksum = new CRC32();
        checksum.update(stored);
        bytesLeft -= size;
        if (size < 0 || bytesLeft < 0 || (header.isSetCrc() && header.getCrc() != (int) checksum.getValue())) {
            throw new IOException("A page is not as its header or the footer states.");
        }
        switch (header.getType()) {
            case DICTIONARY_PAGE -> {
                int count = header.getDictionary_page_header().getNum_values();
                dictionary = values(unpack(stored, size), Encoding.PLAIN, count);
            }
            case DATA_PAGE -> {
                ByteBuffer page = unpack(stored, size);
                ByteBuffer levels = Encodings.take(page, isOptional() ? page.getInt() : 0);
                fill(
                        levels,
                        page,
                        header.getData_page_header().getEncoding(),
                        header.getData_page_header().getNum_values());
            }
            case DATA_PAGE_V2 -> {
                DataPageHeaderV2 data = header.getData_page_header_v2();
                ByteBuffer page = Encodings.wrap(stored).position(data.getRepetition_levels_byte_length());
                ByteBuffer levels = Encodings.take(page, data.getDefinition_levels_byte_length());
                ByteBuffer values = data.isIs_compressed() && page.hasRemaining()
                        ? unpack(Arrays.copyOfRange(stored, page.position(), stored.length), size - page.position())
                        : page;
                fill(levels, values, data.getEncoding(), data.getNum_values());
            }
            case INDEX_PAGE -> {}
        }
    }

    private boolean isOptional() {
        return field.getRepetition_type() == FieldRepetitionType.OPTIONAL;
    }

    /** In a flat column the definition level is 1 for a value and 0 for a null. */
    private void fill(ByteBuffer levels, ByteBuffer page, Encoding encoding, int count) throws IOException {
        rowsLeft -= count;
        if (count < 0 || rowsLeft < 0) {
            throw new IOException("A page has more values than its row group.");
        }
        int[] defined = isOptional() ? Encodings.runs(levels, 1, count) : new int[0];
        List<String> values =
                values(page, encoding, isOptional() ? Arrays.stream(defined).sum() : count);
        cells = new String[count];
        next = 0;
        for (int k = 0, value = 0; k < count; k++) {
            cells[k] = !isOptional() || defined[k] == 1 ? values.get(value++) : "";
        }
    }

    private List<String> values(ByteBuffer page, Encoding encoding, int count) {
        if (count == 0) {
            return List.of();
        } else if (encoding == Encoding.RLE_DICTIONARY || encoding == Encoding.PLAIN_DICTIONARY) {
            return Arrays.stream(Encodings.runs(page, page.get(), count))
                    .mapToObj(dictionary::get)
                    .toList();
        }
        List<String> values = new ArrayList<>();
        Encodings.values(page, encoding, field, count, bytes -> {
            String cell = text.apply(bytes);
            if (cell.length() > Limits.CELL_LENGTH) {
                throw new InputException(file + " has a cell that is longer than " + Limits.CELL_LENGTH
                        + " characters, which is the limit. Write it without that column.");
            }
            values.add(cell);
        });
        return values;
    }

    private ByteBuffer unpack(byte[] stored, int size) throws IOException {
        byte[] page =
                switch (chunk.getCodec()) {
                    case UNCOMPRESSED -> stored;
                    case SNAPPY -> unpack(new SnappyDecompressor(), stored, size);
                    case ZSTD -> unpack(new ZstdDecompressor(), stored, size);
                    case LZ4_RAW -> unpack(new Lz4Decompressor(), stored, size);
                    case GZIP -> {
                        try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(stored))) {
                            yield gzip.readNBytes(size);
                        }
                    }
                    case BROTLI, LZO, LZ4 ->
                        throw new InputException(file + " is packed with " + chunk.getCodec()
                                + ", which is not read. Write it with snappy, zstd, gzip or lz4_raw.");
                };
        return Encodings.wrap(page);
    }

    private static byte[] unpack(Decompressor codec, byte[] stored, int size) throws IOException {
        byte[] page = new byte[size];
        if (size > 0 && codec.decompress(stored, 0, stored.length, page, 0, size) != size) {
            throw new IOException("A page is shorter than its header states.");
        }
        return page;
    }
}
