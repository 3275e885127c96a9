package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Design;
import dfm.api.Estimators;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.api.Updatable;
import dfm.auto.AutoEstimator;
import dfm.auto.AutoModel;
import dfm.numerics.Vectors;
import dfm.spectral.SpectralAnalysis;
import dfm.spectral.SpectralAnalysis.Lead;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The spectral family on the process that it is made for. */
class MovingSpectraTest {
    private static Design.Draw draw(String parameters, int series, int periods) {
        return Catalog.installed().draw("moving-spectra(" + parameters + ")", series, periods, 1);
    }

    private static Forecaster fit(String spec, Panel panel) {
        return Estimators.installed().create(spec).fit(panel);
    }

    /** The bounds are those that the filter must meet. The true model has 0.48 where there are shocks. */
    @ParameterizedTest
    @CsvSource({"drift=0.06, 0.72", "drift=0, 0.60", "shocks=0, 1.02"})
    void theFilterForecastsBetterThanTheMeanAndNoWorseOnNoise(String parameters, double most) {
        Panel panel = draw(parameters, 80, 600).panel();
        Updatable model = (Updatable) fit("spectral-filter", panel.slice(0, 500));
        double errors = 0;
        double ofTheMean = 0;
        for (int t = 500; t < panel.periods(); t++) {
            double[] forecast = model.forecast(1).mean().row(0);
            for (int i = 0; i < forecast.length; i++) {
                errors += Math.pow(panel.get(t, i) - forecast[i], 2);
                ofTheMean += Math.pow(
                        panel.get(t, i) - Vectors.mean(panel.slice(0, t).column(i)), 2);
            }
            model = model.update(panel.slice(t, t + 1));
        }
        assertThat(errors / ofTheMean).isLessThan(most);
    }

    /** A seed gives the same delays at any drift and noise. Without both, a series is a multiple of the delayed shock. */
    private static int[] delays(int series, int periods) {
        Design.Draw clean = draw("shocks=1,drift=0,noise-sd=0", series, periods);
        double[] shock = clean.factors().column(0);
        return IntStream.range(0, series)
                .map(i -> IntStream.rangeClosed(0, 4)
                        .filter(d -> Math.abs(clean.panel().get(9, i) / shock[9 - d]
                                        - clean.panel().get(8, i) / shock[8 - d])
                                < 1e-9)
                        .findFirst()
                        .orElseThrow())
                .toArray();
    }

    /** The delays' differences have a standard deviation of 2 periods. */
    @ParameterizedTest
    @CsvSource({"spectral-filter, 0.06, 0.5", "spectral, 0, 0.8"})
    void theDelaysAreFoundInTheBusinessCycle(String spec, double drift, double mostError) {
        Panel panel = draw("shocks=1,drift=" + drift, 60, 500).panel();
        int[] delays = delays(60, 500);
        String reference = panel.series().stream()
                .max(Comparator.comparingDouble(name -> Vectors.variance(panel.column(name))))
                .orElseThrow();
        SpectralAnalysis analysis = SpectralAnalysis.of(fit(spec, panel), panel);
        List<Lead> leads = analysis.leads(reference, analysis.usualBands().get(0));
        double[] squaredErrors = IntStream.range(0, delays.length)
                .filter(i -> leads.get(i).coherence() >= 0.25)
                .mapToDouble(i -> Math.pow(leads.get(i).periods() - (delays[panel.indexOf(reference)] - delays[i]), 2))
                .toArray();
        assertThat(squaredErrors).hasSizeGreaterThan(15);
        assertThat(Math.sqrt(Vectors.mean(squaredErrors))).isLessThan(mostError);
    }

    @Test
    void afterABreakTheFilterForgetsFaster() {
        Panel panel = draw("drift=0,break=0.75", 40, 400).panel();
        Panel choices = SpectralAnalysis.of(fit("spectral-filter", panel), panel)
                .history()
                .orElseThrow()
                .choices();
        double[] rates = choices.last(140).column("forgetting");
        assertThat(Vectors.mean(Arrays.copyOfRange(rates, 56, 96)))
                .isGreaterThan(3 * Vectors.mean(Arrays.copyOfRange(rates, 0, 40)));
    }

    @Test
    void autoTriesTheFilterOnlyWhereSeriesLeadAndStoresIt() {
        AutoEstimator auto = AutoEstimator.builder().build();
        AutoModel model = auto.fit(draw("drift=0.06", 40, 240).panel());
        assertThat(model.members())
                .anyMatch(member -> member.spec().startsWith("spectral-filter") && member.firstWeight() > 0.2);
        assertThat(auto.restore(model.state()).forecast(2).mean())
                .isEqualTo(model.forecast(2).mean());
        assertThat(auto.fit(draw("delays=0", 40, 240).panel()).members())
                .noneMatch(member -> member.spec().startsWith("spectral-filter"));
    }
}
