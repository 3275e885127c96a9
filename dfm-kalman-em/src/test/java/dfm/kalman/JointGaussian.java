package dfm.kalman;

import dfm.core.model.VectorAutoregression;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The plain version of a model: one covariance matrix of all cells, with no state space, conditioned by a solve. */
final class JointGaussian {
    private final int series;
    private final double[] means;
    private final Dense covariance;
    private final double logLikelihood;

    JointGaussian(Estimates estimates, Dense rows) {
        series = rows.columns();
        Dense prior = prior(estimates, rows.rows());
        int[] all = IntStream.range(0, prior.rows()).toArray();
        int[] seen = Arrays.stream(all)
                .filter(cell -> !Double.isNaN(rows.data()[cell]))
                .toArray();
        double[] values = Vectors.observed(rows.data());
        Cholesky root = Cholesky.of(StateMoments.select(prior, seen, seen)).orElseThrow();
        Dense cross = StateMoments.select(prior, all, seen);
        means = cross.times(root.solve(values));
        covariance = prior.minus(cross.times(root.solve(cross.transpose())));
        logLikelihood =
                -(seen.length * Math.log(2 * Math.PI) + root.logDeterminant() + Vectors.dot(values, root.solve(values)))
                        / 2;
    }

    /** Sums the moving-average form over a long past. */
    private static Dense prior(Estimates estimates, int periods) {
        Structure structure = estimates.structure();
        int n = structure.series();
        int r = structure.factors();
        int past = 90;
        Dense root = Eigen.of(estimates.dynamics().innovations()).root();
        List<Dense> responses = new VectorAutoregression(estimates.dynamics().coefficients(), root.rowGram())
                .impulseResponses(past + periods);
        Dense weights = new Dense(periods * n, (past + periods) * (r + n));
        for (int i = 0; i < n; i++) {
            Equation equation = estimates.equations().get(i);
            double[] sum = structure.weights(i);
            Dense byAge = new Dense(past + periods, r + n);
            for (int age = 0; age < byAge.rows(); age++) {
                for (int k = 0; k < sum.length && k <= age; k++) {
                    for (int j = 0; j < equation.loadings().length; j++) {
                        int element = structure.loaded(i)[j];
                        for (int shock = 0; shock < r && age - k - element / r >= 0; shock++) {
                            double response = Vectors.dot(
                                    responses.get(age - k - element / r).row(element % r), root.column(shock));
                            byAge.add(age, shock, sum[k] * equation.loadings()[j] * response);
                        }
                    }
                    double own = structure.isAutoregressive()
                            ? sum[k] * Math.pow(equation.persistence(), age - k)
                            : age == 0 ? 1 : 0;
                    byAge.add(age, r + i, own * Math.sqrt(equation.variance()));
                }
            }
            for (int t = 0; t < periods; t++) {
                for (int age = 0; age <= past + t; age++) {
                    weights.put(t * n + i, (past + t - age) * (r + n), byAge.rowRange(age, age + 1));
                }
            }
        }
        return weights.rowGram();
    }

    double mean(int t, int i) {
        return means[t * series + i];
    }

    double covariance(int t, int i, int s, int j) {
        return covariance.get(t * series + i, s * series + j);
    }

    double logLikelihood() {
        return logLikelihood;
    }
}
