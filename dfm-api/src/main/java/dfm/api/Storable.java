package dfm.api;

/** A model that can be saved, and used on newer data without a new fit. */
public interface Storable extends Forecaster {
    /** Returns the spec of an estimator that is a {@link Restorer} of this model. */
    Spec spec();

    /** Returns the periods that the model has seen. Its forecasts start after them. */
    Timeline span();

    /** Returns all that the restored model needs to give the same results to the last digit. */
    ModelState state();

    /**
     * Returns a model with the same parameters and scaling that forecasts from the end of other data.
     *
     * @throws InputException if one of the model's series is absent; further series are ignored
     */
    Storable applyTo(Panel history);

    /** An estimator whose models are storable. */
    interface Restorer extends Estimator {
        /**
         * Rebuilds a model from its {@link Storable#state()}.
         *
         * @throws InputException if the state is damaged
         */
        Storable restore(ModelState state);
    }
}
