package dfm.spectral;

import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.testing.SharedData;
import java.util.List;

/** The weekly fund returns on which the reference values rest. */
final class Etfs {
    private Etfs() {}

    static Panel panel() {
        List<List<String>> rows = SharedData.rows("data/etf-weekly.csv");
        double[][] columns = SharedData.numbers("data/etf-weekly.csv", 1);
        return Panel.ofColumns(
                Timeline.numbered(columns[0].length),
                rows.stream().skip(1).map(row -> row.get(0)).toList(),
                columns);
    }
}
