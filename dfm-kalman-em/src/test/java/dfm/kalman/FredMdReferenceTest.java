package dfm.kalman;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.core.data.Scaling;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.testing.Close;
import dfm.testing.SharedData;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values are from DynamicFactorMQ of statsmodels 0.13.5. */
class FredMdReferenceTest {
    private static final String FOLDER = "reference/kalman-fred-md/";

    private static Panel panel() {
        return Models.shared(FOLDER + "panel.csv", "1960-01");
    }

    @ParameterizedTest
    @ValueSource(strings = {"em", "two-step"})
    void bothSmoothersMatchAtThePrintedParameters(String estimator) {
        Panel panel = panel();
        Dense transition = Dense.ofRows(SharedData.numbers(FOLDER + "transition.csv", 1));
        List<Equation> equations = Arrays.stream(SharedData.numbers(FOLDER + "measurement.csv", 1))
                .map(row -> new Equation(Arrays.copyOf(row, 8), 0, row[8]))
                .toList();
        Structure structure = EstimationSample.of(panel, Parameters.defaults(), Block.parse("all*8:*"), 0, Noise.WHITE)
                .structure();
        FactorProcess dynamics =
                new FactorProcess(transition.columnRange(0, 16), transition.columnRange(16, 24), false);
        KalmanModel model =
                Models.at(new Estimates(structure, dynamics, equations), Scaling.of(panel), panel, estimator);

        Dense smoothed = Dense.ofRows(SharedData.numbers(FOLDER + "smoothed.csv", 1));
        assertThat(model.logLikelihood()).isCloseTo(Vectors.sum(smoothed.column(8)), within(1e-6));
        assertClose(Close.rows(model.factors()), smoothed.columnRange(0, 8).toArray(), 1e-8);
        Dense expected = Dense.ofRows(SharedData.numbers(FOLDER + "forecast.csv", 1));
        Panel forecast = model.forecast(12).mean();
        for (int i = 0; i < panel.seriesCount(); i++) {
            assertClose(forecast.column(i), expected.column(i), 1e-7);
        }
    }

    @ParameterizedTest
    @CsvSource({"WHITE,-90335", "AR1,-79980"})
    void emReachesTheLikelihoodOfStatsmodels(Noise noise, double least) {
        KalmanModel model = EmEstimator.builder()
                .factors(8)
                .lags(2)
                .noise(noise)
                .tolerance(1e-6)
                .iterations(2000)
                .build()
                .fit(panel());
        assertThat(model.logLikelihood()).isGreaterThanOrEqualTo(least);
        assertThat(model.stopReason()).isEqualTo(StopReason.CONVERGED);
        assertThat(model.likelihoodPath()).isSorted();
    }
}
