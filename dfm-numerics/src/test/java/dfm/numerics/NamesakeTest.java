package dfm.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NamesakeTest {
    @Test
    void onlyTheSystemsOpenBlasStandsInTheWayOfOurs() {
        String harmless = """
                7f00-7f01 r-xp 0 08:01 1 /home/a/.javacpp/cache/openblas.jar/org/bytedeco/openblas/libopenblas.so.0
                7f02-7f03 r-xp 0 08:01 2 /home/a/env/numpy.libs/libopenblas64_p-r0-15028c96.3.21.so
                """;
        String system = "/usr/lib/x86_64-linux-gnu/openblas-pthread/libopenblasp-r0.3.21.so";
        assertThat(OpenBlas.namesake(harmless)).isEmpty();
        assertThat(OpenBlas.namesake(harmless + "7f04-7f05 r-xp 0 08:01 3 " + system))
                .contains(system);
    }
}
