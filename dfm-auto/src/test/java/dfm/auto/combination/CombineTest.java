package dfm.auto.combination;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.CovarianceForecaster;
import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class CombineTest {
    private static final Panel PANEL = RandomPanels.panel(1, 150, 6, 1);

    private static Forecaster fit(String spec) {
        List<EstimatorProvider> providers =
                new ArrayList<>(Estimators.installed().providers());
        providers.add(plugIn("broken", history -> {
            throw new IllegalStateException("out of order");
        }));
        providers.add(plugIn("biased", history -> horizon -> Forecast.after(history, horizon, (t, i) -> 100)));
        providers.add(plugIn("skewed", history -> horizon -> {
            Forecast points = Forecast.after(history, horizon, (t, i) -> 1);
            return points.withQuantiles(p -> points.mean().withValues((t, i) -> -Math.log(1 - p)));
        }));
        return Estimators.of(providers).create(spec).fit(PANEL);
    }

    private static EstimatorProvider plugIn(String name, Estimator estimator) {
        return new EstimatorProvider.Declared(name, "A test's own.", Forecaster.class) {
            @Override
            public Estimator create(Parameters values) {
                return estimator;
            }
        };
    }

    private static double[] each(ToDoubleFunction<Forecast> value, String... specs) {
        return Arrays.stream(specs)
                .mapToDouble(spec -> value.applyAsDouble(fit(spec).forecast(2)))
                .toArray();
    }

    @Test
    void theMeanAndTheMedianAreThoseOfTheMembers() {
        double[] means = each(forecast -> forecast.get(2, "y3"), "ar", "naive", "mean");
        double[] deviations =
                each(forecast -> Math.sqrt(forecast.variance().orElseThrow().get(1, 2)), "ar", "naive", "mean");
        Forecast joined = fit("combine(ar,naive,mean)").forecast(2);
        assertThat(joined.get(2, "y3")).isCloseTo(Vectors.mean(means), within(1e-12));
        assertThat(Math.sqrt(joined.variance().orElseThrow().get(1, 2)))
                .isCloseTo(Vectors.mean(deviations), within(1e-12));
        assertThat(fit("combine(ar,naive,mean,weights=median)").forecast(2).get(2, "y3"))
                .isEqualTo(Vectors.median(means));
    }

    @Test
    void aPlugInsOwnQuantilesAreAveragedWithTheOthers() {
        assertThat(fit("combine(ar,skewed)").forecast(2).quantile(2, "y3", 0.99))
                .isCloseTo(
                        Vectors.mean(each(forecast -> forecast.quantile(2, "y3", 0.99), "ar", "skewed")),
                        within(1e-12));
        assertThat(fit("combine(skewed)").forecast(1).quantile(1, "y1", 0.5)).isCloseTo(Math.log(2), within(1e-12));
    }

    @Test
    void covariancesAreAveragedOverTheMembersThatHaveOne() {
        Function<String, Dense> matrix = spec ->
                Dense.of(((CovarianceForecaster) fit(spec)).covariance(1).toMatrix());
        assertClose(
                matrix.apply("combine(ewma,ar,ledoit-wolf)").data(),
                matrix.apply("ewma")
                        .plus(matrix.apply("ledoit-wolf"))
                        .scaled(0.5)
                        .data(),
                1e-12);
        assertThat(fit("combine(ar,mean)")).isNotInstanceOf(CovarianceForecaster.class);
    }

    @Test
    void errorWeightsDropAPlugInThatIsFarOffAndStayEqualForTwins() {
        assertThat(fit("combine(ar,biased,weights=errors)").details().get("weight of biased"))
                .startsWith("0.00");
        assertThat(fit("combine(ar,ar(lags=4),weights=errors)").details().get("weight of ar"))
                .startsWith("0.50");
    }

    @Test
    void aMembersFailureIsSurvivedAndNamed() {
        Forecast forecast = fit("combine(broken,ar,weights=errors)").forecast(2);
        assertThat(forecast.mean()).isEqualTo(fit("ar").forecast(2).mean());
        assertThat(forecast.warnings().toString()).contains("broken is left out", "out of order");
        assertThatThrownBy(() -> fit("combine(broken)"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Every member failed");
        assertThatThrownBy(() -> ((Storable) fit("combine(ar,biased)")).state())
                .hasMessageContaining("biased cannot be saved");
    }
}
