package dfm.core.forecast;

import dfm.api.Covariance;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Warning;
import dfm.core.data.Scaling;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A covariance B V B' + D with few columns in B and a diagonal D. Its work grows in line with the number of series. */
public final class LowRankCovariance implements Covariance {
    /** Up to this many series, the full matrix is the quicker way when B has a third as many columns. */
    private static final int LARGEST_FULL = 1000;

    private final List<String> series;
    private final Dense directions;
    private final double[] signs;
    private final double[] noise;
    private final List<Warning> warnings;
    private Optional<Inverse> inverse = Optional.empty();
    private boolean inverted;

    /** The common part is held as the sum of {@code signs[k]} times the outer product of column k. */
    private LowRankCovariance(
            List<String> series, Dense directions, double[] signs, double[] noise, List<Warning> warnings) {
        this.series = series;
        this.directions = directions;
        this.signs = signs;
        this.noise = noise;
        this.warnings = warnings;
    }

    /** Takes B, a symmetric V that may be indefinite, and the diagonal of D. */
    public static LowRankCovariance of(List<String> series, Dense loadings, Dense factorCovariance, double[] noise) {
        Eigen eigen = Eigen.of(factorCovariance);
        double[] values = eigen.values();
        Dense directions = loadings.times(
                eigen.vectors().scaledColumns(Vectors.of(values.length, k -> Math.sqrt(Math.abs(values[k])))));
        return new LowRankCovariance(
                series, directions, Vectors.of(values.length, k -> values[k] < 0 ? -1 : 1), noise, List.of());
    }

    /** Maps the covariance B V B' + diag(noise) of standardized series to the panel's series and units. */
    public static LowRankCovariance inUnits(Scaling scaling, Dense loadings, Dense factorCovariance, double[] noise) {
        return of(scaling.series(), scaling.rowsToUnits(loadings), factorCovariance, scaling.variancesToUnits(noise));
    }

    /** Takes B for V = I, and the diagonal of D. */
    public static LowRankCovariance ofRoot(List<String> series, Dense root, double[] noise) {
        return new LowRankCovariance(series, root, Vectors.of(root.columns(), k -> 1), noise, List.of());
    }

    /** Returns a weighted sum of covariances of the same series. It stays low rank if they all are. */
    public static Covariance mixture(List<Covariance> parts, double[] weights) {
        List<String> series = parts.get(0).series();
        if (!parts.stream().allMatch(LowRankCovariance.class::isInstance)) {
            return Covariance.of(
                    series,
                    Matrix.of(
                            series.size(),
                            series.size(),
                            (a, b) -> Vectors.dot(weights, Vectors.of(weights.length, k -> parts.get(k)
                                    .get(a, b)))));
        }
        List<LowRankCovariance> all =
                parts.stream().map(LowRankCovariance.class::cast).toList();
        return new LowRankCovariance(
                series,
                Dense.beside(IntStream.range(0, weights.length)
                        .mapToObj(k -> all.get(k).directions.scaled(Math.sqrt(weights[k])))
                        .toList()),
                all.stream().flatMapToDouble(part -> Arrays.stream(part.signs)).toArray(),
                Dense.ofRows(all.stream().map(part -> part.noise).toArray(double[][]::new))
                        .transposeTimes(weights),
                all.stream().flatMap(part -> part.warnings.stream()).distinct().toList());
    }

    /** Returns the covariance of the series at some ascending positions. It stays low rank if it is. */
    public static Covariance select(Covariance all, int[] kept) {
        if (kept.length == all.series().size()) {
            return all;
        }
        List<String> names = Arrays.stream(kept).mapToObj(all.series()::get).toList();
        return all instanceof LowRankCovariance low
                ? new LowRankCovariance(
                        names,
                        Dense.of(kept.length, low.signs.length, (i, k) -> low.directions.get(kept[i], k)),
                        low.signs,
                        Vectors.of(kept.length, i -> low.noise[kept[i]]),
                        low.warnings)
                : Covariance.of(names, Matrix.of(kept.length, kept.length, (a, b) -> all.get(kept[a], kept[b])));
    }

    public LowRankCovariance withWarnings(List<Warning> more) {
        return new LowRankCovariance(
                series,
                directions,
                signs,
                noise,
                Stream.concat(warnings.stream(), more.stream()).toList());
    }

    @Override
    public List<String> series() {
        return series;
    }

    @Override
    public List<Warning> warnings() {
        return warnings;
    }

    @Override
    public double get(int row, int column) {
        double sum = Objects.checkIndex(row, noise.length) == Objects.checkIndex(column, noise.length) ? noise[row] : 0;
        for (int k = 0; k < signs.length; k++) {
            sum += signs[k] * (directions.get(row, k) * directions.get(column, k));
        }
        return sum;
    }

    @Override
    public double varianceOf(double[] weights) {
        double[] exposures = directions.transposeTimes(requireLength(weights));
        return Vectors.sum(Vectors.of(signs.length, k -> signs[k] * exposures[k] * exposures[k]))
                + Vectors.sum(Vectors.of(noise.length, i -> weights[i] == 0 ? 0 : weights[i] * weights[i] * noise[i]));
    }

    @Override
    public boolean isSingular() {
        return inverse().isEmpty();
    }

    @Override
    public double[] solve(double[] vector) {
        return regularInverse().solver().apply(requireLength(vector));
    }

    @Override
    public double logDeterminant() {
        return regularInverse().logDeterminant();
    }

    private double[] requireLength(double[] vector) {
        if (vector.length != noise.length) {
            throw new InputException("There are " + vector.length + " values for " + noise.length + " series.");
        }
        return vector;
    }

    private record Inverse(UnaryOperator<double[]> solver, double logDeterminant) {}

    private Inverse regularInverse() {
        return inverse()
                .orElseThrow(() -> new IllegalStateException("The covariance is singular. Ask isSingular() first."));
    }

    private synchronized Optional<Inverse> inverse() {
        if (!inverted) {
            inverse = invert();
            inverted = true;
        }
        return inverse;
    }

    private Optional<Inverse> invert() {
        long noiseless = IntStream.range(0, noise.length)
                .filter(i -> !(noise[i] > 1e-8 * get(i, i)))
                .count();
        if (noiseless > signs.length || IntStream.range(0, noise.length).anyMatch(i -> !(get(i, i) > 0))) {
            return Optional.empty();
        }
        if (noiseless == 0 && (3 * signs.length < noise.length || noise.length > LARGEST_FULL)) {
            return woodbury();
        }
        Dense full = directions.scaledColumns(signs).timesTranspose(directions);
        for (int i = 0; i < noise.length; i++) {
            full.add(i, i, noise[i]);
        }
        return Cholesky.of(full).map(factor -> new Inverse(factor::solve, factor.logDeterminant()));
    }

    /**
     * With D^-1/2 B = U S W' and the signs J, the matrix is D^1/2 (I + U (S W'J W S) U') D^1/2. The middle's eigenvalues
     * m give the inverse I - U diag(m / (1 + m)) U', and it is positive definite if every 1 + m is positive.
     */
    private Optional<Inverse> woodbury() {
        double[] whiten = Vectors.of(noise.length, i -> 1 / Math.sqrt(noise[i]));
        Svd svd = Svd.of(directions.scaledRows(whiten));
        Eigen middle =
                Eigen.of(svd.right().scaledColumns(svd.values()).transpose().sandwich(Dense.diagonal(signs)));
        double[] m = middle.values();
        if (Arrays.stream(m).anyMatch(value -> 1 + value <= Eigen.NEGLIGIBLE)) {
            return Optional.empty();
        }
        Dense basis = svd.left().times(middle.vectors()).scaledRows(whiten);
        UnaryOperator<double[]> solver = x -> {
            double[] parts = basis.transposeTimes(x);
            double[] common = basis.times(Vectors.of(m.length, k -> parts[k] * m[k] / (1 + m[k])));
            return Vectors.of(x.length, i -> x[i] / noise[i] - common[i]);
        };
        return Optional.of(new Inverse(
                solver,
                Arrays.stream(noise).map(Math::log).sum()
                        + Arrays.stream(m).map(Math::log1p).sum()));
    }
}
