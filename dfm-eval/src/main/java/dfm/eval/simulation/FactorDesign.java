package dfm.eval.simulation;

import dfm.api.Design;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** An ordinary approximate factor model: autoregressive factors, normal loadings and autoregressive noise. Monthly. */
public final class FactorDesign implements Design {
    private static final Parameter<Integer> FACTORS = Parameter.integer("factors", 3, 0, 100, "The number of factors.");
    private static final Parameter<Double> PERSISTENCE =
            Parameter.number("persistence", 0.7, -0.999, 0.999, "Each factor's autocorrelation.");
    private static final Parameter<Double> NOISE =
            Parameter.number("noise", 1, 0, 1e6, "The noise's variance; that of the common part averages 1.");
    private static final Parameter<Double> NOISE_PERSISTENCE = Parameter.number(
            "noise-persistence",
            0.3,
            -0.999,
            0.999,
            "Each series' noise has an autocorrelation drawn between 0 and this.");
    private static final Parameter<Double> GAPS =
            Parameter.number("gaps", 0, 0, 0.9, "The share of cells that are missing at random.");

    @Override
    public String name() {
        return "factor";
    }

    @Override
    public String summary() {
        return "Autoregressive factors, normal loadings and autoregressive noise.";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(FACTORS, PERSISTENCE, NOISE, NOISE_PERSISTENCE, GAPS);
    }

    @Override
    public Draw draw(Parameters values, int series, int periods, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        int count = values.get(FACTORS);
        double[][] factors = new double[count][];
        Arrays.setAll(factors, k -> autoregression(random, periods, values.get(PERSISTENCE)));
        double gaps = values.get(GAPS);
        double[][] columns = new double[series][];
        for (int i = 0; i < series; i++) {
            double[] column = Vectors.scaled(
                    autoregression(random, periods, random.nextDouble() * values.get(NOISE_PERSISTENCE)),
                    Math.sqrt(values.get(NOISE)));
            for (double[] factor : factors) {
                Vectors.addScaled(column, random.nextGaussian() / Math.sqrt(count), factor);
            }
            columns[i] = Vectors.of(periods, t -> random.nextDouble() < gaps ? Double.NaN : column[t]);
        }
        Timeline timeline = Timeline.starting(Frequency.MONTHLY, "2000-01", periods);
        return new Draw(
                Panel.ofColumns(timeline, names("y", series), columns),
                Panel.ofColumns(timeline, names("f", count), factors));
    }

    /** Draws a stationary path of unit variance. */
    static double[] autoregression(Random random, int periods, double root) {
        double[] path = new double[periods];
        for (int t = 0; t < periods; t++) {
            path[t] = t == 0
                    ? random.nextGaussian()
                    : root * path[t - 1] + Math.sqrt(1 - root * root) * random.nextGaussian();
        }
        return path;
    }

    static List<String> names(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
    }
}
