package dfm.io;

import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.io.grid.Notes;
import java.util.List;
import java.util.Map;

/** A panel as its files hold it, with an account of how they were read. Immutable. */
public final class Dataset {
    private final Panel levels;
    private final Transforms transforms;
    private final List<String> decisions;
    private final List<Warning> warnings;
    final int offset;

    Dataset(Panel levels, Map<String, Transform> codes, Notes notes) {
        this.levels = levels;
        this.transforms = Transforms.byName(codes);
        this.decisions = notes.decisions();
        this.warnings = notes.warnings();
        this.offset = notes.offset();
    }

    /** Returns the values as they stand in the files. */
    public Panel levels() {
        return levels;
    }

    /** Returns the transforms of a FRED file's codes. Other series are left as they are. */
    public Transforms transforms() {
        return transforms;
    }

    /** Returns each decision of the reader as a line for the user, such as {@code delimiter: semicolon}. */
    public List<String> decisions() {
        return decisions;
    }

    /** Returns what was read but may not be what the user meant. */
    public List<Warning> warnings() {
        return warnings;
    }
}
