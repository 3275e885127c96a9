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
        record Group(int coarser, String key) {}
        Map<String, String> forms = new HashMap<>();
        Map<Group, Integer> known = new HashMap<>();
        int[] finer = new int[numbers.length];
        Arrays.setAll(finer, k -> {
            String key = forms.computeIfAbsent(table.grid().cell(table.rows()[k], column), KeyGroups::normal);
            return known.computeIfAbsent(new Group(numbers[k], key), unused -> known.size());
        });
        return new KeyGroups(table, finer, known.size());
    }

    /** Returns the first row whose period its group already has, or -1. */
    int firstRepeat(Periods periods) {
        Map<Integer, BitSet> seen = new HashMap<>();
        for (int k = 0; k < numbers.length; k++) {
            BitSet present = seen.computeIfAbsent(numbers[k], group -> new BitSet());
            if (present.get(periods.rows()[k])) {
                return k;
            }
            present.set(periods.rows()[k]);
        }
        return -1;
    }
}
