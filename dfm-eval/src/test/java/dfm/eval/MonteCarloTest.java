package dfm.eval;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.io.text.Csv;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonteCarloTest {
    @Test
    void anAutoregressionGainsWhatTheoryGivesAndTheRunRepeats(@TempDir Path folder) {
        MonteCarlo.Builder builder = MonteCarlo.builder("factor(factors=1,noise=0,persistence=0.8)")
                .estimators("ar(lags=1)")
                .series(2)
                .periods(100, 400)
                .replications(300);
        Table table = builder.build()
                .run(Execution.defaults().into(folder.resolve("a")).threads(1))
                .table();
        List<Table.Cell> row = table.rows().get(2);
        ToDoubleFunction<String> value =
                name -> row.get(table.header().indexOf(name)).value().orElseThrow();
        assertThat(value.applyAsDouble("periods")).isEqualTo(400);
        assertThat(value.applyAsDouble("relative_se")).isBetween(0.01, 0.06);
        assertThat(value.applyAsDouble("relative_mse"))
                .isCloseTo(1 - 0.64, within(3 * value.applyAsDouble("relative_se")));
        MonteCarlo.builder("factor")
                .repeat(folder.resolve("a/run.json"))
                .run(Execution.defaults().into(folder.resolve("b")).threads(3));
        assertThat(folder.resolve("b/montecarlo.csv")).hasSameBinaryContentAs(folder.resolve("a/montecarlo.csv"));
    }

    /** The stored files were written by release 1.0.0, and must never be regenerated. */
    @Test
    void aStoredRunStillRepeats(@TempDir Path folder) throws Exception {
        Path stored =
                Path.of(getClass().getResource("format-1/montecarlo/run.json").toURI());
        MonteCarlo.builder("factor").repeat(stored).run(Execution.defaults().into(folder));
        assertClose(relativeErrors(folder), relativeErrors(stored.getParent()), 1e-9);
    }

    private static double[] relativeErrors(Path folder) {
        List<List<String>> rows = Csv.rows(folder.resolve("montecarlo.csv"));
        int column = rows.get(0).indexOf("relative_mse");
        return rows.stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.get(column)))
                .toArray();
    }
}
