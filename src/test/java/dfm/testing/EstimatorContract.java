package dfm.testing;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The behaviour that every factor estimator owes its users. A family's test extends this with a spec. */
public abstract class EstimatorContract {
    private static final Panel PANEL = RandomPanels.panel(1, 120, 12, 2);

    /** Returns a spec with a fixed number of factors that suits 120 months of 12 series. */
    protected abstract String spec();

    private Estimator estimator() {
        return Estimators.installed().create(spec());
    }

    private Forecast forecast(Panel panel) {
        return estimator().fit(panel).forecast(3);
    }

    private static void assertFinite(Forecast forecast) {
        for (int step = 0; step < forecast.horizon(); step++) {
            assertThat(Arrays.stream(forecast.mean().row(step)).boxed()).allMatch(Double::isFinite);
            assertThat(Arrays.stream(forecast.variance().orElseThrow().row(step))
                            .boxed())
                    .allMatch(variance -> variance >= 0 && Double.isFinite(variance));
        }
    }

    @Test
    void aBareNameRunsAndLabelsItsForecasts() {
        Forecast forecast = Estimators.installed()
                .create(Spec.parse(spec()).name())
                .fit(PANEL)
                .forecast(3);
        assertFinite(forecast);
        assertThat(forecast.mean().series()).isEqualTo(PANEL.series());
        assertThat(forecast.mean().timeline().label(0)).isEqualTo("2000-01");
    }

    @Test
    void aConstantSeriesForecastsItsConstantAndAnEmptyOneIsNamed() {
        Forecast forecast = forecast(PANEL.withValues((t, i) -> i == 0 ? 0.1 : i == 1 ? Double.NaN : PANEL.get(t, i)));
        assertThat(forecast.mean().column(0)).containsOnly(0.1);
        assertThat(forecast.get(1, "y2")).isNaN();
        assertThat(forecast.warnings().toString()).contains("y1", "y2");
        assertClose(
                forecast.mean().select(PANEL.series().subList(2, 12)),
                forecast(PANEL.select(PANEL.series().subList(2, 12))).mean(),
                1e-8);
    }

    @Test
    void takesIdenticalSeriesAndMoreSeriesThanPeriods() {
        assertFinite(forecast(PANEL.withValues((t, i) -> PANEL.get(t, i == 1 ? 0 : i))));
        assertFinite(forecast(RandomPanels.panel(2, 60, 80, 2)));
    }

    @Test
    void takesOneFactorAndOneQuarterlySeries() {
        Panel mixed = PANEL.withValues((t, i) -> i == 0 && t % 3 != 2 ? Double.NaN : PANEL.get(t, i));
        Forecast forecast = Estimators.installed()
                .create(Spec.parse(spec()).with("factors", "1"))
                .fit(mixed)
                .forecast(3);
        assertThat(Arrays.stream(forecast.mean().row(2)).boxed()).allMatch(Double::isFinite);
    }

    @Test
    void keepsARaggedLastRow() {
        Panel ragged = PANEL.withValues(
                (t, i) -> t == 0 || t < 5 * i - 30 || (t > 117 && i < 4) ? Double.NaN : PANEL.get(t, i));
        Panel moved = ragged.withValues((t, i) -> ragged.get(t, i) + (t == 119 ? 2 : 0));
        assertFinite(forecast(ragged));
        assertThat(forecast(ragged).mean().timeline().label(0)).isEqualTo("2000-01");
        assertThat(Math.abs(forecast(moved).get(1, "y1") - forecast(ragged).get(1, "y1")))
                .isGreaterThan(1e-6);
    }

    @Test
    void forecastsFollowTheUnitsAndOrderOfTheSeries() {
        List<String> reversed = new ArrayList<>(PANEL.series());
        Collections.reverse(reversed);
        Forecast plain = forecast(PANEL);
        Forecast scaled = forecast(
                PANEL.withValues((t, i) -> 5 + (i + 1) * PANEL.get(t, i)).select(reversed));
        Panel variance = plain.variance().orElseThrow();
        assertClose(
                scaled.mean().select(PANEL.series()),
                plain.mean().withValues((t, i) -> 5 + (i + 1) * plain.mean().get(t, i)),
                1e-6);
        assertClose(
                scaled.variance().orElseThrow().select(PANEL.series()),
                variance.withValues((t, i) -> (i + 1) * (i + 1) * variance.get(t, i)),
                1e-6);
    }

    @Test
    void explosiveDataGivesFiniteForecasts() {
        assertFinite(estimator()
                .fit(PANEL.withValues((t, i) -> PANEL.get(t, i) + (i + 1) * Math.pow(1.06, t)))
                .forecast(60));
    }

    @Test
    void anExtremePeriodGetsAWarningThatNamesTheOption() {
        Panel shocked = PANEL.withValues((t, i) -> PANEL.get(t, i) + (t == 100 ? 400 : 0));
        Spec spec = Spec.parse(spec());
        Estimators all = Estimators.installed();
        assertThat(all.create(spec.with("outliers", "off"))
                        .fit(shocked)
                        .warnings()
                        .toString())
                .contains("1998-05", "outliers");
        assertThat(all.create(spec.with("outliers", "4")).fit(shocked).warnings())
                .anyMatch(warning -> warning.kind().equals("clipped"));
    }

    @Test
    void aRestoredModelForecastsTheSameAndAppliesToNewerData() {
        Storable model = (Storable) estimator().fit(PANEL.slice(0, 110));
        Storable restored = ((Storable.Restorer) Estimators.installed().create(model.spec())).restore(model.state());
        assertThat(restored.forecast(5).mean()).isEqualTo(model.forecast(5).mean());
        assertThat(restored.forecast(5).variance()).isEqualTo(model.forecast(5).variance());
        assertThat(restored.applyTo(PANEL).forecast(2).mean())
                .isEqualTo(model.applyTo(PANEL).forecast(2).mean());
        assertThat(restored.applyTo(PANEL).forecast(1).mean().timeline().label(0))
                .isEqualTo("2000-01");
        assertClose(
                restored.applyTo(PANEL.slice(0, 110)).forecast(5).mean(),
                model.forecast(5).mean(),
                1e-8);
        assertThatThrownBy(() -> restored.applyTo(PANEL.select(PANEL.series().subList(1, 12))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("y1");
    }

    @Test
    void refusesTooFewRowsAndTooManyFactors() {
        assertThatThrownBy(() -> estimator().fit(PANEL.slice(0, 1))).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> Estimators.installed()
                        .create(Spec.parse(spec()).with("factors", "13"))
                        .fit(PANEL))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("factors");
    }
}
