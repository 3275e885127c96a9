package dfm.eval.simulation;

import dfm.api.Design;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** A small economy to try the commands on: named monthly growth rates, quarterly GDP last, and a ragged edge. */
public final class EconomyDesign implements Design {
    /** A series in percent a month, with loadings on activity and on prices whose squares sum to its R^2. */
    private record Indicator(String name, double mean, double deviation, double activity, double prices) {}

    /** Of about the size of their namesakes in rich countries. Further series have random loadings. */
    private static final List<Indicator> NAMED = List.of(
            new Indicator("production", 0.15, 0.7, 0.8, 0),
            new Indicator("employment", 0.1, 0.15, 0.85, 0.1),
            new Indicator("hours", 0.05, 0.3, 0.7, 0),
            new Indicator("sales", 0.3, 0.8, 0.6, 0.3),
            new Indicator("prices", 0.2, 0.2, 0.2, 0.8),
            new Indicator("oil", 0.3, 6, 0.2, 0.6),
            new Indicator("housing", 0.1, 5, 0.45, -0.2),
            new Indicator("orders", 0.25, 2, 0.65, 0.1),
            new Indicator("exports", 0.3, 1.8, 0.55, 0.2));

    private static final double ACTIVITY_ROOT = 0.85;
    private static final double PRICE_ROOT = 0.6;

    /** Monthly GDP, in percent at an annual rate. */
    private static final Indicator GDP = new Indicator("gdp", 2, 3, 0.8, -0.1);

    /** A quarter's growth from that of its months, both at annual rates (Mariano and Murasawa, 2003). */
    private static final double[] QUARTER = {1 / 9.0, 2 / 9.0, 3 / 9.0, 2 / 9.0, 1 / 9.0};

    @Override
    public String name() {
        return "economy";
    }

    @Override
    public String summary() {
        return "Monthly growth rates and quarterly gdp, with a ragged edge.";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of();
    }

    @Override
    public Draw draw(Parameters values, int series, int periods, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        double[][] factors = {
            FactorDesign.autoregression(random, periods, ACTIVITY_ROOT),
            FactorDesign.autoregression(random, periods, PRICE_ROOT)
        };
        List<String> names = new ArrayList<>();
        double[][] columns = new double[series][];
        for (int i = 0; i < series; i++) {
            Indicator indicator = i == series - 1
                    ? GDP
                    : i < NAMED.size()
                            ? NAMED.get(i)
                            : new Indicator(
                                    "indicator" + (i + 1),
                                    0.1,
                                    1,
                                    0.8 * random.nextDouble(),
                                    random.nextDouble() - 0.5);
            names.add(indicator.name);
            columns[i] = path(indicator, factors, random);
        }
        columns[series - 1] = quarterly(columns[series - 1]);
        Timeline timeline = Timeline.starting(Frequency.MONTHLY, "2000-01", periods);
        return new Draw(
                ReleaseCalendar.latest(Panel.ofColumns(timeline, names, columns)),
                Panel.ofColumns(timeline, List.of("activity", "inflation"), factors));
    }

    private static double[] path(Indicator of, double[][] factors, Random random) {
        double noise = Math.sqrt(1 - of.activity * of.activity - of.prices * of.prices);
        return Vectors.of(
                factors[0].length,
                t -> of.mean
                        + of.deviation
                                * (of.activity * factors[0][t]
                                        + of.prices * factors[1][t]
                                        + noise * random.nextGaussian()));
    }

    private static double[] quarterly(double[] months) {
        return Vectors.of(
                months.length,
                t -> t % 3 != 2 || t < QUARTER.length - 1
                        ? Double.NaN
                        : Vectors.dot(QUARTER, Vectors.of(QUARTER.length, lag -> months[t - lag])));
    }
}
