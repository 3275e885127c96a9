package dfm.papers;

import dfm.api.Design;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.core.data.FactorWindow;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The designs of Baek, Davis and Pipiras (2018, Section 3): factors that follow a PVAR(1), and AR(1) noise of variance 1. Quarterly. */
public abstract class PeriodicDesign implements Design {
    static final Parameter<Double> RHO =
            Parameter.number("rho", 0.3, -0.999, 0.999, "The autocorrelation of each series' noise.");

    /** The periods drawn before the first, a whole number of cycles. */
    private static final int BURN_IN = 200;

    private final String name;
    private final String summary;
    private final List<Dense> coefficients;
    private final Dense shockRoot;

    /** A draw with its true loadings. */
    record Truth(Draw draw, Dense loadings) {}

    private PeriodicDesign(String name, String summary, Dense innovations, Dense... coefficients) {
        this.name = name;
        this.summary = summary;
        this.coefficients = List.of(coefficients);
        this.shockRoot = Cholesky.of(innovations).orElseThrow().lower();
    }

    private static Dense square(double... cells) {
        int size = (int) Math.round(Math.sqrt(cells.length));
        return Dense.wrap(size, size, cells);
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final String summary() {
        return summary;
    }

    @Override
    public final List<Parameter<?>> parameters() {
        return List.of(RHO);
    }

    /** Returns Phi of each season. */
    final List<Dense> coefficients() {
        return coefficients;
    }

    final int factors() {
        return shockRoot.rows();
    }

    /** Draws orthogonal columns whose mean square is 1: the Q of a normal matrix Z = Q R, which is Z R^-1 with Z'Z = R'R. */
    Dense loadings(int series, Random random) {
        Dense normal = Dense.of(series, factors(), (i, k) -> random.nextGaussian());
        Cholesky root = Cholesky.of(normal.gram()).orElseThrow();
        return normal.times(root.solve(root.lower())).scaled(Math.sqrt(series));
    }

    @Override
    public final Draw draw(Parameters values, int series, int periods, long seed) {
        return truth(values.get(RHO), series, periods, seed).draw();
    }

    final Truth truth(double rho, int series, int periods, long seed) {
        if (series < factors()) {
            throw new InputException(
                    name + " has " + factors() + " factors, so it needs at least as many series, not " + series + ".");
        }
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Dense loadings = loadings(series, random);
        double[][] factors = new double[periods][];
        double[][] rows = new double[periods][];
        double[] state = new double[factors()];
        double[] noise = Vectors.of(series, i -> random.nextGaussian());
        for (int t = -BURN_IN; t < periods; t++) {
            state = coefficients.get(Math.floorMod(t, coefficients.size())).times(state);
            Vectors.addScaled(state, 1, shockRoot.times(Vectors.of(state.length, k -> random.nextGaussian())));
            if (t >= 0) {
                Arrays.setAll(noise, i -> rho * noise[i] + Math.sqrt(1 - rho * rho) * random.nextGaussian());
                factors[t] = state;
                rows[t] = loadings.times(state);
                Vectors.addScaled(rows[t], 1, noise);
            }
        }
        Timeline timeline = Timeline.starting(Frequency.QUARTERLY, "2000-Q1", periods);
        List<String> names =
                IntStream.rangeClosed(1, series).mapToObj(i -> "y" + i).toList();
        return new Truth(
                new Draw(Panel.ofRows(timeline, names, rows), FactorWindow.labelled(timeline, Dense.ofRows(factors))),
                loadings);
    }

    /** Offers {@code dgp1}. The paper prints 1/6 and 1/4 in the two corners of the innovations' covariance; here both are 1/6. */
    public static final class Dgp1 extends PeriodicDesign {
        /** Called by {@link ServiceLoader}. */
        public Dgp1() {
            super(
                    "dgp1",
                    "Three periodic factors with period 4 (Baek, Davis and Pipiras 2018).",
                    square(1, .25, 1.0 / 6, .25, 1, 0, 1.0 / 6, 0, 1),
                    square(.1, .5, .5, 0, 0, .3, 0, .25, .5),
                    square(.8, 0, 0, .1, 0, 0, 0, 0, .3),
                    square(0, .6, 0, 0, 0, .2, 0, .1, 0),
                    square(.7, 0, 0, 0, -.5, 0, 0, -.2, .8));
        }
    }

    /** Offers {@code dgp2}. */
    public static final class Dgp2 extends PeriodicDesign {
        /** Called by {@link ServiceLoader}. */
        public Dgp2() {
            super(
                    "dgp2",
                    "Four periodic factors with period 2 (Baek, Davis and Pipiras 2018).",
                    square(1, .25, .25, .25, .25, 1, 0, 0, .25, 0, 1, 0, .25, 0, 0, 1),
                    square(.2, 0, .1, 0, 0, .2, 0, .1, .1, 0, 0, 0, 0, .1, 0, .3),
                    square(-.2, 0, .1, 0, 0, .2, .1, .5, 0, 0, .7, 0, .1, .1, 0, -.3));
        }
    }

    /** Offers {@code dgp3}. The paper has four series; any further ones get normal loadings. Its innovations are not given: here they are standard. */
    public static final class Dgp3 extends PeriodicDesign {
        private static final Dense LOADINGS = Dense.wrap(4, 2, new double[] {1, 0, 0, 1, .15, -.4, 1.5, -2});

        /** Called by {@link ServiceLoader}. */
        public Dgp3() {
            super(
                    "dgp3",
                    "Two periodic factors with period 4; the first four series are those of Baek, Davis and Pipiras (2018).",
                    Dense.identity(2),
                    square(.2, 0, 0, .2),
                    square(.1, .3, .3, .1),
                    square(-.2, 0, 0, .2),
                    square(.5, 0, .1, .1));
        }

        @Override
        Dense loadings(int series, Random random) {
            return Dense.of(series, 2, (i, k) -> i < LOADINGS.rows() ? LOADINGS.get(i, k) : random.nextGaussian());
        }
    }
}
