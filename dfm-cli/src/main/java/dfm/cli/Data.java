package dfm.cli;

import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.io.Dataset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The data of a command, after the data options.
 *
 * @param source the files as they were read
 * @param levels the rows and series of {@code panel}, in the file's own units
 * @param transforms what turns the levels into the panel
 * @param panel what estimators are fitted to
 * @param decisions what the data options did, as lines for the user
 */
record Data(Dataset source, Panel levels, Transforms transforms, Panel panel, List<String> decisions) {
    /** Returns the transform of each series, in order. */
    Map<String, Transform> transformsByName() {
        Map<String, Transform> byName = new LinkedHashMap<>();
        panel.series().forEach(name -> byName.put(name, transforms.of(name)));
        return byName;
    }
}
