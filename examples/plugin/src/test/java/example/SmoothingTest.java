package example;

import dfm.api.Estimators;
import dfm.eval.Check;
import dfm.eval.Conformance;
import org.junit.jupiter.api.Test;

class SmoothingTest {
    @Test
    void conforms() {
        Check.assertAll(Conformance.check(Estimators.installed().create("smoothing")));
    }
}
