package dfm.spectral;

import static dfm.testing.Close.assertClose;

import dfm.api.CovarianceForecaster;
import dfm.api.Estimators;
import dfm.testing.Close;
import dfm.testing.SharedData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values come from an independent NumPy program. */
class NumPyReferenceTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "static;3;spectral(window=52,lags=13,factors=5,shrinkage=0.1)",
                "general;3;spectral(window=52,lags=13,factors=5,shrinkage=0.1,loading-lags=6)",
                "plus;1;spectral-plus(window=52,lags=13,factors=5,own-lags=4,short-half-life=5,long-half-life=50)"
            })
    void forecastsAndCovariancesMatch(String name, int step, String spec) {
        var model = (CovarianceForecaster) Estimators.installed().create(spec).fit(Etfs.panel());
        String stem = "reference/spectral/" + name;
        assertClose(Close.rows(model.forecast(6).mean()), SharedData.numbers(stem + "-forecast.csv", 1), 1e-6);
        assertClose(
                model.covariance(step).toMatrix().toArray(),
                SharedData.numbers(stem + "-covariance-step-" + step + ".csv", 1),
                1e-6);
    }
}
