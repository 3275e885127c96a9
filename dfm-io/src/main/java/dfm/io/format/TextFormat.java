package dfm.io.format;

import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Text whose cells are set apart by a delimiter, by spaces, or as the Monash archive does it. */
public record TextFormat(
        @Nullable Charset encoding, @Nullable Character delimiter) implements FileFormat {
    /** The delimiter of a {@code .tsf} file's grid, whose rows have the attributes in one cell, and then the values. */
    public static final char TSF = '@';

    private static final int SAMPLE_LINES = 300;

    @Override
    public boolean recognizes(Source source) {
        return true;
    }

    @Override
    public List<Grid> read(Source source, Notes notes) {
        Charset charset = source.charset(encoding, notes);
        try (BufferedReader start = source.text(charset);
                BufferedReader whole = source.text(charset)) {
            List<String> sample = start.lines()
                    .filter(line -> !line.isBlank() && !line.stripLeading().startsWith("#"))
                    .limit(SAMPLE_LINES)
                    .toList();
            if (!sample.isEmpty()
                    && Stream.of("@relation ", "@attribute ", "@frequency ")
                            .anyMatch(sample.get(0).strip()::startsWith)) {
                notes.decide("format: Monash .tsf");
                return List.of(tsf(source.name(), whole));
            } else if (delimiter == null && Aligned.matches(sample)) {
                notes.decide("delimiter: spaces");
                return List.of(Aligned.read(source.name(), whole.lines().toList()));
            }
        } catch (IOException e) {
            throw Source.unreadable(source.name(), e);
        }
        return List.of(Delimited.read(source, charset, delimiter, notes));
    }

    private static Grid tsf(String name, BufferedReader text) throws IOException {
        Grid.Builder cells = new Grid.Builder(name);
        int number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            String content = line.strip();
            if (content.startsWith("@")) {
                cells.add(number, content);
            } else if (!content.isEmpty() && !content.startsWith("#")) {
                int values = content.lastIndexOf(':') + 1;
                cells.add(number, ":" + content.substring(0, values));
                for (String value : content.substring(values).split(",", -1)) {
                    cells.add(number, value);
                }
            }
            cells.endRow(number);
        }
        return cells.build(TSF);
    }
}
