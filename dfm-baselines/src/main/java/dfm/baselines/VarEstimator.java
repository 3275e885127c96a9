package dfm.baselines;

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
import dfm.core.data.FactorSettings;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.core.forecast.HistoryOutline;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.MovingAverage;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.VectorAutoregression;
import dfm.core.store.IfAbsent;
import dfm.core.store.StateCodec;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A vector autoregression of all series, shrunk by ridge so that it runs on a wide panel. A gap counts as the mean. */
public final class VarEstimator implements Storable.Restorer {
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    private static final Parameter<Integer> LAGS = Parameter.integer("lags", 2, 1, 1000, "The order of the VAR.");
    private static final Parameter<Optional<Double>> SHRINKAGE = Parameter.number(
                    "shrinkage",
                    0,
                    0,
                    Double.POSITIVE_INFINITY,
                    "A standardized series at lag k is penalized by this times k^2. auto is twice the series per period.")
            .or("auto");

    private final Parameters settings;

    private VarEstimator(Parameters settings) {
        this.settings = settings;
    }

    /**
     * What is stored.
     *
     * @param basis series by dimensions: with more series than periods, the VAR works in the span of the rows
     * @param state the last rows in that basis, newest first
     */
    record Fit(
            Scaling scaling,
            Dense basis,
            VectorAutoregression process,
            double[] intercept,
            double[] state,
            Timeline span,
            List<Warning> warnings,
            @IfAbsent HistoryOutline outline) {}

    @Override
    public Forecaster fit(Panel history) {
        int lags = settings.get(LAGS);
        Panel window = Windows.window(history, settings, lags + 3);
        Scaling scaling = Scaling.of(window);
        Dense z = Windows.standardize(scaling, window);
        Dense basis = z.columns() > z.rows() ? Eigen.ofGram(z, z.rows()).vectors() : Dense.identity(z.columns());
        int width = basis.columns();
        Dense rows = z.times(basis).lagged(lags + 1);
        Dense now = rows.columnRange(0, width);
        Dense past = rows.columnRange(width, rows.columns());

        double shrinkage = settings.get(SHRINKAGE).orElse(2.0 * z.columns() / z.rows());
        Dense gram = past.centred()
                .gram()
                .plus(Dense.diagonal(Regression.lagPenalties(width, lags, shrinkage * rows.rows())));
        Dense fitted =
                Regression.solve(gram, past.centred().transposeTimes(now)).transpose();
        Dense slopes = new VectorAutoregression(fitted, Dense.identity(width))
                .withRootsAtMost(1)
                .coefficients();
        Dense residuals = now.minus(past.timesTranspose(slopes));
        VectorAutoregression process =
                new VectorAutoregression(slopes, residuals.centred().gram().scaled(1.0 / (rows.rows() - 1)));

        List<Warning> warnings = new ArrayList<>(scaling.warnings());
        if (!Arrays.equals(slopes.data(), fitted.data())) {
            warnings.add(new Warning("explosive", "The VAR was explosive. Its largest root was shrunk to 1."));
        }
        double[] state = Arrays.copyOf(rows.row(rows.rows() - 1), width * lags);
        return new Model(
                settings,
                new Fit(
                        scaling,
                        basis,
                        process,
                        residuals.columnMeans(),
                        state,
                        window.timeline(),
                        warnings,
                        HistoryOutline.of(window)));
    }

    @Override
    public Storable restore(ModelState state) {
        return new Model(settings, CODEC.read(state, Fit.class));
    }

    private record Model(Parameters settings, Fit fit) implements Storable {
        @Override
        public Forecast forecast(int horizon) {
            VectorAutoregression process = fit.process();
            double[][] means = new double[Forecast.requireHorizon(horizon)][];
            double[] state = fit.state();
            for (int step = 0; step < horizon; step++) {
                state = process.advance(state);
                Vectors.addScaled(state, 1, Arrays.copyOf(fit.intercept(), state.length));
                means[step] = fit.basis().times(Arrays.copyOf(state, process.dimension()));
            }
            Dense path = Dense.ofRows(means);
            List<Dense> responses = process.shockResponses(horizon);
            Forecast forecast = JointForecast.standardized(
                    fit.scaling(),
                    span(),
                    horizon,
                    i -> SeriesForecast.movingAverage(
                            path.column(i),
                            MovingAverage.weights(responses, fit.basis().row(i))));
            return fit.outline().check(forecast.withWarnings(warnings()));
        }

        @Override
        public List<Warning> warnings() {
            return fit.warnings();
        }

        @Override
        public Spec spec() {
            return settings.toSpec(new Provider());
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
            int lags = settings.get(LAGS);
            Panel rows = Windows.window(history.last(lags), Parameters.defaults(), lags);
            double[] state = Windows.standardize(fit.scaling(), rows)
                    .times(fit.basis())
                    .lagged(lags)
                    .data();
            return new Model(
                    settings,
                    new Fit(
                            fit.scaling(),
                            fit.basis(),
                            fit.process(),
                            fit.intercept(),
                            state,
                            history.timeline(),
                            fit.warnings(),
                            HistoryOutline.of(history.select(fit.scaling().series()))));
        }
    }

    /** Offers {@code var}. */
    public static final class Provider extends EstimatorProvider.Declared {
        public Provider() {
            super(
                    "var",
                    "A vector autoregression of all series, shrunk by ridge.",
                    Model.class,
                    LAGS,
                    SHRINKAGE,
                    FactorSettings.WINDOW);
        }

        @Override
        public Estimator create(Parameters values) {
            return new VarEstimator(values);
        }
    }
}
