package dfm.pca;

import dfm.testing.EstimatorContract;
import org.junit.jupiter.api.Nested;

class ContractTest {
    @Nested
    class Direct extends EstimatorContract {
        @Override
        protected String spec() {
            return "pca(factors=2)";
        }
    }

    @Nested
    class IteratedByLeastSquares extends EstimatorContract {
        @Override
        protected String spec() {
            return "pca(factors=2,method=iterated,shrinkage=0,lag-rule=bic,generalized=true,own-lags=3)";
        }
    }

    @Nested
    class DirectWithChosenLags extends EstimatorContract {
        @Override
        protected String spec() {
            return "pca(factors=2,lag-rule=aic,own-lags=2,identification=loadings)";
        }
    }

    @Nested
    class Favar extends EstimatorContract {
        @Override
        protected String spec() {
            return "favar(factors=2,observed=y12)";
        }
    }
}
