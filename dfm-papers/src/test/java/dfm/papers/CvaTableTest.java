package dfm.papers;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Design;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.cva.CvaEstimator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CvaTableTest {
    @Test
    void theStationaryFormIsWithinTheTolerance() {
        PublishedTable.Reproduction result =
                PublishedTables.named("cva").run(new PublishedTable.Request(Optional.empty(), OptionalInt.of(4), 1, 2));
        assertThat(result.passed()).as("%s", result.tables()).isTrue();
        assertThat(result.notes().get(0)).contains("The system is ours");
    }

    @Test
    void theDefaultRulesFindTheIntegersToo() {
        for (int periods : new int[] {200, 800, 1600}) {
            assertThat(IntStream.range(0, 40)
                            .mapToObj(seed -> CvaEstimator.builder()
                                    .ownLags(0)
                                    .build()
                                    .fit(new CvaDesign()
                                            .draw(Parameters.defaults(), 50, periods, seed)
                                            .panel()))
                            .filter(model -> model.factorCount() == 5 && model.order() == 3 && model.shockCount() == 2)
                            .count())
                    .isGreaterThanOrEqualTo(38);
        }
    }

    @Test
    void theFormsAreFiltersOfOneDraw() {
        Function<String, Design.Draw> draw = form -> new CvaDesign()
                .draw(Parameters.of(Spec.parse("cva(form=" + form + ")"), new CvaDesign().parameters()), 7, 30, 5);
        Transforms difference = Transforms.all(Transform.DIFF);
        Design.Draw stationary = draw.apply("stationary");
        assertClose(
                draw.apply("differenced").panel().last(29),
                difference.apply(stationary.panel()).last(29),
                1e-12);
        assertClose(
                difference.apply(draw.apply("integrated").factors()).last(29),
                stationary.factors().last(29),
                1e-12);
    }
}
