package dfm.io.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/** The encodings of values within a page, as the Parquet format's "Encodings" defines them. */
final class Encodings {
    private Encodings() {}

    /** Hands the bytes of each value, as the plain encoding has them, to {@code out}. */
    static void values(ByteBuffer page, Encoding encoding, SchemaElement field, int count, Consumer<ByteBuffer> out) {
        int width = width(field);
        switch (encoding) {
            case PLAIN -> {
                for (int k = 0; k < count; k++) {
                    out.accept(
                            field.getType() == Type.BOOLEAN
                                    ? number(bits(page, page.position(), k, 1))
                                    : take(page, width > 0 ? width : page.getInt()));
                }
            }
            case RLE ->
                Arrays.stream(runs(take(page, page.getInt()), 1, count)).forEach(bit -> out.accept(number(bit)));
            case DELTA_BINARY_PACKED -> Arrays.stream(deltas(page, count)).forEach(value -> out.accept(number(value)));
            case DELTA_LENGTH_BYTE_ARRAY ->
                Arrays.stream(deltas(page, count)).forEach(length -> out.accept(take(page, (int) length)));
            case DELTA_BYTE_ARRAY -> prefixed(page, count, out);
            case BYTE_STREAM_SPLIT -> {
                ByteBuffer streams = take(page, Math.multiplyExact(count, width));
                for (int k = 0; k < count; k++) {
                    byte[] value = new byte[width];
                    for (int b = 0; b < width; b++) {
                        value[b] = streams.get(b * count + k);
                    }
                    out.accept(wrap(value));
                }
            }
            default -> throw new IllegalArgumentException("Values cannot have the encoding " + encoding + ".");
        }
    }

    private static int width(SchemaElement field) {
        return switch (field.getType()) {
            case INT32, FLOAT -> 4;
            case INT64, DOUBLE -> 8;
            case INT96 -> 12;
            case FIXED_LEN_BYTE_ARRAY -> field.getType_length();
            case BOOLEAN, BYTE_ARRAY -> 0;
        };
    }

    /** Each text is a start of the one before, and a new end. */
    private static void prefixed(ByteBuffer page, int count, Consumer<ByteBuffer> out) {
        long[] shared = deltas(page, count);
        long[] added = deltas(page, count);
        byte[] value = new byte[0];
        for (int k = 0; k < count; k++) {
            ByteBuffer end = take(page, (int) added[k]);
            value = ByteBuffer.allocate(Math.min(value.length, (int) shared[k]) + end.remaining())
                    .put(value, 0, (int) shared[k])
                    .put(end)
                    .array();
            out.accept(wrap(value));
        }
    }

    /** Reads the hybrid of repeated values and bit-packed groups of eight. */
    static int[] runs(ByteBuffer in, int bitWidth, int count) {
        int[] values = new int[count];
        for (int k = 0; k < count; ) {
            long header = varint(in);
            boolean packed = (header & 1) == 1;
            int length = (int) Math.min(count - k, packed ? 8 * (header >>> 1) : header >>> 1);
            for (int j = 0; j < length; j++) {
                values[k++] = (int) bits(in, in.position(), packed ? j : 0, bitWidth);
            }
            skip(in, packed ? (header >>> 1) * bitWidth : (bitWidth + 7) / 8);
        }
        return values;
    }

    /** Reads a first value, and then blocks of differences, each above its block's least and packed in miniblocks. */
    private static long[] deltas(ByteBuffer in, int count) {
        int blockSize = Math.toIntExact(varint(in));
        int miniblocks = Math.toIntExact(varint(in));
        int each = blockSize / miniblocks;
        if (varint(in) != count || each <= 0) {
            throw new IllegalArgumentException("The differences are not of " + count + " values.");
        }
        long[] values = new long[Math.max(1, count)];
        values[0] = zigzag(in);
        for (int k = 1; k < count; ) {
            long least = zigzag(in);
            ByteBuffer widths = take(in, miniblocks);
            while (widths.hasRemaining() && k < count) {
                int bitWidth = widths.get();
                for (int j = 0; j < each && k < count; j++, k++) {
                    values[k] = values[k - 1] + least + bits(in, in.position(), j, bitWidth);
                }
                skip(in, (long) each * bitWidth / 8);
            }
        }
        return Arrays.copyOf(values, count);
    }

    /** Returns value number {@code index} of those packed from byte {@code start}, lowest bit first. */
    private static long bits(ByteBuffer in, int start, int index, int bitWidth) {
        long value = 0;
        long at = (long) index * bitWidth;
        for (int done = 0; done < bitWidth; ) {
            int within = (int) ((at + done) % 8);
            int taken = Math.min(8 - within, bitWidth - done);
            int next = in.get(start + (int) ((at + done) / 8)) & 0xff;
            value |= (long) ((next >> within) & ((1 << taken) - 1)) << done;
            done += taken;
        }
        return value;
    }

    private static long varint(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.get();
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    private static long zigzag(ByteBuffer in) {
        long value = varint(in);
        return (value >>> 1) ^ -(value & 1);
    }

    /** Some writers leave out the padding of a page's last group. */
    private static void skip(ByteBuffer in, long bytes) {
        in.position(in.position() + (int) Math.max(0, Math.min(in.remaining(), bytes)));
    }

    static ByteBuffer take(ByteBuffer in, int length) {
        ByteBuffer part = in.slice(in.position(), length).order(ByteOrder.LITTLE_ENDIAN);
        in.position(in.position() + length);
        return part;
    }

    static ByteBuffer wrap(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static ByteBuffer number(long value) {
        return wrap(new byte[Long.BYTES]).putLong(0, value);
    }
}
