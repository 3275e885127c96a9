package dfm.papers;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.CovarianceForecaster;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.api.ShockResponder;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.io.Models;
import dfm.testing.Close;
import dfm.testing.RandomPanels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Holds every estimator to what release 1.0.0 gave on seeded panels. That release wrote the files, so they never change.
 * New fits of {@code auto} may improve, so it is held through the models that the release saved.
 */
class ReleasedResultsTest {
    private static final Path FOLDER = Path.of(System.getProperty("dfm.root"), "dfm-papers/src/test/results-1.0.0");
    private static final int PERIODS = 96;
    private static final int SERIES = 6;
    private static final int HORIZON = 4;

    enum Kind {
        STATIONARY,
        SEASONAL,
        LEVELS,
        GAPS,
        QUARTERLY;

        Panel panel() {
            Panel drawn = RandomPanels.panel(7, PERIODS, SERIES, 2);
            Panel holed = RandomPanels.withGaps(drawn, 0.05, 8);
            Panel shaped = drawn.withValues((t, i) -> switch (this) {
                case STATIONARY -> drawn.get(t, i);
                case SEASONAL -> drawn.get(t, i) + 3 * (1 + i) * StrictMath.sin(Math.PI * (t + i) / 6);
                case LEVELS -> 500 + Arrays.stream(drawn.column(i), 0, t + 1).sum();
                case GAPS -> t < 6 * i - 15 || t >= PERIODS - i % 3 ? Double.NaN : holed.get(t, i);
                case QUARTERLY -> i >= 4 && (t % 3 != 2 || t > 90 + i) ? Double.NaN : drawn.get(t, i);
            });
            return shaped.withValues((t, i) -> Math.rint(1000 * shaped.get(t, i)) / 1000);
        }

        Path file(String suffix) {
            return FOLDER.resolve(name().toLowerCase(Locale.ROOT) + suffix);
        }
    }

    private static double[] flat(double[][] rows) {
        return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    }

    private static Map<String, double[]> results(Forecaster model, Panel panel) {
        Forecast forecast = model.forecast(HORIZON);
        List<String> monthly = panel.series().subList(0, 4);
        Map<String, double[]> results = new LinkedHashMap<>();
        results.put("means", flat(Close.rows(forecast.mean())));
        results.put("variances", flat(Close.rows(forecast.variance().orElseThrow())));
        forecast.stepCovariance(0)
                .ifPresent(present -> results.put(
                        "step covariances",
                        IntStream.range(0, SERIES)
                                .mapToObj(i -> forecast.stepCovariance(i).orElseThrow())
                                .flatMapToDouble(errors -> Arrays.stream(errors.row(1)))
                                .toArray()));
        results.put(
                "variances of sums",
                forecast.cumulative().variance().orElseThrow().select(monthly).row(HORIZON - 1));
        Panel levels = panel.withValues((t, i) -> 100.0 + t);
        results.put(
                "bounds in levels",
                Transforms.all(Transform.DIFF2)
                        .invert(forecast, levels)
                        .upper(0.9)
                        .row(HORIZON - 1));
        if (model instanceof CovarianceForecaster risk) {
            results.put("covariances", flat(risk.covariance(2).toMatrix().toArray()));
        }
        if (model instanceof ShockResponder responder) {
            results.put("responses", flat(Close.rows(responder.response(Map.of("y2", 1.0), 1, 2))));
        }
        return results;
    }

    private static Forecaster model(String spec, Kind kind) {
        return spec.equals("auto")
                ? Models.load(kind.file("-auto.json"))
                : Estimators.installed().create(spec).fit(kind.panel());
    }

    @ParameterizedTest
    @EnumSource
    void everyEstimatorGivesWhatItGave(Kind kind) throws IOException {
        Map<String, List<String[]>> bySpec = Files.readAllLines(kind.file(".tsv")).stream()
                .map(line -> line.split("\t", -1))
                .collect(Collectors.groupingBy(cells -> cells[0]));
        assertThat(bySpec).hasSize(38);
        // With gaps, 1.0.0's ewma had wrong variances.
        bySpec.keySet().removeIf(spec -> spec.contains("ewma") && (kind == Kind.GAPS || kind == Kind.QUARTERLY));
        bySpec.forEach((spec, lines) -> {
            Map<String, double[]> results = results(model(spec, kind), kind.panel());
            assertThat(results.keySet())
                    .as(spec)
                    .containsAll(lines.stream().map(cells -> cells[1]).toList());
            for (String[] cells : lines) {
                double[] released = Arrays.stream(cells[2].split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray();
                try {
                    assertClose(results.get(cells[1]), released, 1e-9);
                } catch (AssertionError e) {
                    throw new AssertionError("The " + cells[1] + " of " + spec + " have changed.", e);
                }
            }
        });
    }
}
