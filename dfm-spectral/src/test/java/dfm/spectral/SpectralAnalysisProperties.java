package dfm.spectral;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Frequency;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.numerics.Vectors;
import dfm.spectral.SpectralAnalysis.Lead;
import dfm.spectral.SpectralAnalysis.Share;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SpectralAnalysisProperties {
    private static final int PERIODS = 600;
    private static final SpectralFilterEstimator FILTER =
            SpectralFilterEstimator.builder().factors(5).build();

    private static Panel monthly(int periods, int series, Matrix.Cells values) {
        return Panel.of(
                Timeline.starting(Frequency.MONTHLY, "1970-01", periods),
                IntStream.range(0, series).mapToObj(i -> "y" + i).toList(),
                values);
    }

    /** Returns an AR(1) with innovations of variance 1, and some periods to spare. */
    private static double[] factor(Random random, double root) {
        double[] factor = new double[PERIODS + 10];
        for (int t = 1; t < factor.length; t++) {
            factor[t] = root * factor[t - 1] + random.nextGaussian();
        }
        return factor;
    }

    private static SpectralAnalysis filtered(Panel panel) {
        return SpectralAnalysis.of(FILTER.fit(panel), panel);
    }

    @Property(tries = 3)
    void theUsualBandsShareOutTheWholeVariance(@ForAll long seed) {
        Random random = new Random(seed);
        double[] factor = factor(random, 0.6);
        SpectralAnalysis analysis = filtered(monthly(
                200, 5, (t, i) -> random.nextInt(20) == 0 ? Double.NaN : factor[t + i] + random.nextGaussian()));
        List<List<Share>> bands =
                analysis.usualBands().stream().map(analysis::shares).toList();
        for (int i = 0; i < 5; i++) {
            int series = i;
            assertThat(bands.stream()
                            .mapToDouble(band -> band.get(series).ofVariance())
                            .sum())
                    .isCloseTo(1, within(1e-9));
            assertThat(bands)
                    .allSatisfy(band -> assertThat(band.get(series).common()).isBetween(0.0, 1.0));
        }
    }

    /** The true shares come from the periodogram of the drawn factor. White noise has the same power at every frequency. */
    @Example
    void theCommonSharesAreThoseOfAPersistentFactorInWhiteNoise() {
        Random random = new Random(1);
        double[] factor = factor(random, 0.8);
        Panel panel = monthly(PERIODS, 40, (t, i) -> factor[t] + 2 * random.nextGaussian());
        double slow = meanPeriodogram(factor, 1, PERIODS / 18);
        double fast = meanPeriodogram(factor, PERIODS / 18 + 1, PERIODS / 2);
        for (SpectralAnalysis analysis : List.of(
                filtered(panel),
                SpectralAnalysis.of(GdfmEstimator.builder().factors(1).build().fit(panel), panel))) {
            assertThat(meanShare(analysis, 18, Double.POSITIVE_INFINITY)).isCloseTo(slow / (slow + 4), within(0.06));
            assertThat(meanShare(analysis, 2, 18)).isCloseTo(fast / (fast + 4), within(0.06));
        }
    }

    private static double meanPeriodogram(double[] x, int first, int last) {
        return Vectors.mean(Vectors.of(last - first + 1, k -> {
            double angle = 2 * Math.PI * (first + k) / PERIODS;
            double real = Vectors.sum(Vectors.of(PERIODS, t -> x[t] * Math.cos(angle * t)));
            double imaginary = Vectors.sum(Vectors.of(PERIODS, t -> x[t] * Math.sin(angle * t)));
            return (real * real + imaginary * imaginary) / PERIODS;
        }));
    }

    private static double meanShare(SpectralAnalysis analysis, double shortest, double longest) {
        return analysis.shares(new CycleBand("band", shortest, longest)).stream()
                .mapToDouble(Share::common)
                .average()
                .orElseThrow();
    }

    @Example
    void aLeadHasItsSignAndNeitherNoiseNorAConstantIsCoherent() {
        Random random = new Random(1);
        double[] factor = factor(random, 0.5);
        SpectralAnalysis analysis = filtered(monthly(PERIODS, 14, (t, i) -> switch (i) {
            case 12 -> random.nextGaussian();
            case 13 -> 1;
            default -> (i == 2 ? -1 : 1) * factor[t + i % 3] + random.nextGaussian() / 3;
        }));
        List<Lead> leads = analysis.leads("y1", analysis.usualBands().get(0));
        for (int i = 0; i < 12; i++) {
            assertThat(leads.get(i).periods()).isCloseTo(i % 3 - 1, within(0.3));
            assertThat(leads.get(i).coherence()).isBetween(0.85, 1 + 1e-9);
            assertThat(leads.get(i).opposite()).isEqualTo(i == 2);
        }
        assertThat(leads.subList(12, 14)).noneMatch(lead -> lead.coherence() > 0.15);
    }

    /** The target lags the others, so they stand in for the later rows that its low-pass filter needs. */
    @Example
    void theIndexFollowsTheTwoSidedFilterUpToTheLastRow() {
        Random random = new Random(1);
        double[] factor = factor(random, 0.9);
        Panel index = filtered(monthly(PERIODS, 20, (t, i) -> 5 + factor[t + i % 4] + 2 * random.nextGaussian()))
                .index("y0");
        double[] ideal = index.column("two-sided");
        double[] missed = Vectors.observed(Vectors.of(ideal.length, t -> ideal[t] - index.get(t, "index")));
        assertThat(Vectors.dot(missed, missed) / missed.length)
                .isLessThan(0.2 * Vectors.variance(Vectors.observed(ideal)));
        assertThat(index.last(1).get(0, "two-sided")).isNaN();
        assertThat(index.last(1).get(0, "index")).isFinite();
    }

    @Example
    void laterRowsDoNotChangeTheFiltersPast() {
        Random random = new Random(1);
        double[] factor = factor(random, 0.5);
        Panel panel = monthly(260, 6, (t, i) -> factor[t + i % 3] + random.nextGaussian());
        SpectralAnalysis early = filtered(panel.slice(0, 200));
        SpectralAnalysis late = filtered(panel);
        int rows = early.commonComponents().periods();
        assertClose(late.commonComponents().slice(0, rows), early.commonComponents(), 1e-12);
        assertClose(
                late.history().orElseThrow().spectrum().slice(0, rows),
                early.history().orElseThrow().spectrum(),
                1e-12);
    }
}
