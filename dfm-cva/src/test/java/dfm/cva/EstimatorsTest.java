package dfm.cva;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Covariance;
import dfm.api.Estimators;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.io.Dataset;
import dfm.io.Panels;
import dfm.io.ReadOptions;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import dfm.testing.SharedData;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimatorsTest {
    /** A panel with AR(1) noise, and the system from its shocks to its common components. */
    private record Draw(Panel panel, Realization common, double[] roots, Dense shocks) {
        static Draw of(Realization system, Random random, int periods, double noiseScale) {
            Dense shocks = Systems.normal(random, periods, system.input().columns());
            Dense factors = Systems.outputs(system, shocks);
            Dense whitening = Eigen.of(factors.gram().scaled(1.0 / periods)).power(-0.5);
            Dense loadings = Systems.normal(random, 100, factors.columns()).times(whitening);
            Dense innovations = Systems.normal(random, periods, 100).scaled(noiseScale);
            double[] roots = Vectors.of(100, i -> 1.4 * random.nextDouble() - 0.7);
            Dense noise = Systems.outputs(
                    new Realization(Dense.diagonal(roots), Dense.identity(100), Dense.identity(100)), innovations);
            return new Draw(
                    Panel.ofRows(factors.timesTranspose(loadings).plus(noise).toArray()),
                    new Realization(system.transition(), system.input(), loadings.times(system.output())),
                    roots,
                    shocks);
        }

        /** Returns the one-step errors of the Kalman filter under the true parameters. It sees y_t - root y_t-1, whose noise is white. */
        Dense trueErrors(double noiseScale) {
            Realization lagged = Systems.filtered(common, 0);
            Dense seen = Dense.beside(
                    List.of(common.output(), common.output().scaledRows(roots).scaled(-1)));
            Dense information = seen.gram().scaled(1 / (noiseScale * noiseScale));
            Dense prior = lagged.stateCovariance();
            double[] state = new double[lagged.order()];
            Dense errors = new Dense(panel.periods(), roots.length);
            for (int t = 1; t < panel.periods(); t++) {
                double[] expected = seen.times(state);
                for (int i = 0; i < roots.length; i++) {
                    errors.set(t, i, panel.get(t, i) - roots[i] * panel.get(t - 1, i) - expected[i]);
                }
                Dense root = Eigen.of(prior.symmetrized()).root();
                Dense posterior = root.times(Regression.solve(
                        root.transpose().sandwich(information).plus(Dense.identity(root.columns())), root.transpose()));
                Vectors.addScaled(
                        state, 1 / (noiseScale * noiseScale), posterior.times(seen.transposeTimes(errors.row(t))));
                state = lagged.transition().times(state);
                prior = lagged.transition()
                        .sandwich(posterior.symmetrized())
                        .plus(lagged.input().rowGram());
            }
            return errors;
        }
    }

    /** Draws [C D] at random in innovations form. Where it is square or tall, the state shows in the factors. */
    private static Realization innovationsForm(Random random, int factors, int order, int shocks) {
        Dense turn = Svd.of(Systems.normal(random, order, order)).polarFactor();
        Dense mixing = Svd.of(Systems.normal(random, factors, order + shocks)).polarFactor();
        Dense impact = mixing.columnRange(order, order + shocks);
        Dense gain = Svd.of(Systems.normal(random, order, shocks))
                .polarFactor()
                .times(Svd.of(impact).pseudoInverse(0));
        Dense transition =
                turn.sandwich(Dense.diagonal(Vectors.of(order, k -> (k % 2 == 0 ? 1 : -1) * (0.85 - 0.1 * k))));
        return new Predictor(Dense.identity(order), transition, gain, mixing.columnRange(0, order), impact.rowGram())
                .drivenBy(impact);
    }

    /** In the fourth draw the factors are nearly predictable, so that the noise in their estimates decides. */
    @Test
    void bothComeWithinATenthOfTheTrueOneStepError() {
        Random random = new Random(1);
        for (int[] shape : new int[][] {{3, 2, 1}, {7, 5, 2}, {8, 4, 4}, {3, 3, 1}, {4, 4, 2}}) {
            Draw draw = Draw.of(innovationsForm(random, shape[0], shape[1], shape[2]), random, 950, 0.5);
            double best = draw.trueErrors(0.5).rowRange(800, 950).norm();
            for (String name : List.of("cva", "singular-ar")) {
                Storable model = (Storable) Estimators.installed().create(name).fit(draw.panel.slice(0, 800));
                Dense forecasts = Dense.ofRows(IntStream.range(800, 950)
                        .mapToObj(t -> model.applyTo(draw.panel.slice(t - 20, t))
                                .forecast(1)
                                .mean()
                                .row(0))
                        .toArray(double[][]::new));
                double ratio = Math.pow(
                        Windows.values(draw.panel.last(150)).minus(forecasts).norm() / best, 2);
                assertThat(ratio)
                        .as("%s with r, n and q of %s", name, Arrays.toString(shape))
                        .isBetween(0.95, 1.1);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"cva,0", "cva,1", "singular-ar,0", "singular-ar,3"})
    void aResponseIsTheChangeInTheForecastsOrFollowsADynamicShock(String name, int ago) {
        Panel panel = RandomPanels.panel(5, 200, 20, 2);
        SingularFactorModel model = (SingularFactorModel) Estimators.installed()
                .create(name + "(factors=3,shocks=2,lags=2)")
                .fit(panel);
        double size = -2 * Scaling.of(panel).scale()[4];
        Panel before = model.forecast(5).mean();
        Panel after = model.applyTo(panel.withValues((t, i) -> panel.get(t, i) + (t == 199 - ago && i == 4 ? size : 0)))
                .forecast(5)
                .mean();
        assertClose(
                Windows.values(model.response(Map.of("y5", -2.0), ago, 5)).toArray(),
                Windows.values(after).minus(Windows.values(before)).toArray(),
                1e-9);
        assertClose(
                Windows.values(model.response(Map.of("u2", 3.0), ago, 5)).toArray(),
                Windows.values(model.impulseResponses(2, ago + 5).last(5))
                        .scaled(3)
                        .toArray(),
                1e-9);
        assertThatThrownBy(() -> model.response(Map.of("u3", 1.0), 0, 5))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("u1");
    }

    @Test
    void aSingularPastGivesTheExactStructureAndTheShocks() {
        Random random = new Random(1);
        Realization system = innovationsForm(random, 5, 3, 2);
        Draw draw = Draw.of(system, random, 3000, 0);
        CvaModel model =
                CvaEstimator.builder().factors(5).lags(3).ownLags(0).build().fit(draw.panel);
        assertThat(List.of(model.order(), model.shockCount(), model.future())).containsExactly(3, 2, 3);
        assertThat(model.system().dimensions()).isEqualTo(new LinearSystem.Dimensions(5, 5, 2));
        // Without noise, the future's first period holds the state exactly.
        assertClose(Arrays.copyOf(model.canonicalCorrelations(), 3), new double[] {1, 1, 1}, 1e-6);
        assertClose(
                Vectors.sorted(
                        Eigen.generalValues(Dense.of(model.innovationsForm().transition()))
                                .column(0)),
                new double[] {-0.75, 0.65, 0.85},
                0.03);
        assertClose(model.innovationsForm().output().row(1), new double[] {0, 1, 0}, 1e-9);
        Dense found = Windows.values(model.shocks());
        Dense truth = draw.shocks.rowRange(3, 3000);
        assertClose(found.times(Regression.leastSquares(found, truth)).data(), truth.data(), 0.1);
        Covariance covariance = model.covariance(3);
        assertClose(
                Vectors.of(100, i -> covariance.get(i, i)),
                model.forecast(3).variance().orElseThrow().row(2),
                1e-9);
        Dense responses = Dense.stacked(
                List.of(Windows.values(model.impulseResponses(1, 2)), Windows.values(model.impulseResponses(2, 2))));
        assertClose(responses.gram().toArray(), covariance.toMatrix().toArray(), 0.01);
    }

    @Test
    void theAutoregressionIsUniqueUntilItHasTooManyLags() {
        Random random = new Random(2);
        Panel panel = Draw.of(innovationsForm(random, 5, 3, 2), random, 800, 0.5).panel;
        SingularArModel one = SingularArEstimator.builder().lags(1).build().fit(panel);
        SingularArModel three = SingularArEstimator.builder().lags(3).build().fit(panel);
        assertThat(one.isUnique()).isTrue();
        assertThat(three.isUnique()).isFalse();
        assertThat(three.details().get("unique solution")).contains("rank 9 of 15");
        assertThat(three.autoregression().impact().columns()).isEqualTo(2);
        assertClose(
                Systems.flat(three.system().impulseResponses(4)),
                Systems.flat(one.system().impulseResponses(4)),
                0.15);
    }

    @Test
    void whiteFactorsNeedNoState() {
        Random random = new Random(3);
        CvaModel model = CvaEstimator.builder()
                .ownLags(0)
                .build()
                .fit(Draw.of(new Realization(new Dense(3, 3), Dense.identity(3), Dense.identity(3)), random, 400, 0.5)
                        .panel);
        assertThat(List.of(model.order(), model.shockCount())).containsExactly(0, 3);
        assertThat(model.forecast(2).mean().row(0))
                .isEqualTo(model.forecast(2).mean().row(1));
        assertThat(model.innovationsForm().transition().rows()).isZero();
        assertThat(CvaEstimator.builder()
                        .ownLags(0)
                        .build()
                        .restore(model.state())
                        .system()
                        .dimensions())
                .isEqualTo(new LinearSystem.Dimensions(3, 3, 3));
    }

    @Test
    void aBrokenBoundIsNamed() {
        Panel panel = RandomPanels.panel(1, 30, 12, 2);
        Map.of(
                        "cva(factors=2,shocks=3)",
                        "q <= r",
                        "singular-ar(shocks=13)",
                        "q <= r",
                        "cva(factors=2,future=2,order=5)",
                        "future=2 allow 4",
                        "cva(lags=1,order=9)",
                        "n <= r min(f, p)",
                        "cva(factors=3,lags=7)",
                        "= 35, and there are 30",
                        "singular-ar(lags=29)",
                        "Too few rows")
                .forEach((spec, bound) -> assertThatThrownBy(
                                () -> Estimators.installed().create(spec).fit(panel))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(bound));
    }

    @Test
    void bothRunOnFredMdAsPublished() {
        Dataset data = Panels.load(List.of(SharedData.path("data/fred-md-2024-03.csv")), ReadOptions.defaults());
        for (String spec : List.of("cva", "singular-ar(lags=3)")) {
            SingularFactorModel model = (SingularFactorModel)
                    Estimators.installed().create(spec).fit(data.transforms().apply(data.levels()));
            assertThat(model.forecast(12).upper(0.9).complete().seriesCount()).isEqualTo(126);
            assertClose(
                    Dense.of(model.loadings())
                            .times(Dense.of(model.system().impulseResponses(7).get(6)))
                            .column(0),
                    model.impulseResponses(1, 6).row(6),
                    1e-6);
        }
    }
}
