package dfm.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.io.Panels;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmh.annotations.Param;

class ComparisonTest {
    private static Ratio against(double theirs) {
        return new Ratio("work", new Jmh.Cost(2, 1), "peer", theirs, 3, 10);
    }

    @Test
    void aPeerWithoutATimeIsNoSuccess() {
        assertThat(against(Double.NaN).isMet()).isFalse();
        assertThat(against(Double.NaN).row()).endsWith("| not measured |");
        assertThat(against(5.9).row()).endsWith("| 2.95 | 3 | 10 | MISSED |");
        assertThat(against(6).row()).endsWith("| met |");
    }

    @Test
    void versionsAreComparedByTheirNumbers() {
        assertThat(Arrays.compare(new Python("", "", "2.10.0").numbers(), new Python("", "", "2.4.1rc1").numbers()))
                .isPositive();
    }

    /** A program that never ends. */
    static final class Stuck {
        public static void main(String[] arguments) throws InterruptedException {
            Thread.currentThread().join();
        }
    }

    @Test
    void aPeerIsEndedAtItsLimit() {
        assertThatThrownBy(() -> Child.lastLine(Child.java(32, Stuck.class), Duration.ofSeconds(1)))
                .hasMessage("it outlasted 1 s");
    }

    @Test
    void jdemetraRunsEveryIterationThatItIsTimedFor() {
        JDemetra peer = new JDemetra(Workloads.panel(12, 120, 2), 2, 2);
        assertThat(peer.iterate(3)).isGreaterThan(peer.iterate(2));
    }

    @Test
    void everyBenchmarkedEstimatorIsInstalled() throws ReflectiveOperationException {
        assertThat(FamilyBenchmark.class
                        .getField("spec")
                        .getAnnotation(Param.class)
                        .value())
                .allMatch(spec -> Estimators.installed().has(Spec.parse(spec).name()));
    }

    @Test
    void bothFormsOfTheLargeFileHoldTheSamePanel(@TempDir Path folder) throws IOException {
        Panel panel = Workloads.panel(7, 30, 2);
        Commands.write(panel, folder.resolve("wide.csv"), folder.resolve("long.csv"));
        Panel wide = Panels.read(folder.resolve("wide.csv"));
        assertThat(Panels.read(folder.resolve("long.csv"))).isEqualTo(wide);
        assertThat(wide.row(29)).containsExactly(panel.row(29), within(5e-5));
    }
}
