package dfm.eval.structural;

import dfm.api.InputException;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An identified shock.
 *
 * @param impact the innovations that one standard deviation of it brings
 * @param firstStageF that of the instrument; NaN without one
 */
public record ShockImpact(double[] impact, double firstStageF) {
    /** A name adds nothing to those before it if they leave less than this share of its innovation's standard deviation. */
    private static final double SPANNED = 1e-6;

    /** With fewer periods, even the first stage's F means nothing. */
    private static final int FEWEST_SHARED = 10;

    /** Takes the part of a name's innovation that those before it in the ordering leave, as a Cholesky factor does. */
    public static ShockImpact ordered(FactorSystemView system, List<String> ordering, String shock) {
        if (!ordering.contains(shock)) {
            system.exposure(shock);
            throw new InputException(
                    "The ordering (" + String.join(", ", ordering) + ") does not identify a shock to \"" + shock
                            + "\". Shock one of those, or put it in the ordering.");
        }
        ordering.forEach(system::exposure);
        Dense root = Eigen.of(system.process().innovations()).root();
        List<double[]> directions = new ArrayList<>();
        for (String name : ordering.subList(0, ordering.indexOf(shock) + 1)) {
            double[] direction = root.transposeTimes(system.exposure(name));
            double whole = Math.sqrt(Vectors.dot(direction, direction));
            directions.forEach(earlier -> Vectors.addScaled(direction, -Vectors.dot(direction, earlier), earlier));
            double left = Math.sqrt(Vectors.dot(direction, direction));
            if (!(left > SPANNED * whole)) {
                throw new InputException("The ordering does not identify a shock to \"" + shock + "\": the model has "
                        + root.columns() + " shocks, and the names before \"" + name
                        + "\" leave none that moves it. Shorten the ordering, or take more factors.");
            }
            directions.add(Vectors.scaled(direction, 1 / left));
        }
        return new ShockImpact(root.times(directions.get(directions.size() - 1)), Double.NaN);
    }

    /**
     * Takes the innovations' covariance with an instrument (Stock and Watson, 2012; Mertens and Ravn, 2013), signed so that the
     * shock raises its series. The first stage regresses that series' innovation on the instrument, with White's variance.
     *
     * @param instrument a value or NaN for each row of the model
     */
    public static ShockImpact instrumented(FactorSystemView system, double[] instrument, String shock) {
        Dense all = system.innovations();
        int skipped = instrument.length - all.rows();
        int[] rows = IntStream.range(0, all.rows())
                .filter(t -> !Double.isNaN(instrument[skipped + t]))
                .toArray();
        Dense z = Dense.of(rows.length, 1, (t, k) -> instrument[skipped + rows[t]])
                .centred();
        if (rows.length < FEWEST_SHARED || z.norm() == 0) {
            throw new InputException("The instrument "
                    + (rows.length < FEWEST_SHARED
                            ? "overlaps the sample in only " + rows.length + " periods"
                            : "is constant in the sample")
                    + ". It needs " + FEWEST_SHARED + " or more values that vary within "
                    + system.model().data().timeline() + ".");
        }
        Dense innovations = Dense.of(rows.length, all.columns(), (t, k) -> all.get(rows[t], k))
                .centred();
        double[] slopes = Regression.leastSquares(z, innovations).data();
        double[] exposure = system.exposure(shock);
        double slope = Vectors.dot(exposure, slopes);
        double[] own = innovations.times(exposure);
        double[] scores = Vectors.of(rows.length, t -> z.get(t, 0) * (own[t] - slope * z.get(t, 0)));
        double variance = Vectors.dot(scores, scores) / Math.pow(z.norm(), 4) * rows.length / (rows.length - 2);
        Eigen covariance = Eigen.of(system.process().innovations());
        double[] precision = covariance.power(-1).times(slopes);
        double scale = Math.copySign(1 / Math.sqrt(Vectors.dot(slopes, precision)), slope);
        return new ShockImpact(
                Vectors.scaled(system.process().innovations().times(precision), scale), slope * slope / variance);
    }

    /** Returns the shock in each period that has an innovation, in its standard deviations. */
    public double[] path(FactorSystemView system) {
        return system.innovations()
                .times(Eigen.of(system.process().innovations()).power(-1).times(impact));
    }
}
