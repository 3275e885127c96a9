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
    private final Panel monthsToDate;
    final int offset;

    Dataset(Panel levels, Map<String, Transform> codes, Notes notes) {
        this.levels = levels;
        this.transforms = Transforms.byName(codes);
        this.decisions = notes.decisions();
        this.warnings = notes.warnings();
        this.offset = notes.offset();
        this.monthsToDate = levels.select(List.of());
    }

    /** Takes other values for the same series. */
    Dataset(Dataset read, Panel levels, Panel monthsToDate) {
        this.levels = levels;
        this.monthsToDate = monthsToDate;
        this.transforms = read.transforms;
        this.decisions = read.decisions;
        this.warnings = read.warnings;
        this.offset = read.offset;
    }

    /**
     * Returns the series that were averaged to months and whose last month is incomplete. Each month holds the mean over as many
     * first days as the last one has.
     */
    public Panel monthsToDate() {
        return monthsToDate;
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
