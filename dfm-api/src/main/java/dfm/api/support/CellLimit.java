package dfm.api.support;

/** The most cells that a file or a panel may have. It refuses at once what would run out of memory after much work. */
public final class CellLimit {
    private static final long LEAST = 100_000_000;

    /** Cells are counted by an int, with room to spare. */
    private static final long GREATEST = 1_000_000_000;

    /** A cell's text, its value, and the two copies that a fit makes. */
    private static final int BYTES_PER_CELL = 32;

    public static final long MOST = forHeap(Runtime.getRuntime().maxMemory());

    private CellLimit() {}

    static long forHeap(long bytes) {
        return Math.max(LEAST, Math.min(GREATEST, bytes / BYTES_PER_CELL));
    }
}
