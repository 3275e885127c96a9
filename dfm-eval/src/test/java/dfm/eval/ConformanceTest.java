package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Updatable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class ConformanceTest {
    private static Forecaster constant(Panel history, Matrix.Cells values) {
        return horizon -> Forecast.after(history, horizon, values);
    }

    /** Returns the mean's forecasts from a model that has no further ability. */
    private static Forecaster bare(Panel history) {
        return horizon -> Fakes.fit("mean", history).forecast(horizon);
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
                .allSatisfy(provider -> Check.assertAll(Conformance.check(all, provider.name())));
    }

    @Test
    void eachCheckFailsOnAnEstimatorThatIsBrokenThatWay() {
        AtomicInteger calls = new AtomicInteger();
        assertThat(failed(history -> bare(history.slice(0, history.periods() - 1))))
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

    /** Forecasts the first of two arrays, with the second as the variance, and has a fault on request. */
    private record Pair(Panel history, double[] means, double[] variances, String fault)
            implements Storable, Updatable, CovarianceForecaster {
        static Pair of(Panel history, String fault) {
            Forecast mean = Fakes.fit("mean", history).forecast(1);
            return new Pair(
                    history, mean.mean().row(0), mean.variance().orElseThrow().row(0), fault);
        }

        @Override
        public Forecast forecast(int horizon) {
            return Forecast.after(history, horizon, (t, i) -> means[i]).withVariance((t, i) -> variances[i]);
        }

        @Override
        public Covariance covariance(int step) {
            double between = fault.equals("covariances") && step > 1 ? 100 : 0;
            return Covariance.of(
                    history.series(), Matrix.of(means.length, means.length, (a, b) -> a == b ? variances[a] : between));
        }

        @Override
        public Updatable update(Panel newRows) {
            return fault.equals("updating") ? this : of(newRows, fault);
        }

        @Override
        public Spec spec() {
            return Spec.parse(fault);
        }

        @Override
        public Timeline span() {
            return history.timeline();
        }

        @Override
        public ModelState state() {
            return ModelState.empty().with("history", history).with("a", means).with("b", variances);
        }

        @Override
        public Storable applyTo(Panel newer) {
            return new Pair(newer, means, variances, fault);
        }
    }

    private record PairEstimator(String fault) implements Storable.Restorer {
        @Override
        public Forecaster fit(Panel history) {
            return Pair.of(history, fault);
        }

        @Override
        public Storable restore(ModelState state) {
            boolean swaps = fault.equals("saving");
            return new Pair(
                    state.panel("history"), state.numbers(swaps ? "b" : "a"), state.numbers(swaps ? "a" : "b"), fault);
        }
    }

    @Test
    void savingUpdatingAndCovariancesAreCheckedWhereAModelOffersThem() {
        assertThat(failed(new PairEstimator("sound"))).isEmpty();
        for (String fault : List.of("saving", "updating", "covariances")) {
            assertThat(failed(new PairEstimator(fault))).containsExactly(fault);
        }
        assertThat(Conformance.check(
                                Fakes.with(Map.of("saving", new PairEstimator("saving")))
                                        .estimators(),
                                "saving")
                        .toString())
                .contains("saving: The forecasts differ after saving and loading.");
        assertThat(Conformance.check(history -> constant(history, (t, i) -> 0)))
                .extracting(Check::name)
                .doesNotContain("saving");
    }

    @Test
    void sharedStateBetweenThreadsIsCaught() {
        AtomicReference<Panel> shared = new AtomicReference<>();
        Estimator unsafe = history -> {
            shared.set(history);
            java.util.concurrent.locks.LockSupport.parkNanos(100_000_000);
            return bare(shared.get());
        };
        assertThat(failed(unsafe)).containsExactly("the same result from several threads");
    }
}
