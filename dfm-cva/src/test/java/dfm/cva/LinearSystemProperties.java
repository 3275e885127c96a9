package dfm.cva;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LinearSystemProperties {
    private static Realization tall(long seed) {
        Random random = new Random(seed);
        int shocks = 1 + random.nextInt(2);
        return Systems.draw(random, shocks + 1 + random.nextInt(4), shocks + 1 + random.nextInt(3), shocks);
    }

    /** Example 29 of Anderson and Deistler, whose static factors are e_t and e_t-2. */
    @Example
    void thePapersExampleHasOneShockTwoFactorsAndThreeStates() {
        LinearSystem system = LinearSystem.of(
                Matrix.copyOf(new double[][] {{0, 1, 0}, {0, 0, 1}, {0, 0, 0}}),
                Matrix.copyOf(new double[][] {{0}, {0}, {1}}),
                Matrix.of(6, 3, (i, k) -> k == 2 * (i % 2) ? 1 : 0));
        assertThat(system.dimensions()).isEqualTo(new LinearSystem.Dimensions(3, 2, 1));
        assertThat(system.kroneckerIndices()).containsExactly(2, 1, 0, 0, 0, 0);
        assertThat(system.isZeroless()).isTrue();
        assertThat(system.autoregression().coefficients()).hasSize(2);
    }

    @Property(tries = 200)
    void realizationReturnsTheResponsesAndOneEchelonForm(@ForAll long seed) {
        Realization drawn = tall(seed);
        LinearSystem system = new LinearSystem(drawn);
        LinearSystem realized = LinearSystem.realize(system.impulseResponses(2 * drawn.order() + 2));
        assertClose(Systems.flat(realized.impulseResponses(30)), Systems.flat(system.impulseResponses(30)), 1e-7);
        assertClose(
                realized.transition().toArray(), system.minimal().transition().toArray(), 1e-5);
        assertThat(realized.dimensions())
                .isEqualTo(new LinearSystem.Dimensions(
                        drawn.order(),
                        Math.min(drawn.order(), drawn.output().rows()),
                        drawn.input().columns()));
        assertClose(realized.output().row(0), Dense.identity(drawn.order()).row(0), 1e-7);
    }

    @Property(tries = 50)
    void aMinimalSystemDropsIdleStates(@ForAll long seed) {
        Realization drawn = tall(seed);
        LinearSystem padded = new LinearSystem(Systems.filtered(drawn, 0));
        assertThat(padded.minimal().transition().rows()).isEqualTo(drawn.order());
        assertClose(
                Systems.flat(padded.minimal().impulseResponses(9)),
                Systems.flat(new LinearSystem(drawn).impulseResponses(9)),
                1e-8);
    }

    @Property(tries = 200)
    void tallSystemsAreZerolessAndDifferencedOnesAreNot(@ForAll long seed) {
        Realization drawn = tall(seed);
        LinearSystem differenced = new LinearSystem(Systems.filtered(drawn, 1));
        assertThat(new LinearSystem(drawn).isZeroless()).isTrue();
        assertClose(
                differenced.zeros().toArray(),
                Dense.of(drawn.input().columns(), 2, (k, part) -> 1 - part).toArray(),
                1e-5);
        assertThatThrownBy(differenced::leftInverse)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("zero at 1.0000");
    }

    @Property(tries = 200)
    void theLeftInverseReturnsTheShocksAndTheAutoregressionIsStable(@ForAll long seed) {
        Realization drawn = tall(seed);
        LinearSystem system = new LinearSystem(drawn);
        Dense shocks = Systems.normal(new Random(~seed), 40, drawn.input().columns());
        List<Matrix> inverse = system.leftInverse();
        Dense found = Systems.outputs(drawn, shocks)
                .lagged(inverse.size())
                .timesTranspose(Dense.beside(inverse.stream().map(Dense::of).toList()));
        assertClose(found.data(), shocks.rowRange(inverse.size() - 1, 40).data(), 1e-6);
        Dense coefficients = Dense.beside(
                system.autoregression().coefficients().stream().map(Dense::of).toList());
        assertThat(new VectorAutoregression(coefficients, Dense.identity(coefficients.rows())).largestRoot())
                .isLessThan(1);
    }

    @Property(tries = 30)
    void secondMomentsAgreeWithTheResponses(@ForAll long seed) {
        LinearSystem system = new LinearSystem(tall(seed));
        List<Dense> responses =
                system.impulseResponses(200).stream().map(Dense::of).toList();
        IntFunction<Dense> moment = lag ->
                Dense.beside(responses.subList(lag, 200)).timesTranspose(Dense.beside(responses.subList(0, 200 - lag)));
        assertClose(
                system.autocovariance(-2).toArray(), moment.apply(2).transpose().toArray(), 1e-9);
        Dense real = moment.apply(0);
        Dense imaginary = real.scaled(0);
        for (int lag = 1; lag < 130; lag++) {
            Dense gamma = moment.apply(lag);
            real = real.plusScaled(Math.cos(0.9 * lag), gamma.plus(gamma.transpose()));
            imaginary = imaginary.plusScaled(-Math.sin(0.9 * lag), gamma.minus(gamma.transpose()));
        }
        assertClose(
                system.spectralDensity(0.9).real().toArray(),
                real.scaled(0.5 / Math.PI).toArray(),
                1e-8);
        assertClose(
                system.spectralDensity(0.9).imaginary().toArray(),
                imaginary.scaled(0.5 / Math.PI).toArray(),
                1e-8);
        LinearSystem.MinimalFactors factors = system.staticFactors();
        assertClose(
                Dense.of(factors.loadings()).rowGram().data(), moment.apply(0).data(), 1e-9);
        assertClose(
                factors.system().autocovariance(0).toArray(),
                Dense.identity(factors.loadings().columns()).toArray(),
                1e-6);
    }

    @Property(tries = 50)
    void allYuleWalkerSolutionsPredictAlike(@ForAll long seed) {
        Random random = new Random(seed);
        Realization drawn = Systems.draw(random, 4, 3, 1);
        LinearSystem system = new LinearSystem(drawn);
        YuleWalker equations = new YuleWalker(IntStream.rangeClosed(0, 3)
                .mapToObj(lag -> Dense.of(system.autocovariance(lag)))
                .toList());
        assertThat(equations.rank()).isEqualTo(6);
        Dense least = equations.solve(6).coefficients();
        Dense other = Dense.beside(Stream.concat(
                        system.autoregression().coefficients().stream().map(Dense::of), Stream.of(new Dense(3, 3)))
                .toList());
        assertThat(least.norm()).isLessThan(other.norm());
        Dense past = Systems.outputs(drawn, Systems.normal(random, 30, 1)).lagged(3);
        assertClose(
                past.timesTranspose(least).data(), past.timesTranspose(other).data(), 1e-5);
        assertClose(
                equations.solve(6).innovations().data(),
                drawn.responses(1).get(0).rowGram().data(),
                1e-5);
    }

    @Example
    void aScalarMovingAverageHasItsZeroAndBadInputIsNamed() {
        List<Matrix> responses = DoubleStream.of(1, 0.5, 0, 0)
                .mapToObj(value -> Matrix.of(1, 1, (a, b) -> value))
                .toList();
        assertClose(LinearSystem.realize(responses).zeros().row(0), new double[] {-2, 0}, 1e-9);
        Matrix one = responses.get(0);
        assertThat(LinearSystem.of(one, one, one).isZeroless()).isTrue();
        assertThat(LinearSystem.of(one, responses.get(2), one).dimensions())
                .isEqualTo(new LinearSystem.Dimensions(0, 0, 0));
        assertThatThrownBy(() -> LinearSystem.of(one, one, one).autocovariance(0))
                .hasMessageContaining("unit or explosive");
        assertThatThrownBy(() -> LinearSystem.realize(responses.subList(0, 3))).hasMessageContaining("Give more");
        assertThatThrownBy(() -> LinearSystem.of(one, Matrix.of(2, 1, (a, b) -> 1), one))
                .hasMessageContaining("2 x 1");
    }
}
