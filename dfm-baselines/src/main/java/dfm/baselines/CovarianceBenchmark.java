package dfm.baselines;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.Backfill;
import dfm.core.data.FactorSettings;
import dfm.core.data.GapFiller;
import dfm.core.data.OwnPeriods;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.core.forecast.HistoryOutline;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.MovingVariance;
import dfm.core.store.IfAbsent;
import dfm.core.store.StateCodec;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;

/** The benchmarks that take a covariance of the window for every step. Their point forecast is the window's mean. */
public abstract class CovarianceBenchmark extends EstimatorProvider.Declared {
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    private static final Parameter<Double> DECAY =
            Parameter.number("decay", 0.94, 0.01, 1, "The weight of a period relative to the next.");

    private CovarianceBenchmark(String name, String summary, Parameter<?>... parameters) {
        super(name, summary, Model.class, parameters);
    }

    /** The standardized covariance, the sum of w_t z_t z_t' plus {@code ridge} times the identity. */
    record Weighting(double[] weights, double ridge) {}

    abstract Weighting weigh(Dense z, Parameters settings);

    /** Returns the standardized rows that are weighed. A gap counts as the mean, and each series keeps its variance. */
    Dense rows(Dense observed, Parameters settings) {
        return GapFiller.withZeros(observed).unitColumns().scaled(Math.sqrt(observed.rows() - 1.0));
    }

    /** Returns what a user should know of the covariances of a window. */
    List<Warning> caveats(Panel window) {
        return Backfill.dilution(window);
    }

    /** What is stored: the covariance is {@code root} times its transpose, plus the ridge. */
    record Fit(
            Scaling scaling,
            Dense root,
            double ridge,
            Timeline span,
            @IfAbsent HistoryOutline outline,
            @IfAbsent List<Warning> caveats) {}

    @Override
    public final Estimator create(Parameters settings) {
        Spec spec = settings.toSpec(this);
        return new Storable.Restorer() {
            @Override
            public Forecaster fit(Panel history) {
                Panel window = Windows.window(history, settings, 2);
                Scaling scaling = Scaling.of(window);
                Dense z = rows(scaling.standardize(window), settings);
                Weighting weighting = weigh(z, settings);
                Dense root = z.scaledRows(
                        Arrays.stream(weighting.weights()).map(Math::sqrt).toArray());
                return new Model(
                        spec,
                        new Fit(
                                scaling,
                                root.rows() > root.columns()
                                        ? Eigen.of(root.gram()).root()
                                        : root.transpose(),
                                weighting.ridge(),
                                window.timeline(),
                                HistoryOutline.of(window),
                                caveats(window)));
            }

            @Override
            public Storable restore(ModelState state) {
                return new Model(spec, CODEC.read(state, Fit.class));
            }
        };
    }

    private record Model(Spec spec, Fit fit) implements CovarianceForecaster, Storable {
        @Override
        public Forecast forecast(int horizon) {
            Forecast forecast = JointForecast.standardized(
                    fit.scaling(),
                    span(),
                    horizon,
                    i -> SeriesForecast.unpredictable(horizon, fit.root().row(i), fit.ridge()));
            return fit.outline().check(forecast.withoutStepCovariance().withWarnings(warnings()));
        }

        @Override
        public Covariance covariance(int step) {
            Forecast.requireHorizon(step);
            Scaling scaling = fit.scaling();
            return LowRankCovariance.ofRoot(
                            scaling.series(),
                            scaling.rowsToUnits(fit.root()),
                            scaling.variancesToUnits(Vectors.of(fit.root().rows(), i -> fit.ridge())))
                    .withWarnings(fit.caveats());
        }

        @Override
        public List<Warning> warnings() {
            return fit.scaling().warnings();
        }

        @Override
        public Timeline span() {
            return fit.span();
        }

        @Override
        public ModelState state() {
            return CODEC.write(fit);
        }

        @Override
        public Storable applyTo(Panel history) {
            Panel rows = history.select(fit.scaling().series());
            return new Model(
                    spec,
                    new Fit(
                            fit.scaling(),
                            fit.root(),
                            fit.ridge(),
                            rows.timeline(),
                            HistoryOutline.of(rows),
                            fit.caveats()));
        }
    }

    /** Offers {@code sample-covariance} (i4cast 2025, Eq. 7.11). */
    public static final class Sample extends CovarianceBenchmark {
        public Sample() {
            super("sample-covariance", "The window's sample covariance.", FactorSettings.WINDOW);
        }

        @Override
        Weighting weigh(Dense z, Parameters settings) {
            return new Weighting(Vectors.of(z.rows(), t -> 1.0 / (z.rows() - 1)), 0);
        }
    }

    /** Offers {@code ewma}. */
    public static final class Ewma extends CovarianceBenchmark {
        public Ewma() {
            super(
                    "ewma",
                    "An exponentially weighted covariance about the window's mean.",
                    DECAY,
                    FactorSettings.WINDOW);
        }

        @Override
        Weighting weigh(Dense z, Parameters settings) {
            return new Weighting(weights(z.rows(), settings), 0);
        }

        private static double[] weights(int periods, Parameters settings) {
            return MovingVariance.weights(periods, Math.log(2) / Math.log(1 / settings.get(DECAY)));
        }

        /** Correlations come from the backfilled rows, and each variance from the days that its series has. */
        @Override
        Dense rows(Dense observed, Parameters settings) {
            if (!GapFiller.hasGaps(observed)) {
                return observed;
            }
            Dense z = Backfill.complete(observed);
            double[] backfilled = z.scaledRows(Arrays.stream(weights(z.rows(), settings))
                            .map(Math::sqrt)
                            .toArray())
                    .columnSquares();
            return z.scaledColumns(Vectors.of(
                    z.columns(),
                    i -> backfilled[i] > 0 ? Math.sqrt(ownVariance(observed.column(i), settings) / backfilled[i]) : 0));
        }

        private static double ownVariance(double[] column, Parameters settings) {
            double[] weights = weights(OwnPeriods.lastObserved(column) + 1, settings);
            double[] squares = Vectors.of(weights.length, t -> weights[t] * column[t] * column[t]);
            double[] present = Vectors.of(weights.length, t -> Double.isNaN(column[t]) ? 0 : weights[t]);
            return Vectors.sum(Vectors.observed(squares)) / Vectors.sum(present);
        }

        @Override
        List<Warning> caveats(Panel window) {
            return List.of();
        }
    }

    /** Offers {@code ledoit-wolf}: the shrinkage of Ledoit and Wolf (2004) toward the identity, on standardized series. */
    public static final class LedoitWolf extends CovarianceBenchmark {
        public LedoitWolf() {
            super(
                    "ledoit-wolf",
                    "The sample covariance, shrunk toward its diagonal (Ledoit and Wolf 2004).",
                    FactorSettings.WINDOW);
        }

        /** The intensity is the sampling variance of S over its squared distance from the target. */
        @Override
        Weighting weigh(Dense z, Parameters settings) {
            double periods = z.rows();
            Dense gram = (z.rows() < z.columns() ? z.rowGram() : z.gram()).scaled(1 / periods);
            double squares = gram.norm() * gram.norm();
            double[] lengths = z.transpose().columnSquares();
            double distance = squares - gram.trace() * gram.trace() / z.columns();
            double sampling = (Vectors.dot(lengths, lengths) / periods - squares) / periods;
            double intensity = distance > 0 ? Math.max(0, Math.min(1, sampling / distance)) : 1;
            return new Weighting(Vectors.of(z.rows(), t -> (1 - intensity) / (periods - 1)), intensity);
        }
    }
}
