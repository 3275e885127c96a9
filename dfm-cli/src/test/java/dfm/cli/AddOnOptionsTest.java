package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.numerics.Backend;
import dfm.numerics.Backends;
import org.junit.jupiter.api.Test;

class AddOnOptionsTest {
    @Test
    void anAbsentAddOnSaysHowToGetIt() {
        Run.dfm("montecarlo", "--spark", "local[2]").assertRefused("dfm-spark-VERSION.zip");
        Run.dfm("list", "--backend", "nd4j").assertRefused("--backend", "dfm-nd4j-VERSION.zip");
    }

    @Test
    void aBackEndIsChosenForOneCommand() {
        Backend before = Backends.current();
        assertThat(Run.dfm("--backend", "commons-math", "montecarlo", "-e", "pca", "--replications", 2)
                        .result())
                .contains("pca");
        assertThat(Backends.current()).isSameAs(before);
        Run.dfm("list", "--backend", "openblass").assertRefused("openblas");
    }
}
