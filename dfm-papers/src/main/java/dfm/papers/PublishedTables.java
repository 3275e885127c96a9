package dfm.papers;

import dfm.api.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The tables that can be reproduced. */
public final class PublishedTables {
    private PublishedTables() {}

    /** Returns them all, ordered by name. */
    public static List<PublishedTable> all() {
        List<PublishedTable> tables = new ArrayList<>();
        tables.add(new CvaTable());
        tables.add(new FavarTable());
        tables.add(new HandbookTable());
        tables.add(new PeriodicTables());
        tables.add(new StockWatsonTable());
        tables.add(new FevBenchTable("auto"));
        tables.add(new UsGdpTable(UsGdpTable.ESTIMATORS));
        return tables.stream()
                .sorted(Comparator.comparing(PublishedTable::name))
                .toList();
    }

    /**
     * Returns the table of a name.
     *
     * @throws InputException if there is none
     */
    public static PublishedTable named(String name) {
        return all().stream()
                .filter(table -> table.name().equals(name))
                .findFirst()
                .orElseThrow(() -> InputException.unknown(
                        "table", name, all().stream().map(PublishedTable::name).toList()));
    }
}
