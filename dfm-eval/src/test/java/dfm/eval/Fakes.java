package dfm.eval;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecaster;
import dfm.api.Metric;
import dfm.api.Panel;
import dfm.api.Parameters;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Estimators that exist for a test. */
final class Fakes {
    private Fakes() {}

    static Catalog with(Map<String, Estimator> estimators, Metric... metrics) {
        List<EstimatorProvider> providers =
                new ArrayList<>(Estimators.installed().providers());
        estimators.forEach((name, estimator) ->
                providers.add(new EstimatorProvider.Declared(name, "A test's own.", Forecaster.class) {
                    @Override
                    public Estimator create(Parameters values) {
                        return estimator;
                    }
                }));
        return new Catalog(
                Estimators.of(providers), List.of(metrics), Catalog.installed().designs());
    }

    static Forecaster fit(String spec, Panel history) {
        return Estimators.installed().create(spec).fit(history);
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
