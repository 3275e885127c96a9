package dfm.eval.simulation;

import dfm.api.Design;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Timeline;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * White shocks that reach each series after a delay, through loadings that drift: y_it = sum_k a_ikt u_k,t-d(i,k) + s e_it.
 * Each loading is an AR(1) of unit variance. Monthly.
 */
public final class MovingSpectraDesign implements Design {
    private static final Parameter<Integer> SHOCKS =
            Parameter.integer("shocks", 3, 0, 100, "The number of white shocks.");
    private static final Parameter<Integer> DELAYS = Parameter.integer(
            "delays", 4, 0, 100, "Each shock reaches each series after a delay drawn from 0 to this.");
    private static final Parameter<Double> DRIFT = Parameter.number(
            "drift", 0.06, 0, 1, "The standard deviation of a loading's innovations. 0 fixes the loadings.");
    private static final Parameter<Double> NOISE =
            Parameter.number("noise-sd", 1.2, 0, 1e3, "The noise's standard deviation.");
    private static final Parameter<Optional<Double>> BREAK = Parameter.number(
                    "break", 0.5, 0, 1, "The share of the periods after which all loadings are drawn anew.")
            .or("none");

    @Override
    public String name() {
        return "moving-spectra";
    }

    @Override
    public String summary() {
        return "White shocks that reach each series with a delay, through drifting loadings.";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(SHOCKS, DELAYS, DRIFT, NOISE, BREAK);
    }

    @Override
    public Draw draw(Parameters values, int series, int periods, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        int longest = values.get(DELAYS);
        double[][] shocks = new double[values.get(SHOCKS)][longest + periods];
        for (double[] shock : shocks) {
            for (int t = 0; t < shock.length; t++) {
                shock[t] = random.nextGaussian();
            }
        }
        double drift = values.get(DRIFT);
        double root = Math.sqrt(1 - drift * drift);
        double noise = values.get(NOISE);
        long breakRow =
                values.get(BREAK).map(share -> Math.round(share * periods)).orElse(0L);
        double[][] columns = new double[series][periods];
        for (double[] column : columns) {
            for (double[] shock : shocks) {
                int delay = random.nextInt(longest + 1);
                double loading = 0;
                for (int t = 0; t < periods; t++) {
                    double innovation = random.nextGaussian();
                    loading = t == 0 || t == breakRow ? innovation : root * loading + drift * innovation;
                    column[t] += loading * shock[longest + t - delay];
                }
            }
            for (int t = 0; t < periods; t++) {
                column[t] += noise * random.nextGaussian();
            }
        }
        Timeline timeline = Timeline.starting(Frequency.MONTHLY, "2000-01", periods);
        return new Draw(
                Panel.ofColumns(timeline, FactorDesign.names("y", series), columns),
                Panel.of(timeline, FactorDesign.names("f", shocks.length), (t, k) -> shocks[k][longest + t]));
    }
}
