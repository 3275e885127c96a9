package dfm.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.Example;

class CommonsMathProperties extends BackendContract {
    @Override
    protected Backend backend() {
        return new CommonsMath();
    }

    @Example
    void takesOverWithOneWarningWhereOpenBlasDoesNotLoad() {
        Backends.Choice choice = Backends.choose("openblas", () -> {
            throw new UnsatisfiedLinkError("no jniopenblas");
        });
        assertThat(choice.backend()).isInstanceOf(CommonsMath.class);
        assertThat(choice.warnings()).singleElement().asString().contains("no jniopenblas");
        assertThatThrownBy(() -> Backends.choose("openbals", OpenBlas::new))
                .hasMessageContaining("Did you mean \"openblas\"");
    }
}
