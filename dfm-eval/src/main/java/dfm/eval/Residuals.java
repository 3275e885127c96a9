package dfm.eval;

import dfm.api.FactorModel;
import dfm.api.Panel;
import dfm.core.data.Windows;
import dfm.core.forecast.Lazy;
import dfm.eval.structural.NoiseTests;
import dfm.kalman.KalmanModel;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a factor model leaves of its data, with tests of each series' residuals and loadings. Immutable. */
public final class Residuals {
    private static final int WORST = 3;
    private static final double LEVEL = 0.05;

    /** The hypotheses that are tested. */
    public enum Hypothesis {
        /** No serial correlation beyond the model's own, by Ljung and Box's test at up to 12 lags. */
        UNCORRELATED("serial correlation (Ljung-Box)", NoiseTests::serialCorrelation),
        /** Normality, by Jarque and Bera's test. */
        NORMAL("normality (Jarque-Bera)", NoiseTests::normality),
        /** Constant loadings, against a break at an unknown date, by Nyblom's test on whitened residuals. */
        STABLE("a break in the loadings (Nyblom)", NoiseTests::stability);

        private final String label;

        @SuppressWarnings("ImmutableEnumChecker") // It reads a component of a record.
        private final ToDoubleFunction<NoiseTests> pValue;

        Hypothesis(String label, ToDoubleFunction<NoiseTests> pValue) {
            this.label = label;
            this.pValue = pValue;
        }
    }

    private final Panel values;
    private final Supplier<List<NoiseTests>> tests;

    private Residuals(FactorModel model, Panel data) {
        Panel common = model.commonComponents();
        Panel window = data.select(common.series()).last(common.periods());
        values = window.withValues((t, i) -> window.get(t, i) - common.get(t, i));
        tests = Lazy.of(() -> {
            Dense factors = Windows.values(model.factors().last(values.periods()));
            IntToDoubleFunction persistence = i -> model instanceof KalmanModel kalman && window.stride(i) == 1
                    ? kalman.noisePersistence(window.series().get(i))
                    : 0;
            return IntStream.range(0, values.seriesCount())
                    .mapToObj(i ->
                            NoiseTests.of(window.column(i), values.column(i), factors, persistence.applyAsDouble(i)))
                    .toList();
        });
    }

    /** Takes a model and the data that it was fitted to. */
    public static Residuals of(FactorModel model, Panel data) {
        return new Residuals(model, data);
    }

    /** Returns the data less the common components. */
    public Panel values() {
        return values;
    }

    /** Returns a test's p-value for one series; NaN if that is too short or fits exactly. */
    public double pValue(Hypothesis hypothesis, String series) {
        return hypothesis.pValue.applyAsDouble(tests.get().get(values.indexOf(series)));
    }

    /** Returns, for each test, how many series fail it and which fail worst. */
    public Table table() {
        return new Table(
                "Tests of the residuals",
                List.of("test", "series", "fail at 5%", "worst (p-value)"),
                Arrays.stream(Hypothesis.values()).map(this::row).toList(),
                List.of("By chance one series in twenty fails. A break's date is the last period before it."));
    }

    private List<Table.Cell> row(Hypothesis hypothesis) {
        List<NoiseTests> all = tests.get();
        double[] p = all.stream().mapToDouble(hypothesis.pValue).toArray();
        List<Integer> failed = IntStream.range(0, p.length)
                .filter(i -> p[i] < LEVEL)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> p[i]))
                .toList();
        String worst = failed.stream()
                .limit(WORST)
                .map(i -> values.series().get(i) + " ("
                        + (p[i] < 0.001 ? "< 0.001" : Table.Cell.of(p[i], 3).text())
                        + (hypothesis == Hypothesis.STABLE
                                ? ", " + values.timeline().label(all.get(i).breakRow())
                                : "") + ")")
                .collect(Collectors.joining(", "));
        return List.of(
                Table.Cell.of(hypothesis.label),
                Table.Cell.of(Vectors.observed(p).length, 0),
                Table.Cell.of(failed.size(), 0),
                Table.Cell.of(worst));
    }
}
