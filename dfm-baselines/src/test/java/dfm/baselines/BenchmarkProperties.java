package dfm.baselines;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.CovarianceForecaster;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

class BenchmarkProperties {
    private static final double GAP = Double.NaN;

    private static Forecaster fit(String spec, Panel panel) {
        return Estimators.installed().create(spec).fit(panel);
    }

    private static Panel series(Frequency frequency, double... values) {
        return Panel.ofColumns(
                Timeline.starting(frequency, "2000-04", values.length), List.of("y"), new double[][] {values});
    }

    @Example
    void theNaiveRulesGiveTheirDefinitions() {
        Panel panel = series(Frequency.QUARTERLY, GAP, 1, 2, 3, 10, 5, 6, GAP);
        assertClose(fit("mean", panel).forecast(2).mean().column(0), new double[] {4.5, 4.5}, 1e-14);
        assertThat(fit("naive", panel).forecast(2).mean().column(0)).containsExactly(6, 6);
        assertThat(fit("drift", panel).forecast(2).mean().column(0)).containsExactly(8, 9);
        assertThat(fit("seasonal-naive", panel).forecast(5).mean().column(0)).containsExactly(10, 5, 6, 3, 10);
        assertThat(fit("seasonal-mean", panel).forecast(5).mean().column(0)).containsExactly(10, 3, 4, 3, 10);
        assertClose(
                fit("naive", panel).forecast(2).variance().orElseThrow().column(0),
                new double[] {2 * 77 / 5.0, 3 * 77 / 5.0},
                1e-14);
    }

    @Example
    void aQuarterlySeriesInAMonthlyPanelMovesByQuarters() {
        Panel panel = series(Frequency.MONTHLY, GAP, GAP, 1, GAP, GAP, 2, GAP, GAP, 3, GAP);
        assertThat(fit("drift", panel).forecast(5).mean().column(0)).containsExactly(4, 4, 5, 5, 5);
    }

    @Property
    void arAndUnshrunkVarAreLeastSquaresWithAnIntercept(@ForAll long seed, @ForAll boolean vector) {
        Panel panel = RandomPanels.panel(seed, 80, vector ? 3 : 1, 1);
        Dense rows = Windows.values(panel).lagged(3);
        OLSMultipleLinearRegression oracle = new OLSMultipleLinearRegression();
        oracle.newSampleData(
                rows.column(0),
                rows.columnRange(panel.seriesCount(), rows.columns()).toArray());
        double[] b = oracle.estimateRegressionParameters();
        double expected = b[0] + Vectors.dot(b, 1, rows.row(77), 0, b.length - 1);
        assertThat(fit(vector ? "var(lags=2,shrinkage=0)" : "ar(lags=2)", panel)
                        .forecast(1)
                        .get(1, "y1"))
                .isCloseTo(expected, within(1e-9));
    }

    @Example
    void anExplosiveRootIsShrunkToOneAndNamed() {
        Panel growing = series(Frequency.MONTHLY, Vectors.of(30, t -> Math.pow(1.2, t)));
        for (String spec : List.of("ar(lags=1)", "var(lags=1,shrinkage=0)")) {
            Forecast forecast = fit(spec, growing).forecast(3);
            double drift = (Math.pow(1.2, 29) - 1) / 29;
            assertClose(forecast.mean().column(0), Vectors.of(3, step -> Math.pow(1.2, 29) + (step + 1) * drift), 1e-9);
            assertThat(forecast.warnings().toString()).contains("explosive");
        }
    }

    @Property
    void ledoitWolfFollowsItsPaper(@ForAll long seed, @ForAll boolean wide) {
        Panel panel = RandomPanels.panel(seed, 12, wide ? 20 : 5, 1);
        int n = panel.seriesCount();
        Scaling scaling = Scaling.of(panel);
        Dense z = scaling.standardize(panel);
        Dense sample = z.gram().scaled(1 / 12.0);
        Dense target = Dense.identity(n).scaled(sample.trace() / n);
        double sampling = IntStream.range(0, 12)
                .mapToDouble(
                        t -> Math.pow(z.rowRange(t, t + 1).gram().minus(sample).norm() / 12, 2))
                .sum();
        double intensity = Math.min(1, sampling / Math.pow(sample.minus(target).norm(), 2));
        Dense expected = target.scaled(intensity)
                .plusScaled(1 - intensity, sample)
                .scaled(12 / 11.0)
                .scaledRows(scaling.scale())
                .scaledColumns(scaling.scale());
        assertClose(
                ((CovarianceForecaster) fit("ledoit-wolf", panel))
                        .covariance(1)
                        .toMatrix()
                        .toArray(),
                expected.toArray(),
                1e-10);
    }

    @Example
    void everyBenchmarkIsRestoredAndTakesWideConstantAndEmptySeries() {
        Panel plain = RandomPanels.withGaps(RandomPanels.panel(1, 30, 40, 2), 0.1, 1);
        Panel panel = plain.withValues((t, i) -> i == 0 ? 0.1 : i == 1 ? GAP : plain.get(t, i));
        for (EstimatorProvider provider : Estimators.installed().providers()) {
            Storable model = (Storable) fit(provider.name(), panel);
            Storable restored =
                    ((Storable.Restorer) Estimators.installed().create(model.spec())).restore(model.state());
            assertThat(restored.forecast(3).mean())
                    .as(provider.name())
                    .isEqualTo(model.forecast(3).mean());
            assertClose(
                    restored.applyTo(panel).forecast(3).mean(),
                    model.forecast(3).mean(),
                    1e-10);
            assertThat(model.forecast(3).mean().column(0)).as(provider.name()).containsOnly(0.1);
            assertThat(model.forecast(1).get(1, "y2")).isNaN();
            assertThat(model.warnings().toString()).contains("y1", "y2");
        }
    }
}
