package dfm.cli.data;

import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.io.Dataset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The data of a command, after the data options.
 *
 * @param source the files as they were read
 * @param levels the rows and series of {@code panel}, in the file's own units
 * @param transforms what turns the levels into the panel
 * @param panel what estimators are fitted to
 * @param decisions what the data options did, as lines for the user
 */
public record Data(Dataset source, Panel levels, Transforms transforms, Panel panel, List<String> decisions) {
    private static final int NAMES_SHOWN = 3;

    /** Says which series have which transform, naming the first few of each. */
    public String transformsInWords() {
        return panel.series().stream()
                .collect(Collectors.groupingBy(transforms::of, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(group -> group.getKey() + " for " + group.getValue().size() + " series ("
                        + group.getValue().stream().limit(NAMES_SHOWN).collect(Collectors.joining(", "))
                        + (group.getValue().size() > NAMES_SHOWN ? ", ...)" : ")"))
                .collect(Collectors.joining("; "));
    }

    public boolean isTransformed() {
        return panel.series().stream().anyMatch(name -> transforms.of(name) != Transform.NONE);
    }

    /** Returns the transform of each series, in order. */
    public Map<String, Transform> transformsByName() {
        Map<String, Transform> byName = new LinkedHashMap<>();
        panel.series().forEach(name -> byName.put(name, transforms.of(name)));
        return byName;
    }
}
