package dfm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class SpecProperties {
    @Test
    void readsMembersAndArgumentsAndKeepsTheTypedText() {
        Spec spec = Spec.parse("combine( ar, pca(factors = 4), rule=median )");
        assertThat(spec.members()).containsExactly(Spec.parse("ar"), Spec.parse("pca(factors=4)"));
        assertThat(spec.arguments()).isEqualTo(Map.of("rule", List.of("median")));
        assertThat(spec).hasToString("combine( ar, pca(factors = 4), rule=median )");
    }

    @Test
    void aGridGivesEveryCombination() {
        assertThat(Spec.parse("c(a(x=1|2),y=3|4)").candidates())
                .map(Spec::toString)
                .containsExactly("c(a(x=1),y=3)", "c(a(x=1),y=4)", "c(a(x=2),y=3)", "c(a(x=2),y=4)");
    }

    @Test
    void refusesMistakesAndWhatIsPastTheLimits() {
        assertThatThrownBy(() -> Spec.parse("pca(factors=4")).hasMessageContaining("character 14");
        assertThatThrownBy(() -> Spec.parse("pca(a=1,a=2)")).hasMessageContaining("twice");
        assertThatThrownBy(() -> Spec.parse("a(".repeat(100_000))).hasMessageContaining("at most 8 deep");
        String ten = "=0|1|2|3|4|5|6|7|8|9";
        assertThat(Spec.parse("a(x" + ten + ",y" + ten + ",z" + ten + ")").candidates())
                .hasSize(1000);
        assertThatThrownBy(() -> Spec.parse("a(w=1|2,x" + ten + ",y" + ten + ",z" + ten + ")"))
                .hasMessageContaining("more than 1000");
    }

    @Property(tries = 500)
    void anyValueReadsBack(@ForAll("texts") String value) {
        assertThat(Spec.parse(Spec.parse("a").with("key", value).toString())
                        .arguments()
                        .get("key"))
                .containsExactly(value);
    }

    @Property(tries = 3000)
    void damagedTextEndsInASpecOrOurOwnError(@ForAll("texts") String text) {
        try {
            Spec spec = Spec.parse("a(" + text + ")");
            assertThat(spec.candidates()).isNotEmpty().allMatch(one -> Spec.parse(one.toString())
                    .equals(one));
        } catch (InputException e) {
            assertThat(e.getMessage()).endsWith(".");
        }
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.strings().withChars("ab1,()=|\" \u2003\n").ofMaxLength(12);
    }
}
