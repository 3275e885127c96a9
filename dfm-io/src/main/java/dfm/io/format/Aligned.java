package dfm.io.format;

import dfm.io.cell.DateText;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import dfm.io.grid.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads text whose columns are set apart by spaces. Where they are aligned, a blank under a column is an empty cell. */
final class Aligned {
    private static final Pattern WORD = Pattern.compile("\"[^\"]*\"|\\S+");
    private static final Pattern PHRASE = Pattern.compile("\\S++(?: \\S++){0,50}");
    private static final Pattern DELIMITED = Pattern.compile("[;|\\t]|\\D,|,\\D");

    /** A text with the characters that it takes up in its line. */
    private record Word(String text, int from, int to) {}

    private Aligned() {}

    /** Tells whether most lines are values between spaces. Dates with a space and decimal commas do not mislead it. */
    static boolean matches(List<String> sample) {
        long rows = sample.stream()
                .filter(line -> line.indexOf(',') < 0 ? line.indexOf(' ') >= 0 : line.contains("  "))
                .filter(line -> !DELIMITED.matcher(line).find())
                .filter(line ->
                        !NumberText.isNumber(line.strip()) || line.strip().contains("  "))
                .filter(line -> isData(words(line, WORD)))
                .count();
        return 2 * rows >= sample.size() && rows > 0;
    }

    private static boolean isData(List<Word> words) {
        if (words.size() < 2 || words.get(0).text.startsWith("#")) {
            return false;
        }
        long values = words.stream()
                .filter(word -> NumberText.isValue(word.text) || NumberText.isGap(word.text))
                .count();
        return values > 0 && (2 * values >= words.size() || DateText.isWritten(words.get(0).text));
    }

    /** Splits a line, but not within a date such as {@code Jan 2020} or {@code 2020-01-31 14:00}. */
    private static List<Word> words(String line, Pattern word) {
        List<Word> words = new ArrayList<>(word.matcher(line)
                .results()
                .map(found -> new Word(found.group().replace("\"", ""), found.start(), found.end()))
                .toList());
        for (int parts = Math.min(3, words.size()); parts > 1; parts--) {
            String start = line.substring(words.get(0).from, words.get(parts - 1).to);
            boolean yearAndValue = parts == 3 && !start.matches(".*(\\d{4}|[aApP][mM])");
            if (!yearAndValue && !start.contains("  ") && DateText.isWritten(start)) {
                Word date = new Word(start, words.get(0).from, words.get(parts - 1).to);
                words.subList(0, parts).clear();
                words.add(0, date);
                break;
            }
        }
        return words;
    }

    static Grid read(String name, List<String> lines) {
        List<String> cellsOfLine = new ArrayList<>();
        Grid.Builder cells = new Grid.Builder(name);
        BitSet data = new BitSet();
        for (int k = 0; k < lines.size(); k++) {
            data.set(k, isData(words(lines.get(k), WORD)));
        }
        for (int top = 0, end; top < lines.size(); top = end) {
            int first = data.nextSetBit(top) < 0 ? lines.size() : data.nextSetBit(top);
            end = first == lines.size() ? first : data.nextClearBit(first);
            List<String> block = lines.subList(first, end);
            List<Word> columns = columns(block);
            int count = !columns.isEmpty()
                    ? columns.size()
                    : block.stream()
                            .mapToInt(line -> words(line, WORD).size())
                            .max()
                            .orElse(1);
            Limits.requireCells(name, (long) count * block.size());
            for (int k = top; k < end; k++) {
                String line = lines.get(k);
                cellsOfLine.clear();
                if (k < first) {
                    cellsOfLine.addAll(heading(line, columns, count, first - k));
                } else {
                    List<Word> words = words(line, WORD);
                    cellsOfLine.addAll(columns.isEmpty() ? texts(words) : placed(words, columns));
                }
                for (String cell : cellsOfLine) {
                    cells.add(k + 1L, cell);
                }
                cells.endRow(k + 1L);
            }
        }
        return cells.build(' ');
    }

    /** Returns the stretches between the gutters that all lines leave blank, or none if one holds two values of a line. */
    private static List<Word> columns(List<String> block) {
        BitSet taken = new BitSet();
        block.forEach(line -> words(line, WORD).forEach(word -> taken.set(word.from, word.to)));
        List<Word> columns = new ArrayList<>();
        for (int from = taken.nextSetBit(0); from >= 0; from = taken.nextSetBit(taken.nextClearBit(from))) {
            columns.add(new Word("", from, taken.nextClearBit(from)));
        }
        boolean aligned = block.stream().allMatch(line -> {
            List<Word> words = words(line, WORD);
            return IntStream.range(1, words.size())
                    .noneMatch(k -> NumberText.isValue(words.get(k).text)
                            && nearest(words.get(k), columns) == nearest(words.get(k - 1), columns));
        });
        return aligned ? columns : List.of();
    }

    /** Splits a line above the data into a name for each column, of which the first may be absent, or keeps it as a note. */
    private static List<String> heading(String line, List<Word> columns, int count, int linesAbove) {
        String text = line.replaceFirst("^(\\s*)#", "$1 ");
        if (text.matches("[-=_+ ]*") || (!text.equals(line) && linesAbove > 2)) {
            return List.of(line);
        }
        for (Pattern unit : List.of(PHRASE, WORD)) {
            List<Word> words = words(text, unit);
            boolean lacksFirst = words.size() == count - 1 && (count > 2 || words.get(0).from > 0 || linesAbove == 1);
            if (words.size() == count || (lacksFirst && (unit.equals(WORD) || startsAfter(words, columns)))) {
                List<String> names = new ArrayList<>(Collections.nCopies(count - words.size(), ""));
                names.addAll(texts(words));
                return names;
            }
        }
        boolean spread = words(text, PHRASE).size() > 1;
        return spread && !columns.isEmpty() ? placed(words(text, WORD), columns) : List.of(line);
    }

    private static boolean startsAfter(List<Word> words, List<Word> columns) {
        return !columns.isEmpty() && nearest(words.get(0), columns) > 0;
    }

    private static List<String> texts(List<Word> words) {
        return words.stream().map(Word::text).toList();
    }

    private static List<String> placed(List<Word> words, List<Word> columns) {
        String[] cells = new String[columns.size()];
        Arrays.fill(cells, "");
        for (Word word : words) {
            int column = nearest(word, columns);
            cells[column] = (cells[column] + " " + word.text).strip();
        }
        return List.of(cells);
    }

    /** Returns the column that a word overlaps most, or is closest to. */
    private static int nearest(Word word, List<Word> columns) {
        int found = Collections.binarySearch(columns, word, Comparator.comparingInt(Word::from));
        int before = found >= 0 ? found : Math.max(0, -found - 2);
        return before + 1 < columns.size()
                        && overlap(word, columns.get(before + 1)) > overlap(word, columns.get(before))
                ? before + 1
                : before;
    }

    private static int overlap(Word word, Word column) {
        return Math.min(word.to, column.to) - Math.max(word.from, column.from);
    }
}
