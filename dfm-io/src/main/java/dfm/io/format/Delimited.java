package dfm.io.format;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dfm.api.InputException;
import dfm.io.grid.Grid;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads delimited text into a grid. */
final class Delimited {
    private static final String MARKS = ",\t;|";
    private static final List<String> NAMES = List.of("comma", "tab", "semicolon", "bar");
    private static final int SAMPLE_LINES = 300;
    private static final int SAMPLE_CHARACTERS = 4_000_000;

    private Delimited() {}

    /** Reads the cells, with the given delimiter or the one that the first lines show. */
    static Grid read(Source source, Charset charset, @Nullable Character given, Notes notes) {
        Grid.Builder cells = new Grid.Builder(source.name());
        try (Reader forMarks = source.text(charset);
                Reader forQuotes = source.text(charset)) {
            char delimiter = given != null ? given : detect(forMarks);
            int known = MARKS.indexOf(delimiter);
            notes.decide("delimiter: " + (known < 0 ? "\"" + delimiter + "\"" : NAMES.get(known)));
            boolean padded = delimiter > ' ' && padsQuotes(forQuotes, delimiter);
            Handler handler = new Handler(cells);
            // A last line of our own shows whether a quote was left open: it then ends up inside that cell.
            try (CsvReader<Boolean> reader = CsvReader.builder()
                    .fieldSeparator(delimiter)
                    .skipEmptyLines(false)
                    .allowExtraFields(true)
                    .allowMissingFields(true)
                    .trimWhitespacesAroundQuotes(padded)
                    .allowExtraCharsAfterClosingQuote(!padded)
                    .maxBufferSize(1 << 20)
                    .build(handler, new Terminated(source.text(charset)))) {
                reader.forEach(row -> {});
            }
            if (!handler.terminated) {
                throw new InputException(
                        source.name() + ", line " + handler.line + ": a quote is not closed. Close it or remove it.");
            }
            return cells.build(delimiter);
        } catch (CsvParseException | IOException | UncheckedIOException e) {
            if (e.getCause() instanceof InputException refusal) {
                throw refusal;
            } else if (e.getCause() instanceof OutOfMemoryError) {
                throw Source.tooLarge(source.name());
            }
            String cause =
                    Objects.requireNonNullElse(e.getCause(), e).toString().contains("buffer size")
                            ? "a cell is longer than " + Limits.CELL_LENGTH + " characters, which is the limit"
                            : "text follows a closing quote";
            throw new InputException(
                    source.name() + ": " + cause + " (" + e.getMessage()
                            + "). Check the quotes there, or give --delimiter.",
                    e);
        }
    }

    /**
     * Takes the mark that most lines hold equally often. The comma gives way where it stands only between digits, as a
     * decimal or thousands mark does.
     */
    private static char detect(Reader text) throws IOException {
        List<int[]> lines = count(text);
        int best = IntStream.range(1, MARKS.length())
                .boxed()
                .max(Comparator.comparingLong(mark -> agreeing(lines, mark)))
                .orElseThrow();
        long other = agreeing(lines, best);
        long comma = agreeing(lines, 0);
        long contested = lines.stream()
                .filter(line -> line[best] > 0 && line[MARKS.length()] > 0)
                .count();
        return other > 0 && (other >= comma || (2 * other >= comma && 2 * contested < other))
                ? MARKS.charAt(best)
                : ',';
    }

    /** Tells whether spaces stand before quoted cells, which takes the slower of the library's two parsers. */
    private static boolean padsQuotes(Reader text, char delimiter) throws IOException {
        char[] start = new char[1 << 16];
        String sample = new String(start, 0, Math.max(0, text.read(start)));
        return Pattern.compile(Pattern.quote(String.valueOf(delimiter)) + " ++\"[^\"\\s,;|]")
                .matcher(sample)
                .find();
    }

    private static long agreeing(List<int[]> lines, int mark) {
        return lines.stream()
                .filter(line -> line[mark] > 0)
                .collect(Collectors.groupingBy(line -> line[mark], Collectors.counting()))
                .values()
                .stream()
                .max(Long::compare)
                .orElse(0L);
    }

    /** Counts each mark outside quotes, line by line. The last count is of commas that are neither between digits nor before a space. */
    private static List<int[]> count(Reader text) throws IOException {
        List<int[]> lines = new ArrayList<>();
        int[] line = new int[MARKS.length() + 1];
        boolean quoted = false;
        int before = '\n';
        int earlier = '\n';
        CharBuffer chunk = CharBuffer.allocate(1 << 16).flip();
        for (int k = 0; k < SAMPLE_CHARACTERS && lines.size() < SAMPLE_LINES; k++) {
            if (!chunk.hasRemaining()) {
                if (text.read(chunk.clear()) < 0) {
                    break;
                }
                chunk.flip();
            }
            char c = chunk.get();
            if (c == '\n' || c == '\r') {
                lines.add(line);
                line = new int[line.length];
                quoted = false;
            } else if (c == '"') {
                quoted = !quoted;
            } else if (!quoted) {
                if (MARKS.indexOf(c) >= 0) {
                    line[MARKS.indexOf(c)]++;
                }
                if (before == ',' && c != ' ' && !(Character.isDigit(earlier) && Character.isDigit(c))) {
                    line[MARKS.length()]++;
                }
            }
            earlier = before;
            before = c;
        }
        lines.add(line);
        return lines;
    }

    private static final class Handler extends AbstractBaseCsvCallbackHandler<Boolean> {
        private final Grid.Builder cells;
        private long line;
        private boolean terminated;

        Handler(Grid.Builder cells) {
            this.cells = cells;
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            line = getStartingLineNumber();
            terminated = index == 0 && length == 1 && buffer[offset] == 0;
            cells.add(line, buffer, offset, length);
        }

        @Override
        protected Boolean buildRecord() {
            cells.endRow(line);
            return true;
        }
    }

    /** A text followed by a line that holds only the character 0, which counts as empty. */
    private static final class Terminated extends Reader {
        private final Reader text;
        private final Reader end = new StringReader("\n\0");

        Terminated(Reader text) {
            this.text = text;
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int count = text.read(buffer, offset, length);
            return count >= 0 ? count : end.read(buffer, offset, length);
        }

        @Override
        public void close() throws IOException {
            text.close();
        }
    }
}
