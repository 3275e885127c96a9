package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Matrix;
import dfm.api.Panel;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class ConformanceTest {
    private static Forecaster constant(Panel history, Matrix.Cells values) {
        return horizon -> Forecast.after(history, horizon, values);
    }

    private static List<String> failed(Estimator estimator) {
        return Conformance.check(estimator).stream()
                .filter(check -> !check.passed())
                .map(Check::name)
                .toList();
    }

    @Test
    void everyBenchmarkPasses() {
        Estimators all = Estimators.installed();
        assertThat(all.providers())
                .isNotEmpty()
                .allSatisfy(provider -> Check.assertAll(Conformance.check(all.create(provider.name()))));
    }

    @Test
    void eachCheckFailsOnAnEstimatorThatIsBrokenThatWay() {
        AtomicInteger calls = new AtomicInteger();
        assertThat(failed(history -> Fakes.fit("mean", history.slice(0, history.periods() - 1))))
                .containsExactly("labels and shapes");
        assertThat(failed(history -> constant(history, (t, i) -> Double.NaN))).contains("finite values");
        assertThat(failed(history -> constant(history, (t, i) -> calls.incrementAndGet())))
                .contains("the same result twice");
        assertThat(failed(history -> constant(history, (t, i) -> history.get(history.periods() - 1, i))))
                .containsExactly("gaps");
        assertThat(failed(history -> constant(history, (t, i) -> 0))).containsExactly("a constant series");
        assertThat(failed(history -> constant(history, (t, i) -> i == 1 ? 3.5 : 0)))
                .containsExactly("reordered series");
        assertThat(failed(history ->
                        horizon -> Fakes.fit("mean", history).forecast(horizon).withVariance((t, i) -> -1)))
                .containsExactly("valid variances");
    }

    @Test
    void sharedStateBetweenThreadsIsCaught() {
        AtomicReference<Panel> shared = new AtomicReference<>();
        Estimator unsafe = history -> {
            shared.set(history);
            java.util.concurrent.locks.LockSupport.parkNanos(100_000_000);
            return Fakes.fit("mean", shared.get());
        };
        assertThat(failed(unsafe)).containsExactly("the same result from several threads");
    }
}
