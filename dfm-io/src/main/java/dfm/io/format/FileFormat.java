package dfm.io.format;

import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.nio.charset.Charset;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** A way in which files hold cells. Each is a service of this module; what none of them recognizes is read as text. */
public interface FileFormat {
    /** Tells from the first bytes whether a file is of this format. */
    boolean recognizes(Source source);

    /** Returns the cells of each sheet, in order. */
    List<Grid> read(Source source, Notes notes);

    /** Reads a file of any format. The encoding and delimiter apply to text, and null leaves them to its content. */
    static List<Grid> sheets(Source source, @Nullable Charset encoding, @Nullable Character delimiter, Notes notes) {
        return ServiceLoader.load(FileFormat.class, FileFormat.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .filter(format -> format.recognizes(source))
                .findFirst()
                .orElseGet(() -> new TextFormat(encoding, delimiter))
                .read(source, notes);
    }
}
