package dfm.numerics;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.bytedeco.openblas.global.openblas;
import org.jspecify.annotations.Nullable;

/**
 * OpenBLAS's products, tile by tile through native buffers that each of the {@link Lanes} keeps.
 *
 * <p>Given Java arrays, JavaCPP copies each of them whole into fresh native memory, and for large ones the page faults
 * cost more than the product. The tiles depend on the shapes alone, so results are the same on every thread.
 */
final class TiledProducts {
    static final int EDGE = 384;

    private static final int CACHE_LINE = 64;
    private static final int ROW_MAJOR = openblas.CblasRowMajor;
    private static final @Nullable TiledProducts[] OF_LANE = new TiledProducts[Lanes.COUNT];

    private final DoubleBuffer left = tile();
    private final DoubleBuffer right = tile();
    private final DoubleBuffer sum = tile();

    private TiledProducts() {}

    private static TiledProducts of(int lane) {
        TiledProducts tiles = OF_LANE[lane];
        if (tiles == null) {
            tiles = new TiledProducts();
            OF_LANE[lane] = tiles;
        }
        return tiles;
    }

    private static DoubleBuffer tile() {
        return ByteBuffer.allocateDirect(EDGE * EDGE * Double.BYTES + CACHE_LINE)
                .alignedSlice(CACHE_LINE)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
    }

    /** Some consecutive rows or columns. */
    private record Span(int from, int length) {
        /** Cuts a side into spans of nearly equal length, none beyond the edge of a tile. */
        static Span[] cut(int side) {
            Span[] spans = new Span[(side + EDGE - 1) / EDGE];
            for (int k = 0, from = 0; k < spans.length; from += spans[k++].length) {
                spans[k] = new Span(from, (side - from) / (spans.length - k));
            }
            return spans;
        }
    }

    static Dense multiply(Dense a, boolean transposeA, Dense b, boolean transposeB) {
        return Lanes.call(lane -> of(lane).product(a, transposeA, b, transposeB, false));
    }

    /** Returns A A' if {@code ofRows}, and otherwise A' A. */
    static Dense gram(Dense a, boolean ofRows) {
        Dense c = Lanes.call(lane -> of(lane).product(a, !ofRows, a, ofRows, true));
        for (int i = 0; i < c.rows(); i++) {
            for (int j = 0; j < i; j++) {
                c.set(j, i, c.get(i, j));
            }
        }
        return c;
    }

    /** Of a Gram matrix, only the lower half of the result means anything. */
    private Dense product(Dense a, boolean transposeA, Dense b, boolean transposeB, boolean gram) {
        Dense c = new Dense(transposeA ? a.columns() : a.rows(), transposeB ? b.rows() : b.columns());
        Span[] inners = Span.cut(transposeA ? a.rows() : a.columns());
        for (Span rows : Span.cut(c.rows())) {
            for (Span columns : Span.cut(c.columns())) {
                if (gram && columns.from > rows.from) {
                    break;
                }
                for (Span inner : inners) {
                    int strideA = transposeA ? load(a, inner, rows, left) : load(a, rows, inner, left);
                    double kept = inner.from == 0 ? 0 : 1;
                    if (gram && columns.from == rows.from) {
                        openblas.cblas_dsyrk(
                                ROW_MAJOR,
                                openblas.CblasLower,
                                flag(transposeA),
                                rows.length,
                                inner.length,
                                1,
                                left,
                                strideA,
                                kept,
                                sum,
                                columns.length);
                    } else {
                        int strideB = transposeB ? load(b, columns, inner, right) : load(b, inner, columns, right);
                        openblas.cblas_dgemm(
                                ROW_MAJOR,
                                flag(transposeA),
                                flag(transposeB),
                                rows.length,
                                columns.length,
                                inner.length,
                                1,
                                left,
                                strideA,
                                right,
                                strideB,
                                kept,
                                sum,
                                columns.length);
                    }
                }
                store(c, rows, columns);
            }
        }
        return c;
    }

    private static int flag(boolean transposed) {
        return transposed ? openblas.CblasTrans : openblas.CblasNoTrans;
    }

    /** Copies a block into a tile, and returns the distance between its rows there. */
    private static int load(Dense matrix, Span rows, Span columns, DoubleBuffer tile) {
        int together = columns.length == matrix.columns() ? rows.length : 1;
        for (int i = 0; i < rows.length; i += together) {
            tile.put(
                    i * columns.length,
                    matrix.data(),
                    (rows.from + i) * matrix.columns() + columns.from,
                    together * columns.length);
        }
        return columns.length;
    }

    private void store(Dense matrix, Span rows, Span columns) {
        int together = columns.length == matrix.columns() ? rows.length : 1;
        for (int i = 0; i < rows.length; i += together) {
            sum.get(
                    i * columns.length,
                    matrix.data(),
                    (rows.from + i) * matrix.columns() + columns.from,
                    together * columns.length);
        }
    }
}
