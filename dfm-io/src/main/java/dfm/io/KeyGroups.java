package dfm.io;

import dfm.io.calendar.Periods;
import dfm.io.layout.DataTable;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * The rows of a table, grouped by the cells of its keys.
 *
 * @param numbers the group of each row of data, counted from 0 in order of appearance
 */
record KeyGroups(DataTable table, int[] numbers, int count) {
    static KeyGroups one(DataTable table) {
        return new KeyGroups(table, new int[table.rows().length], 1);
    }

    /** Returns a key in the one form that Unicode's several spellings of a letter share. */
    static String normal(String key) {
        return Normalizer.normalize(key, Normalizer.Form.NFC);
    }

    /** Returns the groups of rows that also agree in one more column. */
    KeyGroups split(int column) {
        DistinctCells keys =
                DistinctCells.of(numbers.length, k -> table.cell(k, column)).map(KeyGroups::normal);
        if (count == 1) {
            return new KeyGroups(table, keys.codes(), keys.texts().size());
        }
        record Group(int coarser, int key) {}
        Map<Group, Integer> known = new HashMap<>();
        int[] finer = new int[numbers.length];
        Arrays.setAll(
                finer, k -> known.computeIfAbsent(new Group(numbers[k], keys.codes()[k]), unused -> known.size()));
        return new KeyGroups(table, finer, known.size());
    }

    /** Returns the first row whose period its group already has, or -1. */
    int firstRepeat(Periods periods) {
        BitSet[] seen = new BitSet[count];
        Arrays.setAll(seen, group -> new BitSet(0));
        for (int k = 0; k < numbers.length; k++) {
            BitSet present = seen[numbers[k]];
            if (present.get(periods.rows()[k])) {
                return k;
            }
            present.set(periods.rows()[k]);
        }
        return -1;
    }
}
