package dfm.spectral;

import static dfm.testing.Close.assertClose;

import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.testing.SharedData;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The expected values are the published output of i4cast's LMDFM. */
class LmdfmReferenceTest {
    private static final double TOLERANCE = 0.005;
    private static final LmdfmEstimator.Builder RUN =
            LmdfmEstimator.builder().window(52).lags(13).factors(5);

    private final Panel panel = Etfs.panel();
    private final Scaling scaling = Scaling.of(panel.last(52));
    private final double[] inverseScale = Vectors.of(56, i -> 1 / scaling.scale()[i]);
    private final SpectralModel model = RUN.build().fit(panel);
    private final double[] publishedFilter = published("score-filter", 3).data();
    private final double[] signs =
            Vectors.of(5, k -> Math.signum(Vectors.dot(model.scoreFilter(0).row(k), 0, publishedFilter, 56 * k, 56)));

    private static Dense published(String name, int labels) {
        return Dense.ofRows(SharedData.numbers("reference/lmdfm/" + name + ".csv", labels));
    }

    private static void assertPublished(Dense ours, String name, int labels) {
        assertClose(ours.data(), published(name, labels).data(), TOLERANCE);
    }

    private static Dense bySteps(IntFunction<double[]> column) {
        return Dense.ofRows(IntStream.rangeClosed(0, 13).mapToObj(column).toArray(double[][]::new))
                .transpose();
    }

    @Test
    void theFilterAndLoadingsMatch() {
        assertPublished(
                Dense.stacked(IntStream.rangeClosed(0, 13)
                        .mapToObj(j -> Dense.of(model.scoreFilter(j)).scaledRows(signs))
                        .toList()),
                "score-filter",
                3);
        List<Dense> loadings = new ArrayList<>();
        for (int order : new int[] {0, 6, 13}) {
            SpectralModel form = RUN.loadingLags(order).build().fit(panel);
            IntStream.rangeClosed(0, order)
                    .forEach(lag -> loadings.add(Dense.of(form.loadings(lag)).scaledColumns(signs)));
        }
        assertPublished(Dense.stacked(loadings), "loadings", 4);
        assertPublished(
                Dense.of(model.varLeft()).scaledColumns(signs).scaledRows(inverseScale), "var-left-standardized", 1);
    }

    @Test
    void forecastsAndResponsesMatch() {
        assertPublished(
                Windows.values(model.factorForecast(13)).scaledColumns(signs).transpose(), "factor-forecast", 1);
        SpectralModel general = RUN.loadingLags(13).varLags(13).build().fit(panel);
        Dense sums = Dense.of(13, 13, (a, b) -> a <= b ? 1 : 0);
        assertPublished(
                scaling.standardize(general.forecast(13).mean()).transposeTimes(sums),
                "forecast-standardized-cumulative",
                1);
        Panel response = general.response(Map.of("SPY", -1.0, "DIA", -1.0, "QQQ", -1.0), 0, 13);
        assertPublished(
                Windows.values(response).scaledColumns(inverseScale).transposeTimes(sums),
                "response-standardized-cumulative",
                1);
    }

    @Test
    void variancesMatch() {
        assertPublished(
                Dense.ofRows(Dense.of(model.innovationCovariance()).diagonal()), "factor-innovation-variance", 1);
        assertPublished(
                bySteps(step -> Dense.of(model.factorCovariance(step, 0)).diagonal()), "factor-variance", 1);
        assertPublished(
                bySteps(step -> Dense.of(model.covariance(step).toMatrix()).diagonal()), "series-variance", 1);
        assertPublished(Dense.of(model.covariance(1).toMatrix()), "covariance-step-1", 1);
        assertPublished(
                bySteps(step -> new double[] {model.covariance(step).varianceOf(Vectors.of(56, i -> 1 / 56.0))}),
                "equal-weight-variance",
                1);
    }
}
