package dfm.kalman;

import dfm.core.statespace.Maximization;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one accelerated fit (Varadhan and Roland, 2008, scheme S3). Two steps of EM lead from p0 to p1 and p2. With r = p1 - p0
 * and v = p2 - 2 p1 + p0, the second is replaced by p0 + 2 a r + a^2 v, for the step length a = |r| / |v|. A plain step follows.
 *
 * <p>A leap counts only if it gains as much as the step before it, so the likelihood never falls, and a poor leap does not pass
 * for convergence.
 */
final class Squarem implements UnaryOperator<Smoothing> {
    /** The bound on the step length grows by this factor when it holds a good leap back, and shrinks by it after a poor one. */
    private static final double GROWTH = 4;

    private static final int CYCLE = 3;

    /** Far above the variance of a standardized series, and far below overflow. */
    private static final double LARGEST_VARIANCE = 1e6;

    private final Function<Estimates, Smoothing> expectation;
    private final Function<Smoothing, Estimates> maximization;
    private double longest = GROWTH;
    private int steps;
    private @Nullable Estimates origin;
    private double originLikelihood;

    Squarem(Function<Estimates, Smoothing> expectation, Function<Smoothing, Estimates> maximization) {
        this.expectation = expectation;
        this.maximization = maximization;
    }

    @Override
    public Smoothing apply(Smoothing current) {
        Estimates next = maximization.apply(current);
        Optional<Smoothing> leap =
                steps++ % CYCLE == 1 && origin != null ? leap(origin, current, next) : Optional.empty();
        origin = current.estimates();
        originLikelihood = current.logLikelihood();
        return leap.orElseGet(() -> expectation.apply(next));
    }

    private Optional<Smoothing> leap(Estimates first, Smoothing second, Estimates third) {
        Dense start = flatten(first);
        Dense middle = flatten(second.estimates());
        Dense change = middle.minus(start);
        Dense curvature = flatten(third).minus(middle).minus(change);
        double length = Math.min(longest, change.norm() / curvature.norm());
        if (!(length > 1)) {
            return Optional.empty();
        }
        Dense target = start.plusScaled(2 * length, change).plusScaled(length * length, curvature);
        Optional<Smoothing> leap = Optional.of(restore(third, DoubleBuffer.wrap(target.data())))
                .filter(Squarem::isAdmissible)
                .map(expectation)
                .filter(reached ->
                        reached.logLikelihood() - second.logLikelihood() >= second.logLikelihood() - originLikelihood);
        if (leap.isEmpty()) {
            longest = Math.max(2, length / GROWTH);
        } else if (length == longest) {
            longest *= GROWTH;
        }
        return leap;
    }

    private static boolean isAdmissible(Estimates estimates) {
        FactorProcess dynamics = estimates.dynamics();
        return Cholesky.of(dynamics.innovations()).isPresent()
                && !dynamics.process().hasRootAbove(1)
                && dynamics.initial(estimates.structure().factorStates()).isPresent();
    }

    /** Returns all parameters in a row. Variances are in logs, so that no leap makes them negative. */
    private static Dense flatten(Estimates estimates) {
        DoubleStream.Builder values = DoubleStream.builder();
        Arrays.stream(estimates.dynamics().coefficients().data()).forEach(values);
        Arrays.stream(estimates.dynamics().innovations().data()).forEach(values);
        for (Equation equation : estimates.equations()) {
            Arrays.stream(equation.loadings()).forEach(values);
            values.add(equation.persistence()).add(Math.log(equation.variance()));
        }
        return Dense.ofRows(values.build().toArray());
    }

    /** Undoes {@link #flatten} for estimates of the same shape, within the bounds that the M-step keeps. */
    private static Estimates restore(Estimates shape, DoubleBuffer values) {
        FactorProcess dynamics = new FactorProcess(
                take(values, shape.dynamics().coefficients()),
                take(values, shape.dynamics().innovations()),
                shape.dynamics().diffuse());
        List<Equation> equations = new ArrayList<>();
        for (Equation equation : shape.equations()) {
            equations.add(new Equation(
                    Vectors.of(equation.loadings().length, k -> values.get()),
                    Vectors.clipped(values.get(), Equation.MOST_PERSISTENT),
                    Math.min(LARGEST_VARIANCE, Math.max(Maximization.NOISE_FLOOR, Math.exp(values.get())))));
        }
        return new Estimates(shape.structure(), dynamics, equations);
    }

    private static Dense take(DoubleBuffer values, Dense shape) {
        return Dense.of(shape.rows(), shape.columns(), (a, b) -> values.get());
    }
}
