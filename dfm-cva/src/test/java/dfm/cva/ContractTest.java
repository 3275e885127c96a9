package dfm.cva;

import dfm.testing.EstimatorContract;
import org.junit.jupiter.api.Nested;

class ContractTest {
    @Nested
    class Cva extends EstimatorContract {
        @Override
        protected String spec() {
            return "cva(factors=2)";
        }
    }

    @Nested
    class SingularAr extends EstimatorContract {
        @Override
        protected String spec() {
            return "singular-ar(factors=2,lags=2)";
        }
    }
}
