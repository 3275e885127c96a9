package dfm.core.data;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;

/**
 * The leading principal components of centred rows Z, so that Z is close to {@code scores} times {@code directions}'.
 *
 * @param directions series by components, orthonormal, or zero beyond the rank of Z
 * @param scores periods by components: Z times the directions
 * @param variances the second moment of each score, with the divisor T - 1
 */
public record Components(Dense directions, Dense scores, double[] variances) {
    /** Solves the smaller Gram matrix. Each component's cubed loadings have a positive sum. */
    public static Components of(Dense z, int count) {
        Eigen eigen = Eigen.ofGram(z, count);
        Dense directions = eigen.vectors().scaledColumns(Signs.bySkew(eigen.vectors()));
        return new Components(directions, z.times(directions), Vectors.scaled(eigen.values(), 1.0 / (z.rows() - 1)));
    }

    /** Multiplies each component by 1 or -1. */
    public Components withSigns(double[] signs) {
        return new Components(directions.scaledColumns(signs), scores.scaledColumns(signs), variances);
    }

    /** Returns the scores scaled to a second moment of 1. */
    public Dense unitScores() {
        return scores.scaledColumns(
                Vectors.of(variances.length, k -> variances[k] > 0 ? 1 / Math.sqrt(variances[k]) : 0));
    }

    /** Returns the loadings on {@link #unitScores()}. */
    public Dense unitLoadings() {
        return directions.scaledColumns(Vectors.of(variances.length, k -> Math.sqrt(variances[k])));
    }

    /** Returns the part of Z that the components explain. */
    public Dense common() {
        return scores.timesTranspose(directions);
    }
}
