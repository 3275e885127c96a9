package dfm.io.grid;

import dfm.api.InputException;
import dfm.api.support.CellLimit;

/** The sizes beyond which input is refused. */
public final class Limits {
    /** The bytes of a file that is held in memory, and of what it unpacks to. */
    private static final int BYTES = 1_000_000_000;
    /** The characters of a cell. */
    public static final int CELL_LENGTH = 32_767;
    /** The periods of a panel, skipped ones included. */
    private static final int PERIODS = 5_000_000;

    private Limits() {}

    /** Refuses too many cells. */
    public static void requireCells(String place, long cells) {
        if (cells > CellLimit.MOST) {
            throw new InputException(place + " has more than " + CellLimit.MOST
                    + " cells, which is the limit. Use fewer series or periods, or allow Java more memory.");
        }
    }

    /** Refuses too many periods. */
    public static void requirePeriods(String place, long periods) {
        if (periods > PERIODS) {
            throw new InputException(place + ": the dates span more than " + PERIODS
                    + " periods, which is the limit. Check the first and the last.");
        }
    }

    /** Refuses too many bytes. */
    public static void requireBytes(String place, long bytes) {
        if (bytes > BYTES) {
            throw new InputException(place
                    + " holds more than 1 GB, which is the limit, packed or unpacked. Use fewer series or periods.");
        }
    }

    /** Refuses too long a cell. */
    public static void requireCellLength(String file, long line, int length) {
        if (length > CELL_LENGTH) {
            throw new InputException(file + ", line " + line + ": a cell is longer than " + CELL_LENGTH
                    + " characters, which is the limit. Look for a quote that is not closed, or give --delimiter.");
        }
    }
}
