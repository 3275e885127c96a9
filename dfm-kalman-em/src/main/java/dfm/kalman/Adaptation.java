package dfm.kalman;

import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.core.store.IfAbsent;
import java.util.Optional;

/**
 * What may change over time in a model. A zero turns a part off.
 *
 * @param degrees the degrees of freedom of Student's t, which the shocks then follow
 * @param varianceHalfLife the periods over which a shock's weight in the moving variances halves
 * @param meanHalfLife the same for the moving means
 */
record Adaptation(
        @IfAbsent double degrees,
        @IfAbsent double varianceHalfLife,
        @IfAbsent double meanHalfLife) {
    static final Adaptation NONE = new Adaptation(0, 0, 0);

    static final Parameter<Optional<Double>> TAILS = Parameter.number(
                    "tails",
                    5,
                    2,
                    1000,
                    "Gives the shocks fat tails: those of Student's t with this many degrees of freedom, such as 5.")
            .or("off");
    static final Parameter<Optional<Double>> MOVING_VARIANCE = Parameter.number(
                    "moving-variance",
                    12,
                    1,
                    100_000,
                    "Lets the shocks' variances move, with this half-life in rows, such as 12.")
            .or("off");
    static final Parameter<Optional<Double>> MOVING_MEAN = Parameter.number(
                    "moving-mean",
                    48,
                    1,
                    100_000,
                    "Lets each series' mean move slowly, with this half-life in rows, such as 48.")
            .or("off");

    /** Rounds of smoothing and weighing. The scale of an extreme shock settles in about half as many. */
    private static final int ROUNDS = 8;

    static Adaptation of(Parameters settings) {
        return new Adaptation(
                settings.get(TAILS).orElse(0.0),
                settings.get(MOVING_VARIANCE).orElse(0.0),
                settings.get(MOVING_MEAN).orElse(0.0));
    }

    boolean isOn() {
        return !equals(NONE);
    }

    /** Finds the means and variances that some rows imply at fixed parameters. */
    LocalMoments settle(Estimates estimates, double[][] rows) {
        LocalMoments moments = LocalMoments.CONSTANT;
        for (int round = 0; isOn() && round < ROUNDS; round++) {
            moments = new Reweighting(this, Smoothing.of(estimates, rows, moments, i -> StateLayout.Reach.OBSERVED))
                    .moments();
        }
        return moments;
    }
}
