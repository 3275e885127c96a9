package dfm.eval.structural;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.core.model.OwnAutoregression;
import dfm.core.model.OwnLagRegression;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The residual bootstrap of a factor model (Stock and Watson, 2016; Yamamoto, 2019). A draw runs the factors' VAR on
 * resampled innovations, adds each series' noise from its autoregression, and estimates the whole model anew.
 */
public final class FactorBootstrap {
    /** The order of the noise's autoregression, as in Stock and Watson. */
    private static final int NOISE_LAGS = 4;

    /** Bands are not given if more than this share of the draws cannot be estimated. */
    private static final double MOST_FAILED = 0.1;

    /**
     * A model of one resampled panel.
     *
     * @param sources for each row, the row of the sample whose innovation it took
     */
    public record Draw(FactorSystemView system, int[] sources) {}

    private final FactorSystemView system;
    private final Panel data;
    private final Dense innovations;
    private final double[] means;
    private final List<OwnAutoregression> own = new ArrayList<>();
    private final List<double[]> ownShocks = new ArrayList<>();

    /** Smoothed factors vary less than the true ones, so residuals are scaled to the model's own covariances. */
    public FactorBootstrap(FactorSystemView system) {
        this.system = system;
        this.data = system.model().data();
        Dense residuals = system.process().residuals(system.factors());
        double[] intercept = residuals.columnMeans();
        Dense centred = residuals.centred();
        Dense rescaled = centred.times(
                        Eigen.of(centred.gram().scaled(1.0 / centred.rows())).power(-0.5))
                .times(Eigen.of(system.process().innovations()).power(0.5));
        this.innovations = Dense.of(rescaled.rows(), rescaled.columns(), (t, k) -> intercept[k] + rescaled.get(t, k));
        Dense common = system.measure(system.factors());
        this.means = new double[data.seriesCount()];
        for (int i = 0; i < means.length; i++) {
            double[] rest = data.column(i);
            Vectors.addScaled(rest, -1, common.column(i));
            double[] seen = Vectors.observed(rest);
            double mean = Vectors.mean(seen);
            double scale = Vectors.variance(seen) > 0 ? Math.sqrt(system.noise()[i] / Vectors.variance(seen)) : 0;
            double[] noise = Vectors.of(seen.length, t -> scale * (seen[t] - mean));
            OwnAutoregression process = OwnLagRegression.closingGaps(noise, 1, NOISE_LAGS, 0);
            int lags = process.slopes().length;
            means[i] = mean;
            own.add(process);
            ownShocks.add(Vectors.of(noise.length - lags, t -> noise[lags + t] - process.lagged(noise, lags + t, 0)));
        }
    }

    /** Each series' noise is resampled by itself, since estimated noise is orthogonal to the loadings in every period. */
    private Draw draw(long seed) {
        Random random = new Random(seed);
        int lags = system.process().lags();
        int[] sources = IntStream.range(0, data.periods())
                .map(t -> t < lags ? t : lags + random.nextInt(innovations.rows()))
                .toArray();
        Dense start = system.factors().rowRange(0, lags);
        Dense shocks = Dense.of(
                innovations.rows(), innovations.columns(), (t, k) -> innovations.get(sources[lags + t] - lags, k));
        Dense common = system.measure(Dense.stacked(
                List.of(start, system.process().driven(system.process().state(start), shocks))));
        double[][] columns = new double[means.length][];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = data.column(i);
            double[] noise = new double[columns[i].length];
            for (int t = 0, k = 0; t < noise.length; t++) {
                if (!Double.isNaN(columns[i][t])) {
                    noise[k] =
                            own.get(i).lagged(noise, k, 0) + ownShocks.get(i)[random.nextInt(ownShocks.get(i).length)];
                    columns[i][t] = means[i] + common.get(t, i) + noise[k++];
                }
            }
        }
        return new Draw(
                FactorSystemView.of(system.model().refit(Panel.ofColumns(data.timeline(), data.series(), columns))),
                sources);
    }

    /** Returns a statistic of each draw that can be estimated, in the order of the draws, whatever the threads. */
    public <T> List<T> run(int draws, long seed, int threads, IntConsumer finished, Function<Draw, T> statistic) {
        long[] seeds = new SplittableRandom(seed).longs(draws).toArray();
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<Future<T>> futures = Arrays.stream(seeds)
                    .mapToObj(own -> pool.submit(() -> statistic.apply(draw(own))))
                    .toList();
            List<T> results = new ArrayList<>();
            for (int k = 0; k < draws; k++) {
                try {
                    results.add(futures.get(k).get());
                } catch (ExecutionException e) {
                    if (!(e.getCause() instanceof InputException refusal)) {
                        throw new IllegalStateException(e.getCause());
                    } else if (k + 1 - results.size() > MOST_FAILED * draws) {
                        throw refusal.at("Over a tenth of the bootstrap's draws fail");
                    }
                }
                finished.accept(k + 1);
            }
            return results;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The bootstrap was interrupted.", e);
        } finally {
            pool.shutdownNow();
        }
    }
}
