package dfm.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * A column as its different texts, so that the dates and keys of a long table are each looked at once.
 *
 * @param texts in order of appearance
 * @param codes the place of each row's cell among them
 */
record DistinctCells(List<String> texts, int[] codes) {
    static DistinctCells of(int rows, IntFunction<String> cell) {
        Map<String, Integer> known = new HashMap<>();
        List<String> texts = new ArrayList<>();
        int[] codes = new int[rows];
        for (int k = 0; k < rows; k++) {
            String text = cell.apply(k);
            Integer code = known.get(text);
            if (code == null) {
                code = texts.size();
                known.put(text, code);
                texts.add(text);
            }
            codes[k] = code;
        }
        return new DistinctCells(texts, codes);
    }

    String get(int row) {
        return texts.get(codes[row]);
    }

    /** Returns the column with each text rewritten. Texts that become equal merge. */
    DistinctCells map(UnaryOperator<String> rewrite) {
        List<String> rewritten = texts.stream().map(rewrite).toList();
        return rewritten.equals(texts) ? this : of(codes.length, row -> rewritten.get(codes[row]));
    }

    /** Returns the number of rows that have each text. */
    Map<String, Integer> counts() {
        int[] counts = new int[texts.size()];
        for (int code : codes) {
            counts[code]++;
        }
        Map<String, Integer> byText = new HashMap<>();
        for (int code = 0; code < counts.length; code++) {
            byText.put(texts.get(code), counts[code]);
        }
        return byText;
    }

    /** Returns the first row that has a text. */
    int firstRow(int code) {
        int row = code;
        while (codes[row] != code) {
            row++;
        }
        return row;
    }
}
