package dfm.cli.model;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.io.Dataset;
import dfm.io.Panels;
import dfm.io.ReadOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** A small table beside the data, such as a scenario, whose few dates may not show their calendar. */
final class SideFile {
    private SideFile() {}

    /** Reads it on the data's calendar where its dates fit that, and else on its own. */
    static Panel read(Path file, Timeline data, Consumer<Warning> warnings) {
        Dataset table;
        try {
            table = Panels.load(List.of(file), ReadOptions.defaults().cadence(data.cadence()));
        } catch (InputException otherCalendar) {
            table = Panels.load(List.of(file), ReadOptions.defaults());
        }
        table.warnings().forEach(warnings);
        return table.levels();
    }
}
