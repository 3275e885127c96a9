package dfm.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The leading eigenpairs of a positive semidefinite operator, by Lanczos's method with full reorthogonalization.
 *
 * <p>A vector is one array, or two for a Hermitian operator: its real and its imaginary part. The method stops when each
 * residual is below 1e-12 of the largest eigenvalue, and at the latest when it has spanned the whole space. One start
 * vector meets only one copy of a repeated eigenvalue, so a second start looks for more, and misses one in about a
 * thousand.
 */
public final class Lanczos {
    private static final double TOLERANCE = 1e-12;

    /** A random start has less than this share of its expected weight on a given direction about once in a thousand. */
    private static final double LEAST_WEIGHT = 1e-6;

    /** Converged values that differ by less than this share of the largest are copies. */
    private static final double TIED = 1e-10;

    private final UnaryOperator<double[][]> operator;
    private final int size;
    private final int parts;
    private final int count;
    private final List<double[][]> basis = new ArrayList<>();
    private final double[] diagonal;
    private final double[] beside;
    private final SplittableRandom random;

    /** The vector that would extend the basis; none once an invariant subspace is spanned. */
    private double[][] following = {};

    private Lanczos(UnaryOperator<double[][]> operator, int size, int parts, int count, SplittableRandom random) {
        this.random = random;
        this.operator = operator;
        this.size = size;
        this.parts = parts;
        this.count = count;
        this.diagonal = new double[size];
        this.beside = new double[size];
    }

    /**
     * Eigenpairs, of which those beyond the operator's rank are zero.
     *
     * @param values in descending order
     * @param vectors one for each value
     */
    public record Pairs(double[] values, List<double[][]> vectors) {}

    /** The operator returns new arrays, and leaves its argument as it is. */
    public static Pairs leading(UnaryOperator<double[][]> operator, int size, boolean complex, int count) {
        if (size == 0) {
            return new Pairs(new double[count], Collections.nCopies(count, new double[complex ? 2 : 1][0]));
        }
        return new Lanczos(operator, size, complex ? 2 : 1, count, new SplittableRandom(1)).solve();
    }

    /** Does the same for a real operator. */
    public static Eigen leading(UnaryOperator<double[]> operator, int size, int count) {
        Pairs pairs = leading(x -> new double[][] {operator.apply(x[0])}, size, false, count);
        return new Eigen(
                pairs.values(), Dense.of(size, count, (i, k) -> pairs.vectors().get(k)[0][i]));
    }

    private Pairs solve() {
        Pairs found = ritzPairs(iterate());
        double[] values = found.values();
        // Only a copy of a value above the last one could change the result.
        OptionalDouble above = Arrays.stream(values)
                .filter(value -> value - values[count - 1] > TIED * values[0])
                .min();
        boolean exhausted = basis.size() == size || following.length == 0;
        return !exhausted && above.isPresent() && hidesValueAbove((above.getAsDouble() + values[count - 1]) / 2)
                ? withCopies(found)
                : found;
    }

    /**
     * Tells whether the operator has more eigenvalues above x than its projection T has.
     *
     * <p>By Sylvester's law of inertia, the further ones are as many as those of B + c q q'. B is the operator outside the
     * basis, q the next basis vector, and c = beta^2 (x - T)^-1 at T's last element. A few steps from a new start tell: their
     * orthonormal polynomials p change sign at x once a Ritz value passes it, and until then the start's weight on all
     * eigenvalues above x is at most 1 / p(x)^2.
     */
    private boolean hidesValueAbove(double x) {
        double c = 0;
        for (int k = 0; k < basis.size(); k++) {
            c = beside[k] * beside[k] / (x - diagonal[k] - c);
        }
        double[][] next = start();
        double earlier = 0;
        double polynomial = 1;
        double coupling = 0;
        while (basis.size() < size && polynomial * polynomial * LEAST_WEIGHT < size) {
            double[][] current = next;
            basis.add(current);
            next = operator.apply(current);
            double[][] across = without(current, Collections.singletonList(following));
            for (int part = 0; part < parts; part++) {
                Vectors.addScaled(next[part], c, current[part]);
                Vectors.addScaled(next[part], -c, across[part]);
            }
            double unscaled = (x - removePart(next, current)) * polynomial - coupling * earlier;
            if (unscaled <= 0) {
                return true;
            }
            coupling = orthonormalize(next);
            earlier = polynomial;
            polynomial = unscaled / coupling;
        }
        return false;
    }

    /** Solves the operator again without the pairs that are found, and keeps the leading ones of both. */
    private Pairs withCopies(Pairs found) {
        UnaryOperator<double[][]> rest =
                vector -> without(operator.apply(without(vector, found.vectors())), found.vectors());
        Pairs more = new Lanczos(rest, size, parts, count, random).solve();
        double[] values = DoubleStream.concat(Arrays.stream(found.values()), Arrays.stream(more.values()))
                .toArray();
        List<Integer> leading = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -values[k]))
                .limit(count)
                .toList();
        return new Pairs(
                Vectors.of(count, k -> values[leading.get(k)]),
                leading.stream()
                        .map(k -> (k < count ? found : more).vectors().get(k % count))
                        .toList());
    }

    private double[][] without(double[][] vector, List<double[][]> units) {
        double[][] rest = new double[parts][];
        Arrays.setAll(rest, part -> vector[part].clone());
        units.forEach(unit -> removePart(rest, unit));
        return rest;
    }

    /** Extends the basis until it is enough, and returns the solved projection of the operator on it. */
    private Tridiagonal iterate() {
        double[][] next = start();
        double largest = 0;
        int restart = 0;
        int nextCheck = 2 * count + 6;
        for (int k = 0; k < size; k++) {
            basis.add(next);
            next = operator.apply(next);
            diagonal[k] = removePart(next, basis.get(k));
            for (int part = 0; part < parts && k > 0; part++) {
                Vectors.addScaled(next[part], -beside[k - 1], basis.get(k - 1)[part]);
            }
            beside[k] = orthonormalize(next);
            largest = Math.max(largest, diagonal[k]);
            if (!Double.isFinite(beside[k])) {
                throw new ArithmeticException("The operator gives values that are not finite.");
            } else if (beside[k] <= TOLERANCE * largest) {
                beside[k] = 0;
                if (k + 1 == size || (k + 1 >= count && nothingLargerIsLeft(restart))) {
                    break;
                }
                restart = k + 1;
                next = start();
            } else if (restart == 0 && k + 1 >= nextCheck) {
                Tridiagonal ritz = projection(0);
                double excess = largestResidual(ritz) / TOLERANCE;
                if (excess <= 1) {
                    following = next;
                    return ritz;
                }
                // The steps that a digit takes, and more in a small space, where a check costs as much as many steps.
                nextCheck = k + 2 + (int) (Math.log10(excess) * (k / 40.0 + 60.0 / size));
            }
        }
        return projection(0);
    }

    private Tridiagonal projection(int from) {
        return new Tridiagonal(diagonal, beside, from, basis.size());
    }

    /** A random start that has run into an invariant subspace has met the largest eigenvalue that was left before it. */
    private boolean nothingLargerIsLeft(int restart) {
        double[] all = projection(0).values();
        return projection(restart).values()[0] <= all[count - 1] + TOLERANCE * all[0];
    }

    private double largestResidual(Tridiagonal ritz) {
        double largest = 0;
        for (int k = 0; k < count; k++) {
            largest = Math.max(largest, Math.abs(ritz.lastElement(k)));
        }
        return largest * beside[basis.size() - 1] / ritz.values()[0];
    }

    private double[][] start() {
        double[][] vector = new double[parts][];
        Arrays.setAll(vector, part -> Vectors.of(size, i -> random.nextDouble() - 0.5));
        orthonormalize(vector);
        return vector;
    }

    /** Takes a vector's part along a unit vector off it, and returns the real part of its size. */
    private double removePart(double[][] vector, double[][] unit) {
        if (parts == 1) {
            double share = Vectors.dot(unit[0], vector[0]);
            Vectors.addScaled(vector[0], -share, unit[0]);
            return share;
        }
        double[] x = vector[0];
        double[] y = vector[1];
        double[] u = unit[0];
        double[] v = unit[1];
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < size; i++) {
            real += u[i] * x[i] + v[i] * y[i];
            imaginary += u[i] * y[i] - v[i] * x[i];
        }
        addTwo(vector[0], -real, unit[0], imaginary, unit[1]);
        addTwo(vector[1], -real, unit[1], -imaginary, unit[0]);
        return real;
    }

    /** Does the same for a real vector and four of the basis, in two passes in place of eight. */
    private void removeFourParts(double[] x, int first) {
        double[] a = basis.get(first)[0];
        double[] b = basis.get(first + 1)[0];
        double[] c = basis.get(first + 2)[0];
        double[] d = basis.get(first + 3)[0];
        double alongA = 0;
        double alongB = 0;
        double alongC = 0;
        double alongD = 0;
        for (int i = 0; i < x.length; i++) {
            alongA += a[i] * x[i];
            alongB += b[i] * x[i];
            alongC += c[i] * x[i];
            alongD += d[i] * x[i];
        }
        for (int i = 0; i < x.length; i++) {
            x[i] -= (alongA * a[i] + alongB * b[i]) + (alongC * c[i] + alongD * d[i]);
        }
    }

    private static void addTwo(double[] target, double a, double[] x, double b, double[] y) {
        for (int i = 0; i < target.length; i++) {
            target[i] += a * x[i] + b * y[i];
        }
    }

    /** Returns the length that is left. A pass that takes off much of the vector is repeated. */
    private double orthonormalize(double[][] vector) {
        double before;
        double after = length(vector);
        do {
            before = after;
            int done = 0;
            for (; parts == 1 && done + 4 <= basis.size(); done += 4) {
                removeFourParts(vector[0], done);
            }
            for (; done < basis.size(); done++) {
                removePart(vector, basis.get(done));
            }
            after = length(vector);
        } while (after < before / 2 && after > 0 && basis.size() < size);
        for (int part = 0; part < parts && after > 0; part++) {
            vector[part] = Vectors.scaled(vector[part], 1 / after);
        }
        return after;
    }

    private double length(double[][] vector) {
        return Math.sqrt(Vectors.dot(vector[0], vector[0]) + (parts == 1 ? 0 : Vectors.dot(vector[1], vector[1])));
    }

    private Pairs ritzPairs(Tridiagonal ritz) {
        int steps = basis.size();
        double[] values = ritz.values();
        int rank = Math.min(count, Eigen.rank(values));
        Dense mixes = ritz.vectors(rank);
        List<double[][]> vectors = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            double[][] vector = new double[parts][size];
            for (int step = 0; step < steps && k < rank; step++) {
                for (int part = 0; part < parts; part++) {
                    Vectors.addScaled(vector[part], mixes.get(step, k), basis.get(step)[part]);
                }
            }
            vectors.add(vector);
        }
        return new Pairs(Vectors.of(count, k -> k < rank ? values[k] : 0), vectors);
    }
}
