package dfm.papers;

import dfm.api.Design;
import dfm.api.Frequency;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.core.data.FactorWindow;
import dfm.numerics.Dense;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.Random;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Our version of the design in Bauer (2023): 5 static factors, 3 states and 2 shocks, with autoregressive noise. Monthly. */
public final class CvaDesign implements Design {
    static final int FACTORS = 5;
    static final int SHOCKS = 2;

    private static final Parameter<Form> FORM = Parameter.choice(
            "form", Form.STATIONARY, "The series as they are, all differenced, or with integrated factors.");
    private static final Dense TRANSITION = Dense.diagonal(new double[] {0.8, -0.8, 0.4});
    private static final Dense INPUT = Dense.ofRows(new double[] {1, 0}, new double[] {0, 1}, new double[] {0.7, -0.7});
    private static final double NOISE_PERSISTENCE = 0.7;
    private static final double NOISE_SCALE = 0.5;
    private static final int BURN_IN = 100;

    /** The three versions of the data. */
    enum Form {
        STATIONARY,
        DIFFERENCED,
        INTEGRATED;

        /** Returns the true order. Either filter adds a state for each shock. */
        int order() {
            return TRANSITION.rows() + (this == STATIONARY ? 0 : SHOCKS);
        }

        /** Filters each column of a path that is zero before its first row. */
        Dense filter(Dense path) {
            Dense result = path.copy();
            for (int t = 1; t < path.rows() && this != STATIONARY; t++) {
                for (int k = 0; k < path.columns(); k++) {
                    result.add(t, k, this == DIFFERENCED ? -path.get(t - 1, k) : result.get(t - 1, k));
                }
            }
            return result;
        }
    }

    /** A draw and its system, in which {@code mixing} is [C D]. */
    record Sample(Draw draw, Form form, Dense mixing, Dense loadings) {
        /** Returns the common components' responses to a shock from 0: periods by series. */
        Dense responses(int shock, int periods) {
            return form.filter(factors(mixing, Dense.of(periods, SHOCKS, (t, k) -> t == 0 && k == shock ? 1 : 0)))
                    .timesTranspose(loadings);
        }
    }

    /** Called by {@link ServiceLoader}. */
    public CvaDesign() {}

    @Override
    public String name() {
        return "cva";
    }

    @Override
    public String summary() {
        return "5 factors driven by 2 shocks through 3 states, after Bauer (2023).";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(FORM);
    }

    @Override
    public Draw draw(Parameters values, int series, int periods, long seed) {
        return sample(values.get(FORM), series, periods, seed).draw();
    }

    static Sample sample(Form form, int series, int periods, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Matrix.Cells normal = (row, column) -> random.nextGaussian();
        Dense mixing = Svd.of(Dense.of(FACTORS, FACTORS, normal)).polarFactor();
        Dense loadings = Dense.of(series, FACTORS, normal);
        double[] roots = Vectors.of(series, i -> NOISE_PERSISTENCE * (2 * random.nextDouble() - 1));
        int length = BURN_IN + periods;
        Dense factors =
                form.filter(factors(mixing, Dense.of(length, SHOCKS, normal))).rowRange(BURN_IN, length);
        Dense noise = new Dense(periods + 1, series);
        for (int t = 0; t <= periods; t++) {
            for (int i = 0; i < series; i++) {
                double innovation = NOISE_SCALE * random.nextGaussian();
                noise.set(
                        t,
                        i,
                        t == 0
                                ? innovation / Math.sqrt(1 - roots[i] * roots[i])
                                : roots[i] * noise.get(t - 1, i) + innovation);
            }
        }
        Dense values = factors.timesTranspose(loadings)
                .plus((form == Form.DIFFERENCED ? form.filter(noise) : noise).rowRange(1, periods + 1));
        Timeline timeline = Timeline.starting(Frequency.MONTHLY, "2000-01", periods);
        Panel panel = Panel.of(
                timeline,
                IntStream.rangeClosed(1, series).mapToObj(i -> "y" + i).toList(),
                values::get);
        return new Sample(new Draw(panel, FactorWindow.labelled(timeline, factors)), form, mixing, loadings);
    }

    /** Runs x_t+1 = A x_t + B u_t and F_t = C x_t + D u_t from x = 0. */
    private static Dense factors(Dense mixing, Dense shocks) {
        Dense driven = shocks.timesTranspose(INPUT);
        Dense states = Dense.of(shocks.rows(), TRANSITION.rows(), (t, k) -> t == 0 ? 0 : driven.get(t - 1, k));
        for (int t = 1; t < states.rows(); t++) {
            for (int k = 0; k < states.columns(); k++) {
                states.add(t, k, TRANSITION.get(k, k) * states.get(t - 1, k));
            }
        }
        return Dense.beside(List.of(states, shocks)).timesTranspose(mixing);
    }
}
