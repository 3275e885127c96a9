package dfm.pca;

import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.api.Warning;
import dfm.core.data.Components;
import dfm.core.data.Extraction;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.Scaling;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The factor-augmented VAR of Bernanke, Boivin and Eliasz (2005), by their two steps. Immutable.
 *
 * <p>Some series, such as a policy rate, are factors themselves. The principal components are rid of them with the help of
 * the slow series, which do not respond to them within the period. The VAR orders them last.
 */
public final class FavarEstimator implements Storable.Restorer {
    static final Parameter<String> OBSERVED = Parameter.text(
            "observed", "", "The series that are factors too, joined by semicolons, in their causal order.");
    static final Parameter<String> SLOW = Parameter.text(
            "slow",
            "",
            "The series that do not respond to those within the period. Without it, all but the fast ones.");
    static final Parameter<String> FAST =
            Parameter.text("fast", "", "The series that may respond at once, such as asset prices.");
    static final Parameter<Integer> LAGS = Parameter.integer("lags", 2, 1, 100, "The order of the VAR.");
    static final Parameter<Integer> OWN_LAGS = Parameter.integer(
            "own-lags",
            2,
            0,
            100,
            "The order of the autoregression that forecasts what the factors leave of a series.");

    private final Parameters settings;

    FavarEstimator(Parameters settings) {
        if (!names(settings, SLOW).isEmpty() && !names(settings, FAST).isEmpty()) {
            throw new InputException("Give either slow or fast. The other series are then of the other kind.");
        }
        this.settings = settings;
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    static List<String> names(Parameters settings, Parameter<String> list) {
        return Arrays.stream(settings.get(list).split(";", -1))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }

    @Override
    public FavarModel fit(Panel history) {
        int lags = settings.get(LAGS);
        FactorWindow window = FactorWindow.prepare(history, FactorSettings.of(settings), 0, lags + 4);
        Dense z = window.values();
        Components components = window.components();
        Dense picks = picks(window.scaling(), names(settings, OBSERVED));
        Dense weights = Dense.beside(List.of(withoutObserved(window, components, picks), picks));
        Dense factors = z.times(weights);
        if (Cholesky.of(factors.gram()).isEmpty() && picks.columns() > 0) {
            throw new InputException("The factors and the observed series are collinear. Take fewer of either.");
        }
        List<Warning> warnings = new ArrayList<>(window.warnings());
        VectorAutoregression process = autoregression(factors, lags, warnings);
        return new FavarModel(
                settings,
                new FavarModel.Fit(
                                window.preparation(components.directions()),
                                weights,
                                Regression.leastSquares(factors, z).transpose(),
                                process,
                                process.residuals(factors).columnMeans(),
                                List.of(),
                                window.data(),
                                warnings)
                        .withOwnParts(settings.get(OWN_LAGS)));
    }

    /** Returns series by observed factors, with a 1 where they are the same. */
    private static Dense picks(Scaling scaling, List<String> observed) {
        Dense picks = new Dense(scaling.kept().length, observed.size());
        for (int k = 0; k < observed.size(); k++) {
            if (scaling.positionOf(observed.get(k)) < 0) {
                throw new InputException(
                        "observed: series \"" + observed.get(k) + "\" is constant or empty, so it cannot be a factor.");
            }
            picks.set(scaling.positionOf(observed.get(k)), k, 1);
        }
        return picks;
    }

    /** Regresses the components on those of the slow series and on the observed factors, and takes off the latter's part. */
    private Dense withoutObserved(FactorWindow window, Components components, Dense picks) {
        int count = window.factors();
        Dense weights = Extraction.ordinary(window.values(), components).weights();
        if (picks.columns() == 0) {
            return weights;
        }
        int[] slow = slow(window.scaling());
        if (slow.length < count) {
            throw new InputException(slow.length + " slow series are too few for " + count
                    + " factors. Name more as slow, or lower factors.");
        }
        Dense z = window.values();
        Dense slowScores = Components.of(Dense.of(z.rows(), slow.length, (t, k) -> z.get(t, slow[k])), count)
                .scores();
        Dense slopes = Regression.leastSquares(Dense.beside(List.of(slowScores, z.times(picks))), z.times(weights));
        return weights.minus(picks.times(slopes.rowRange(count, slopes.rows())));
    }

    private int[] slow(Scaling scaling) {
        List<String> named = names(settings, SLOW);
        Set<Integer> excluded = Stream.concat(names(settings, FAST).stream(), names(settings, OBSERVED).stream())
                .map(scaling::positionOf)
                .collect(Collectors.toSet());
        return (named.isEmpty()
                        ? IntStream.range(0, scaling.kept().length)
                        : named.stream().mapToInt(scaling::positionOf))
                .filter(i -> i >= 0 && !excluded.contains(i))
                .toArray();
    }

    /** Least squares with an intercept. The innovations' products are divided by the degrees of freedom. */
    private static VectorAutoregression autoregression(Dense factors, int lags, List<Warning> warnings) {
        int width = factors.columns();
        Dense rows = factors.lagged(lags + 1).centred();
        int degrees = rows.rows() - width * lags - 1;
        if (degrees < width) {
            throw new InputException("Too few rows: a VAR of " + width + " factors and " + lags + " lags needs "
                    + (factors.rows() + width - degrees) + ", and has " + factors.rows()
                    + ". Give more data, or lower factors or lags.");
        }
        Dense past = rows.columnRange(width, rows.columns());
        Dense slopes = Regression.leastSquares(past, rows.columnRange(0, width));
        VectorAutoregression fitted = new VectorAutoregression(
                slopes.transpose(),
                rows.columnRange(0, width).minus(past.times(slopes)).gram().scaled(1.0 / degrees));
        if (fitted.hasRootAbove(1)) {
            warnings.add(new Warning(
                    "explosive",
                    "The VAR is explosive, and is shrunk to a unit root. Check that the series are stationary."));
        }
        return fitted.withRootsAtMost(1);
    }

    @Override
    public FavarModel restore(ModelState state) {
        return new FavarModel(settings, PcaSettings.CODEC.read(state, FavarModel.Fit.class));
    }

    /** The settings of a {@link FavarEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the series that are factors too, in their causal order. */
        public Builder observed(String... series) {
            return new Builder(values.with(OBSERVED, String.join(";", series)));
        }

        /** Sets the series that do not respond to those within the period. */
        public Builder slow(String... series) {
            return new Builder(values.with(SLOW, String.join(";", series)));
        }

        /** Sets the series that may respond at once, in place of the slow ones. */
        public Builder fast(String... series) {
            return new Builder(values.with(FAST, String.join(";", series)));
        }

        /** Sets the number of principal components. By default it is chosen from the data. */
        public Builder factors(int count) {
            return new Builder(values.with(FactorSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the order of the VAR. */
        public Builder lags(int order) {
            return new Builder(values.with(LAGS, order));
        }

        /** Sets the order of each series' own autoregression. */
        public Builder ownLags(int order) {
            return new Builder(values.with(OWN_LAGS, order));
        }

        /** Sets the number of latest periods to fit to. By default it is all. */
        public Builder window(int periods) {
            return new Builder(values.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Sets the distance from the median, in interquartile ranges, at which values are clipped. */
        public Builder outliers(double ranges) {
            return new Builder(values.with(FactorSettings.OUTLIERS, Optional.of(ranges)));
        }

        /** Sets the series that load positively on factor 1, 2 and so on. */
        public Builder anchor(String... series) {
            return new Builder(values.with(FactorSettings.ANCHOR, String.join(";", series)));
        }

        /** Returns the estimator. */
        public FavarEstimator build() {
            return new FavarEstimator(values);
        }
    }
}
