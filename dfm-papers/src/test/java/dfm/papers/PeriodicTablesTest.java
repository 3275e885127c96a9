package dfm.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Design;
import dfm.api.InputException;
import dfm.api.Parameters;
import dfm.eval.Table;
import dfm.numerics.Dense;
import dfm.testing.Close;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PeriodicTablesTest {
    @Test
    void aCellOfTablesOneAndTwoMatchesThePaper() {
        PeriodicDesign design = new PeriodicDesign.Dgp1();
        double[] means = Dense.ofRows(IntStream.range(0, 100)
                        .mapToObj(seed -> PeriodicTrial.approximate(design, design.truth(0.3, 20, 400, seed)))
                        .toArray(double[][]::new))
                .columnMeans();
        assertThat(means[0] / means[1]).isCloseTo(0.956, within(0.005));
        assertThat(means[2]).isCloseTo(0.046, within(0.005));
        assertThat(means[4]).isCloseTo(0.352, within(0.15 * 0.352));
        assertThat(means[5]).isLessThan(means[4]);
    }

    @Test
    void printsEveryCellAlikeOnAnyNumberOfThreads() {
        IntFunction<List<Table>> run = threads -> PublishedTables.named("periodic")
                .run(new PublishedTable.Request(Optional.empty(), OptionalInt.of(2), 1, threads))
                .tables();
        List<Table> tables = run.apply(1);
        assertThat(tables.stream().map(table -> table.rows().size())).containsExactly(24, 48, 24, 48, 16);
        assertThat(run.apply(2)).isEqualTo(tables);
    }

    @Test
    void theDesignsAreInstalledAndHaveTheirLoadings() {
        assertThat(ServiceLoader.load(Design.class).stream()
                        .map(design -> design.get().name()))
                .contains("dgp1", "dgp2", "dgp3");
        Close.assertClose(
                new PeriodicDesign.Dgp2().truth(0.3, 20, 8, 1).loadings().gram().toArray(),
                Dense.identity(4).scaled(20).toArray(),
                1e-10);
        assertThatThrownBy(() -> new PeriodicDesign.Dgp2().draw(Parameters.defaults(), 3, 8, 1))
                .isInstanceOf(InputException.class);
    }

    @Test
    void emRecoversDgp3FromALongSampleWithWhiteNoise() {
        PeriodicDesign design = new PeriodicDesign.Dgp3();
        double[] errors = PeriodicTrial.exact(design, design.truth(0, 4, 8000, 1));
        assertThat(errors[2]).isLessThan(0.1);
        assertThat(errors[3]).isLessThan(0.05);
    }
}
