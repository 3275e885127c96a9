package dfm.baselines;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Forecaster;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.FactorSettings;
import dfm.core.data.OwnPeriods;
import dfm.core.data.Scaling;
import dfm.core.data.SeasonGrid;
import dfm.core.data.Windows;
import dfm.core.known.KnownDesign;
import dfm.core.known.KnownRegression;
import dfm.core.known.KnownSeries;
import dfm.core.model.OwnAutoregression;
import dfm.core.model.OwnLagRegression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The benchmarks that take one series at a time. */
public abstract class Univariate extends EstimatorProvider.Declared {
    private static final Parameter<Optional<Integer>> PERIOD = Parameter.integer(
                    "period", 1, 1, 100_000, "The number of seasons. auto takes it from the calendar.")
            .or("auto");
    private static final Parameter<Integer> LAGS =
            Parameter.integer("lags", 4, 0, 1000, "The order of the autoregression.");

    private Univariate(String name, String summary, Parameter<?>... parameters) {
        super(name, summary, UnivariateModel.class, parameters);
    }

    abstract OwnAutoregression fit(OwnPeriods series, int period, Parameters settings, Runnable onExplosive);

    private static int period(Timeline timeline, Parameters settings) {
        return settings.get(PERIOD).orElse(timeline.period());
    }

    @Override
    public final Estimator create(Parameters settings) {
        Spec spec = settings.toSpec(this);
        return new Storable.Restorer() {
            @Override
            public Forecaster fit(Panel history) {
                Panel window = Windows.window(history, settings, 2);
                return new UnivariateModel(
                        spec, fitAll(parameters().contains(PERIOD) ? window.withSeasonsAligned() : window, settings));
            }

            @Override
            public Storable restore(ModelState state) {
                return new UnivariateModel(spec, UnivariateModel.CODEC.read(state, UnivariateModel.Fit.class));
            }

            @Override
            public Optional<Estimator> withKnown(List<String> series) {
                return parameters().contains(KnownSeries.LAGS)
                        ? Optional.of(KnownRegression.of(this, series, calendar -> KnownDesign.of(settings, 1)
                                .withErrorLags(settings.get(LAGS))))
                        : Optional.empty();
            }
        };
    }

    private UnivariateModel.Fit fitAll(Panel window, Parameters settings) {
        List<OwnAutoregression> recursions = new ArrayList<>();
        List<String> explosive = new ArrayList<>();
        int period = parameters().contains(PERIOD) ? period(window.timeline(), settings) : 1;
        Optional<SeasonGrid> grid = UnivariateModel.grid(name(), window.timeline(), period, 0);
        for (int i = 0; i < window.seriesCount(); i++) {
            String name = window.series().get(i);
            OwnPeriods series = grid.isPresent()
                    ? OwnPeriods.of(grid.get().spread(window.column(i)), 1)
                    : OwnPeriods.of(window, i, window.stride(i));
            recursions.add(fit(series, period, settings, () -> explosive.add(name)));
        }
        List<Warning> warnings = new ArrayList<>(Scaling.of(window).warnings());
        if (!explosive.isEmpty()) {
            warnings.add(Warning.about("explosive", "An explosive root was shrunk to 1 in", explosive));
        }
        if (parameters().contains(PERIOD) && period == 1 && !settings.isGiven(PERIOD)) {
            warnings.add(new Warning(
                    "period",
                    "The calendar (" + window.timeline().cadence() + ") has no seasons. Give period if the data has."));
        }
        return UnivariateModel.Fit.of(name(), recursions, window, warnings);
    }

    /** Repeats the value {@code lag} periods back, with or without the mean change from the first value to the last. */
    private static OwnAutoregression repeating(OwnPeriods series, int lag, boolean drifts) {
        double[] x = series.values();
        int last = OwnPeriods.lastObserved(x);
        double drift = drifts && last > 0 ? (x[last] - x[0]) / last : 0;
        double[] errors = Vectors.observed(Vectors.of(Math.max(0, x.length - lag), k -> x[k + lag] - x[k] - drift));
        OwnAutoregression flat = OwnLagRegression.seasonalMean(series, 1);
        double variance = errors.length > 0 ? Vectors.dot(errors, errors) / errors.length : flat.variances()[0];
        return new OwnAutoregression(
                new double[] {drift},
                Vectors.of(lag, k -> k == lag - 1 ? 1 : 0),
                new double[] {variance},
                flat.mean(),
                series.stride());
    }

    /** Offers {@code mean}. */
    public static final class Mean extends Univariate {
        public Mean() {
            super("mean", "Each series' mean over the window.", FactorSettings.WINDOW);
        }

        @Override
        OwnAutoregression fit(OwnPeriods series, int period, Parameters settings, Runnable onExplosive) {
            return OwnLagRegression.seasonalMean(series, 1);
        }
    }

    /** Offers {@code naive}. */
    public static final class Naive extends Univariate {
        public Naive() {
            super("naive", "Each series' last value.", FactorSettings.WINDOW);
        }

        @Override
        OwnAutoregression fit(OwnPeriods series, int period, Parameters settings, Runnable onExplosive) {
            return repeating(series, 1, false);
        }
    }

    /** Offers {@code drift}. */
    public static final class Drift extends Univariate {
        public Drift() {
            super("drift", "The last value, moved on by the window's mean change.", FactorSettings.WINDOW);
        }

        @Override
        OwnAutoregression fit(OwnPeriods series, int period, Parameters settings, Runnable onExplosive) {
            return repeating(series, 1, true);
        }
    }

    /** Offers {@code seasonal-naive}. */
    public static final class SeasonalNaive extends Univariate {
        public SeasonalNaive() {
            super(UnivariateModel.SEASONAL_NAIVE, "The last value of the same season.", PERIOD, FactorSettings.WINDOW);
        }

        @Override
        OwnAutoregression fit(OwnPeriods series, int period, Parameters settings, Runnable onExplosive) {
            return repeating(series, Math.max(1, period / series.stride()), false);
        }
    }

    /** Offers {@code seasonal-mean}. */
    public static final class SeasonalMean extends Univariate {
        public SeasonalMean() {
            super("seasonal-mean", "The mean of the same season over the window.", PERIOD, FactorSettings.WINDOW);
        }

        @Override
        OwnAutoregression fit(OwnPeriods series, int period, Parameters settings, Runnable onExplosive) {
            return OwnLagRegression.seasonalMean(series, period);
        }
    }

    /** Offers {@code ar}. */
    public static final class Ar extends Univariate {
        public Ar() {
            super(
                    "ar",
                    "Each series' own autoregression, by least squares and iterated.",
                    LAGS,
                    FactorSettings.WINDOW,
                    KnownSeries.LAGS);
        }

        @Override
        OwnAutoregression fit(OwnPeriods series, int period, Parameters settings, Runnable onExplosive) {
            return OwnLagRegression.skippingGaps(series, settings.get(LAGS), onExplosive);
        }
    }
}
