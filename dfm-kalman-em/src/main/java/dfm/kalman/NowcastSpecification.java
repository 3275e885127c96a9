package dfm.kalman;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Spec;
import dfm.kalman.calendar.Quarters;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The series of a nowcasting model with their frequencies, blocks and transforms, in the form of the New York Fed's
 * specification file. Immutable.
 *
 * <p>The columns are {@code SeriesID}, {@code Frequency} ({@code m}, {@code q} or {@code a}), {@code Transformation}, and one such
 * as {@code Block1-Global} for each block, with 1 for its members. A row whose {@code Model} is 0 is left out. {@code SeriesName},
 * {@code Units} and {@code Category} describe a series on a page. Other columns are ignored.
 */
public final class NowcastSpecification {
    private static final Pattern BLOCK = Pattern.compile("(?i)block\\d*[-_ ]*(.*)");
    private static final Parameter<FedTransform> TRANSFORMATION =
            Parameter.choice("Transformation", FedTransform.LIN, "The transform.");

    private final List<Entry> entries;
    private final List<Block> blocks;

    private record Entry(
            String series, int months, FedTransform transform, List<String> blocks, Map<String, String> cells) {}

    private NowcastSpecification(List<Entry> entries, List<Block> blocks) {
        this.entries = entries;
        this.blocks = blocks;
    }

    /**
     * Reads the cells of the file, its header first.
     *
     * @throws InputException naming the row and series of a cell that is not allowed
     */
    public static NowcastSpecification of(List<List<String>> rows) {
        List<String> header = rows.isEmpty()
                ? List.of()
                : rows.get(0).stream().map(String::strip).toList();
        for (String column : List.of("SeriesID", "Frequency", "Transformation")) {
            if (header.stream().noneMatch(column::equalsIgnoreCase)) {
                throw new InputException("The column " + column
                        + " is missing. A specification needs SeriesID, Frequency and Transformation.");
            }
        }
        Map<String, String> blockColumns = new LinkedHashMap<>();
        for (String column : header) {
            Matcher block = BLOCK.matcher(column);
            if (block.matches()) {
                blockColumns.put(column, block.group(1).isEmpty() ? column : block.group(1));
            }
        }
        Map<String, Entry> entries = new LinkedHashMap<>();
        for (int k = 1; k < rows.size(); k++) {
            Map<String, String> cells = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            for (int j = 0; j < header.size(); j++) {
                cells.put(
                        header.get(j),
                        j < rows.get(k).size() ? rows.get(k).get(j).strip() : "");
            }
            String series = cells.getOrDefault("SeriesID", "");
            try {
                boolean used = !cells.values().stream().allMatch(String::isEmpty) && isSet(cells, "Model");
                if (used && entries.put(series, entry(series, cells, blockColumns)) != null) {
                    throw new InputException("It is repeated. Give each series once.");
                }
            } catch (InputException e) {
                throw e.at("row " + (k + 1) + ", series \"" + series + "\"");
            }
        }
        if (entries.isEmpty()) {
            throw new InputException("The specification has no series. Set Model to 1 for those to use.");
        }
        return new NowcastSpecification(
                List.copyOf(entries.values()),
                blockColumns.values().stream()
                        .map(name -> block(name, entries.values()))
                        .toList());
    }

    private static Entry entry(String series, Map<String, String> cells, Map<String, String> blockColumns) {
        String frequency = cells.getOrDefault("Frequency", "");
        if (!frequency.matches("(?i)[mqay]")) {
            throw new InputException("Frequency must be m or q, or a for years, not \"" + frequency
                    + "\". A daily or weekly file is averaged to months, so give its series m.");
        }
        List<String> blocks = new ArrayList<>();
        blockColumns.forEach((column, name) -> {
            if (isSet(cells, column)) {
                blocks.add(name);
            }
        });
        if (blocks.isEmpty() && !blockColumns.isEmpty()) {
            throw new InputException("It is in no block. Put a 1 under one of them.");
        }
        return new Entry(
                series,
                frequency.equalsIgnoreCase("m")
                        ? 1
                        : frequency.equalsIgnoreCase("q") ? Quarters.MONTHS : Frequency.MONTHLY.period(),
                TRANSFORMATION.parse(cells.getOrDefault("Transformation", "")),
                blocks,
                cells);
    }

    /** An absent column counts as 1, and an empty cell as 0. */
    private static boolean isSet(Map<String, String> cells, String column) {
        String cell = cells.getOrDefault(column, "1");
        if (!cell.matches("([01](\\.0*)?)?")) {
            throw new InputException(column + " must be 0 or 1, not \"" + cell + "\".");
        }
        return cell.startsWith("1");
    }

    private static Block block(String name, Collection<Entry> entries) {
        List<String> members = entries.stream()
                .filter(entry -> entry.blocks().contains(name))
                .map(Entry::series)
                .toList();
        if (members.isEmpty()) {
            throw new InputException(
                    "Block \"" + name + "\" has no series in the model. Give it one, or remove its column.");
        }
        return new Block(name, Optional.empty(), members);
    }

    /** Returns a series' {@code SeriesName}, if it has one. */
    public Optional<String> name(String series) {
        return cell(series, "SeriesName");
    }

    /** Returns the units of its transformed values, from its transform and the {@code Units} of its levels. */
    public Optional<String> units(String series) {
        return entries.stream()
                .filter(entry -> entry.series().equals(series))
                .map(entry -> entry.transform().units(cell(series, "Units").orElse("")))
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    /** Returns its {@code Category}, with the capitals that the category first has in the file. */
    public Optional<String> category(String series) {
        return cell(series, "Category").flatMap(own -> entries.stream()
                .map(entry -> entry.cells().getOrDefault("Category", ""))
                .filter(own::equalsIgnoreCase)
                .findFirst());
    }

    private Optional<String> cell(String series, String column) {
        return entries.stream()
                .filter(entry -> entry.series().equals(series))
                .map(entry -> entry.cells().getOrDefault(column, ""))
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    /** Returns the names of the model's series, in the file's order. */
    public List<String> series() {
        return entries.stream().map(Entry::series).toList();
    }

    /**
     * Selects the model's series from monthly rows of levels, and transforms each over its own periods.
     *
     * @throws InputException if a series is absent, or its values do not have the frequency stated
     */
    public Panel transform(Panel levels) {
        if (levels.timeline().frequency() != Frequency.MONTHLY) {
            throw new InputException("A specification is for monthly rows, and the data is " + levels.timeline() + ".");
        }
        Panel chosen = levels.select(series());
        double[][] columns = new double[entries.size()][];
        for (int i = 0; i < columns.length; i++) {
            Entry entry = entries.get(i);
            if (entry.months() == Quarters.MONTHS && chosen.stride(i) != Quarters.MONTHS) {
                Quarters.requireThirdMonths(chosen, i);
            } else if (entry.months() > 1) {
                Quarters.requireInStep(chosen, i, entry.months());
            } else if (chosen.stride(i) > 1) {
                throw new InputException("Series \"" + entry.series()
                        + "\" has the frequency m, but a value only every " + chosen.stride(i)
                        + " months. Set its frequency to q or a, or leave it out.");
            }
            columns[i] = entry.transform().apply(chosen, i, entry.months());
        }
        return Panel.ofColumns(chosen.timeline(), chosen.series(), columns);
    }

    /** Gives a spec of {@code em} the file's blocks, unless it has its own. Other specs are returned as they are. */
    public Spec withBlocks(Spec estimator) {
        String key = EmEstimator.BLOCKS.name();
        if (blocks.isEmpty()
                || !estimator.name().equals(EmEstimator.NAME)
                || estimator.arguments().containsKey(key)) {
            return estimator;
        }
        String text = "";
        for (Block block : blocks) {
            text = block.appendTo(text);
        }
        return estimator.with(key, text);
    }
}
