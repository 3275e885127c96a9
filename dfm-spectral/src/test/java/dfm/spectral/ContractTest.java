package dfm.spectral;

import dfm.testing.EstimatorContract;
import org.junit.jupiter.api.Nested;

class ContractTest {
    @Nested
    class Spectral extends EstimatorContract {
        @Override
        protected String spec() {
            return "spectral(factors=2,lags=1)";
        }
    }

    @Nested
    class Lmdfm extends EstimatorContract {
        @Override
        protected String spec() {
            return "lmdfm(factors=2,lags=3)";
        }
    }

    @Nested
    class SpectralPlus extends EstimatorContract {
        @Override
        protected String spec() {
            return "spectral-plus(factors=2)";
        }
    }

    @Nested
    class SpectralFilter extends EstimatorContract {
        @Override
        protected String spec() {
            return "spectral-filter(factors=4)";
        }
    }

    @Nested
    class Gdfm extends EstimatorContract {
        @Override
        protected String spec() {
            return "gdfm(factors=2)";
        }
    }
}
