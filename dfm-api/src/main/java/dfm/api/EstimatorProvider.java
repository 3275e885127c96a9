package dfm.api;

import java.util.List;
import java.util.ServiceLoader;

/** Offers an estimator under a name. Found by {@link ServiceLoader}; the built-in estimators come the same way. */
public interface EstimatorProvider {
    /** Returns the name in a spec: letters, digits and hyphens. */
    String name();

    /** Returns one line on what the estimator does. */
    String summary();

    /** Returns the settings that a spec may give. */
    List<Parameter<?>> parameters();

    /**
     * Creates the estimator.
     *
     * @throws InputException if the values do not go together
     */
    Estimator create(Parameters values);

    /** Returns the type of the fitted models, which shows their abilities before any fit. */
    default Class<? extends Forecaster> modelType() {
        return Forecaster.class;
    }

    /** Tells whether other specs may stand among the arguments, as in {@code combine(ar,pca)}. */
    default boolean takesMembers() {
        return false;
    }

    /** A provider that takes its declarations in the constructor. */
    abstract class Declared implements EstimatorProvider {
        private final String name;
        private final String summary;
        private final Class<? extends Forecaster> modelType;
        private final List<Parameter<?>> parameters;

        /** Declares the estimator. */
        protected Declared(
                String name, String summary, Class<? extends Forecaster> modelType, Parameter<?>... parameters) {
            this.name = name;
            this.summary = summary;
            this.modelType = modelType;
            this.parameters = List.of(parameters);
        }

        @Override
        public final String name() {
            return name;
        }

        @Override
        public final String summary() {
            return summary;
        }

        @Override
        public final Class<? extends Forecaster> modelType() {
            return modelType;
        }

        @Override
        public final List<Parameter<?>> parameters() {
            return parameters;
        }
    }
}
