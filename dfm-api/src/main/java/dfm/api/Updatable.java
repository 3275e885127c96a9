package dfm.api;

/** A model that can follow a stream of data. */
public interface Updatable extends Forecaster {
    /** Returns the model after rows that continue its data. Each model says whether that estimates it anew. */
    Updatable update(Panel newRows);
}
