package dfm.kalman;

import dfm.api.Estimator;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.known.KnownDesign;
import dfm.core.known.KnownRegression;
import dfm.core.known.KnownSeries;
import dfm.core.statespace.Ascent;
import dfm.numerics.Dense;
import dfm.pca.Aggregation;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Quasi maximum likelihood by the EM algorithm, for any pattern of gaps, and for monthly with quarterly series.
 *
 * <p>The factors follow a vector autoregression, in independent blocks if wanted. Each series loads on current and lagged
 * factors, and has white or AR(1) noise. See Doz, Giannone and Reichlin (2012), "A quasi-maximum likelihood approach for
 * large, approximate dynamic factor models", and Banbura and Modugno (2014), "Maximum likelihood estimation of factor
 * models on datasets with arbitrary pattern of missing data".
 */
public final class EmEstimator implements Storable.Restorer {
    static final String NAME = "em";
    static final Parameter<String> BLOCKS = Parameter.text(
            "blocks",
            "",
            "Groups of series with factors of their own, such as all:*+real:A;B+prices*2:C;D;E. A block without a number has as many as factors says, or 1.");
    static final Parameter<Integer> LOADING_LAGS =
            Parameter.integer("loading-lags", 0, 0, 12, "The lags of the factors that each series also loads on.");
    static final Parameter<Noise> NOISE =
            Parameter.choice("noise", Noise.WHITE, "The process of each series' own part.");

    static final Parameter<Boolean> ACCELERATE = Parameter.flag(
            "accelerate",
            false,
            "Extrapolates every third step (SQUAREM), which reaches a given likelihood in fewer iterations.");

    /** With fat tails, the scaling and the start values come from values clipped at this many interquartile ranges. */
    private static final double START_RANGES = 4;

    /** The iterations in which the scales and means move with the parameters. They then stay, so that the likelihood rises. */
    private static final int ADAPTING = 12;

    private final Parameters settings;
    private final List<Block> blocks;

    EmEstimator(Parameters settings) {
        Aggregations.of(settings);
        this.settings = settings;
        this.blocks = Block.parse(settings.get(BLOCKS));
    }

    /** Regresses each series on the known ones, and takes this model for what they leave. */
    @Override
    public Optional<Estimator> withKnown(List<String> series) {
        return Optional.of(KnownRegression.of(this, series, calendar -> KnownDesign.of(settings, 1))
                .byMaximumLikelihood(settings.get(NOISE) == Noise.AR1 ? 1 : 0));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    @Override
    public KalmanModel fit(Panel history) {
        Adaptation adaptation = Adaptation.of(settings);
        boolean startClipped = adaptation.degrees() > 0
                && settings.get(FactorSettings.OUTLIERS).isEmpty();
        EstimationSample sample = EstimationSample.of(
                history,
                startClipped ? settings.with(FactorSettings.OUTLIERS, Optional.of(START_RANGES)) : settings,
                blocks,
                settings.get(LOADING_LAGS),
                settings.get(NOISE));
        FactorWindow window = sample.window();
        StateLayout layout = sample.layout(settings.get(NOISE));
        // The likelihood has several maxima, and the better start tends to lead to the higher one.
        Smoothing likelier = Stream.of(StartValues.plain(sample), StartValues.reweighted(sample))
                .map(values -> Smoothing.of(values, layout, LocalMoments.CONSTANT))
                .max(Comparator.comparingDouble(Smoothing::logLikelihood))
                .orElseThrow();
        Ascent<Smoothing> em = climb(likelier, window);
        if (adaptation.isOn()) {
            // From the start values, the scales would take a poor fit for outliers, and keep it.
            Dense rows = startClipped ? window.scaling().standardize(window.data()) : window.observed();
            em = climb(adapted(em.best().estimates(), adaptation, rows.toArray()), window);
        }
        KalmanFit fit = KalmanFit.of(
                        sample,
                        em.best().estimates(),
                        em.path(),
                        StopReason.valueOf(em.stop().name()),
                        em.warnings())
                .with(adaptation);
        return new KalmanModel(spec(), startClipped ? fit.unclipped() : fit, window.data());
    }

    /** Iterates with the scales and means of the start. */
    private Ascent<Smoothing> climb(Smoothing start, FactorWindow window) {
        StateLayout layout = start.system().layout();
        LocalMoments moments = start.system().moments();
        EquationStep equations = new EquationStep(layout, moments);
        Function<Smoothing, Estimates> maximization = expected -> maximize(expected, equations, moments);
        Function<Estimates, Smoothing> expectation = estimates -> Smoothing.of(estimates, layout, moments);
        return Ascent.run(
                start,
                settings.get(ACCELERATE)
                        ? new Squarem(expectation, maximization)
                        : expected -> expectation.apply(maximization.apply(expected)),
                Smoothing::logLikelihood,
                window.observed().data().length,
                settings);
    }

    /** The M-step. */
    private static Estimates maximize(Smoothing expected, EquationStep equations, LocalMoments moments) {
        return new Estimates(
                expected.estimates().structure(),
                DynamicsStep.improve(expected.estimates(), expected.states(), moments),
                equations.improve(expected));
    }

    /** Runs the iterations whose E-step also renews the shocks' scales and the means. */
    private Smoothing adapted(Estimates start, Adaptation adaptation, double[][] rows) {
        Smoothing posterior =
                Smoothing.of(start, rows, adaptation.settle(start, rows), i -> StateLayout.Reach.OBSERVED);
        for (int k = 0; k < Math.min(ADAPTING, settings.get(Ascent.ITERATIONS)); k++) {
            LocalMoments moments = new Reweighting(adaptation, posterior).moments();
            Estimates next =
                    maximize(posterior, new EquationStep(posterior.system().layout(), moments), moments);
            posterior = Smoothing.of(next, rows, moments, i -> StateLayout.Reach.OBSERVED);
        }
        return posterior;
    }

    @Override
    public KalmanModel restore(ModelState state) {
        return KalmanModel.restore(spec(), state);
    }

    private Spec spec() {
        return settings.toSpec(new Providers.EmProvider());
    }

    /** The settings of an {@link EmEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters settings;

        private Builder(Parameters settings) {
            this.settings = settings;
        }

        /** Sets the number of factors. By default it is chosen from the data. */
        public Builder factors(int count) {
            return new Builder(settings.with(FactorSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the order of the factors' autoregression. */
        public Builder lags(int count) {
            return new Builder(settings.with(EstimationSample.LAGS, count));
        }

        /** Sets the number of lags of the factors that each series also loads on. */
        public Builder loadingLags(int count) {
            return new Builder(settings.with(LOADING_LAGS, count));
        }

        /** Sets the process of each series' own part. */
        public Builder noise(Noise noise) {
            return new Builder(settings.with(NOISE, noise));
        }

        /** Adds a block of factors on which only the named series load, or all series if the list is empty. */
        public Builder block(String name, int factors, List<String> series) {
            return new Builder(settings.with(
                    BLOCKS, new Block(name, Optional.of(factors), series).appendTo(settings.get(BLOCKS))));
        }

        /** Sets how the quarterly series arise from monthly values. */
        public Builder quarterly(Aggregation rule) {
            return new Builder(settings.with(Aggregations.QUARTERLY, AggregationRule.of(rule)));
        }

        /** Sets the aggregation of single series, in place of that of {@link #quarterly}. */
        public Builder aggregation(Map<String, Aggregation> bySeries) {
            return new Builder(settings.with(Aggregations.BY_SERIES, Aggregations.write(bySeries)));
        }

        /** Gives the shocks the fat tails of Student's t with some degrees of freedom, such as 5. */
        public Builder tails(double degrees) {
            return new Builder(settings.with(Adaptation.TAILS, Optional.of(degrees)));
        }

        /** Lets the shocks' variances move, with a half-life in rows. */
        public Builder movingVariance(double halfLife) {
            return new Builder(settings.with(Adaptation.MOVING_VARIANCE, Optional.of(halfLife)));
        }

        /** Lets each series' mean move slowly, with a half-life in rows. */
        public Builder movingMean(double halfLife) {
            return new Builder(settings.with(Adaptation.MOVING_MEAN, Optional.of(halfLife)));
        }

        /** Sets whether every third step is extrapolated, which takes another path to the maximum. By default it is not. */
        public Builder accelerate(boolean on) {
            return new Builder(settings.with(ACCELERATE, on));
        }

        /** Sets the most iterations. */
        public Builder iterations(int count) {
            return new Builder(settings.with(Ascent.ITERATIONS, count));
        }

        /** Sets the relative change of the log-likelihood at which to stop. 0 runs all the iterations. */
        public Builder tolerance(double change) {
            return new Builder(settings.with(Ascent.TOLERANCE, change));
        }

        /** Sets the number of latest periods to fit to. By default it is all. */
        public Builder window(int periods) {
            return new Builder(settings.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Sets the distance from the median, in interquartile ranges, at which values are clipped. */
        public Builder outliers(double ranges) {
            return new Builder(settings.with(FactorSettings.OUTLIERS, Optional.of(ranges)));
        }

        /** Sets the series that load positively on factor 1, 2 and so on. */
        public Builder anchor(String... series) {
            return new Builder(settings.with(FactorSettings.ANCHOR, String.join(";", series)));
        }

        /** Sets the lags of the series known in advance that are regressors too. */
        public Builder knownLags(int count) {
            return new Builder(settings.with(KnownSeries.LAGS, count));
        }

        /** Returns the estimator. */
        public EmEstimator build() {
            return new EmEstimator(settings);
        }
    }
}
