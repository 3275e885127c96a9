package dfm.periodic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.core.data.Windows;
import dfm.io.Panels;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.testing.Close;
import dfm.testing.SharedData;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeriodicEstimatorTest {
    private static final Panel PANEL = Draws.panel(1, 800, 24, 4);

    @ParameterizedTest
    @EnumSource(
            value = SeasonalDynamics.class,
            names = {"SHRUNK", "PVAR", "SPARSE_PVAR", "FOURIER", "SPARSE_FOURIER"})
    void recoversEachSeasonsPersistence(SeasonalDynamics form) {
        PeriodicModel model = PeriodicEstimator.builder()
                .period(4)
                .dynamics(form)
                .scale(SeriesScale.OVERALL)
                .ownLags(0)
                .build()
                .fit(PANEL.slice(3, 798));
        assertThat(model.factors().seriesCount()).isEqualTo(2);
        assertThat(model.lags()).isEqualTo(1);
        for (int m = 0; m < 4; m++) {
            assertThat(Dense.of(model.factorCoefficients(m, 1)).trace() / 2)
                    .isCloseTo(Draws.persistence(m, 4), within(0.15));
        }
        assertThat(model.nonzeroParameters()).isBetween(form.isSparse() ? 4 : 16, form.isSparse() ? 13 : 16);
    }

    @ParameterizedTest
    @EnumSource(SeasonalFactorRule.class)
    void everyPenaltyFindsTwoFactors(SeasonalFactorRule rule) {
        assertThat(PeriodicEstimator.builder()
                        .period(4)
                        .factorRule(rule)
                        .build()
                        .fit(Draws.panel(2, 400, 60, 4))
                        .factors()
                        .seriesCount())
                .isEqualTo(2);
    }

    @Test
    void aBuilderCountsSeasonsFromZeroAndASpecFromOne() {
        PeriodicModel model = PeriodicEstimator.builder()
                .period(4)
                .groups(List.of(List.of(3, 0), List.of(1, 2)))
                .seasonFactors(2, 1)
                .build()
                .fit(Draws.panel(2, 200, 12, 4));
        assertThat(model.spec().toString()).contains("loadings=grouped", "4+1;2+3", "2;1");
        assertThat(model.loadingsInSeason(0).column(1)).isNotEqualTo(new double[12]);
        assertThat(Dense.of(model.loadingsInSeason(1)).columnRange(1, 2).norm()).isLessThan(1e-12);
    }

    @Test
    void theBicFindsASecondLag() {
        Random random = new Random(1);
        double[][] rows = new double[600][1];
        for (int t = 2; t < rows.length; t++) {
            rows[t][0] = (t % 2 == 0 ? 0.7 : -0.5) * rows[t - 2][0] + random.nextGaussian();
        }
        assertThat(Draws.fit(PvarModel.class, "pvar(period=2)", Panel.ofRows(rows))
                        .lags())
                .isEqualTo(2);
    }

    @Test
    void theNumberOfFactorsMayFollowTheSeason() {
        Random random = new Random(1);
        Dense loadings = Dense.of(40, 3, (i, k) -> random.nextGaussian());
        Dense common = Dense.of(400, 3, (t, k) -> t % 2 == 0 || k == 0 ? random.nextGaussian() : 0)
                .timesTranspose(loadings);
        Panel panel = Panel.ofRows(common.plus(Dense.of(400, 40, (t, i) -> 0.5 * random.nextGaussian()))
                .toArray());
        for (String name : List.of("periodic", "periodic-em")) {
            PeriodicModel model = Draws.fit(
                    PeriodicModel.class, name + "(period=2,loadings=seasonal,season-factors=auto,scale=none)", panel);
            assertThat(model.details()).containsEntry("factors by season or group", "3;1");
            assertThat(Dense.of(model.loadingsInSeason(1)).columnRange(1, 3).norm())
                    .isLessThan(1e-12);
            assertThat(Windows.values(model.commonComponents()).minus(common).norm())
                    .isLessThan(0.2 * common.norm());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"periodic(", "periodic-em(", "par(", "pvar(", "block-dfm(factors=8,"})
    void variancesMatchTheErrorsOfEachSeasonAndOfSums(String start) {
        Panel drawn = Draws.panel(5, 2400, 6, 4);
        Panel panel = drawn.withValues((t, i) -> drawn.get(t, i) * (t % 4 == 1 ? 4 : 1));
        SeasonalModel model = Draws.fit(start + "period=4,scale=seasonal)", panel);
        double[] squares = new double[5];
        for (int end = 400; end < 1601; end += 3) {
            Forecast forecast = model.applyTo(panel.slice(end - 8, end)).forecast(3);
            Forecast sums = forecast.cumulative();
            for (int i = 0; i < 6; i++) {
                squares[end % 4] += Math.pow(panel.get(end, i) - forecast.mean().get(0, i), 2)
                        / forecast.variance().orElseThrow().get(0, i)
                        / 600;
                squares[4] += Math.pow(
                                Vectors.sum(panel.slice(end, end + 3).column(i))
                                        - sums.mean().get(2, i),
                                2)
                        / sums.variance().orElseThrow().get(2, i)
                        / 2400;
            }
        }
        assertThat(Arrays.stream(squares).boxed()).allMatch(ratio -> ratio > 0.7 && ratio < 1.35);
    }

    @Test
    void shrinkageDropsSeasonsThatAreNoiseAndKeepsThoseThatAreNot() {
        Random random = new Random(1);
        double[] wave = Vectors.of(52, m -> Math.sin(2 * Math.PI * m / 52));
        double[] x = Vectors.of(8 * 52, t -> wave[t % 52] + random.nextGaussian());
        ToDoubleFunction<Boolean> error = shrink -> Dense.ofRows(new SeasonalProfile(52, 0, shrink).means(x))
                .minus(Dense.ofRows(wave))
                .norm();
        assertThat(error.applyAsDouble(true)).isLessThan(0.5 * error.applyAsDouble(false));
        double[] flat = Vectors.of(x.length, t -> x[t] - wave[t % 52]);
        assertThat(Vectors.variance(new SeasonalProfile(52, 0, true).variances(flat)))
                .isLessThan(0.25 * Vectors.variance(new SeasonalProfile(52, 0, false).variances(flat)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "periodic(dynamics=pvar,factors=3,loadings=seasonal)",
                "periodic(dynamics=sparse-pvar,factors=3)",
                "periodic-em(factors=3)",
                "periodic-em(factors=3,loadings=seasonal)",
                "pvar",
                "pvar(dynamics=fourier)",
                "par",
                "block-dfm"
            })
    void twoCyclesGiveAShrunkFitAndAWarning(String spec) {
        Panel panel = Draws.panel(1, 29, 8, 12).slice(5, 29);
        Forecast forecast = Draws.fit(spec, panel).forecast(24);
        assertThat(forecast.warnings()).anyMatch(warning -> warning.kind().equals("thin-season"));
        assertThat(Arrays.stream(Windows.values(forecast.mean()).data()).boxed())
                .allMatch(value -> Math.abs(value) < 50);
        assertThat(Arrays.stream(Windows.values(forecast.variance().orElseThrow())
                                .data())
                        .boxed())
                .allMatch(value -> value > 0 && value < 1e4);
    }

    @Test
    void aSeasonWithoutVariationForecastsItsValue() {
        Panel dry = PANEL.withValues((t, i) -> i == 1 ? t % 4 : t % 4 == 0 ? 0 : PANEL.get(t, i));
        Forecast forecast = Draws.fit("periodic(period=4)", dry).forecast(4);
        assertThat(forecast.get(1, "y1")).isCloseTo(0, within(0.01));
        assertThat(forecast.mean().column(1)).containsExactly(new double[] {0, 1, 2, 3}, within(1e-6));
    }

    @Test
    void saysWhatBadInputLacks() {
        Map.of(
                        "periodic(period=401)",
                        "802 rows",
                        "periodic(loadings=grouped,groups=12-3;6-11)",
                        "no group holds 4, 5",
                        "periodic(loadings=grouped,groups=1-12;5)",
                        "5 occurs twice",
                        "periodic-em(loadings=grouped,groups=1-13)",
                        "from 1 to 12",
                        "periodic(loadings=grouped)",
                        "Give both",
                        "periodic(season-factors=auto)",
                        "loadings=seasonal",
                        "periodic(loadings=seasonal,season-factors=1;2)",
                        "12 numbers",
                        "par(lags=30,window=24)",
                        "lower the lags")
                .forEach((spec, message) -> assertThatThrownBy(() -> Draws.fit(spec, PANEL))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
        Panel numbered = Panel.ofRows(Close.rows(PANEL));
        assertThatThrownBy(() -> Draws.fit("periodic", numbered))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("period=12");
        assertThatThrownBy(() -> Draws.fit("par", PANEL).applyTo(numbered))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("monthly");
    }

    @Test
    void beatsTheSeasonalMeanOnTheColoradoRiver() {
        Panel river = Panels.read(SharedData.path("data/colorado-river.csv")).between("1905", "1999");
        int start = river.periods() - 120;
        ToDoubleFunction<String> error = spec -> {
            Storable model = Draws.fit(Storable.class, spec, river.slice(0, start));
            Dense errors = Dense.ofRows(IntStream.range(start, river.periods())
                            .mapToObj(t -> model.applyTo(river.slice(t - 36, t))
                                    .forecast(1)
                                    .mean()
                                    .row(0))
                            .toArray(double[][]::new))
                    .minus(Windows.values(river.last(120)));
            return Arrays.stream(errors.columnSquares())
                    .map(Math::log)
                    .average()
                    .orElseThrow();
        };
        assertThat(error.applyAsDouble("periodic")).isLessThan(error.applyAsDouble("seasonal-mean") + Math.log(0.8));
        assertThat(Draws.fit("periodic", river.between("1918", "1960")).warnings())
                .isEmpty();
    }
}
