package dfm.api;

/** A model that explains its series by a few common factors. All panels cover the periods that it was fitted to. */
public interface FactorModel extends Forecaster {
    /** Returns the factors, named {@code f1}, {@code f2} and so on. */
    Panel factors();

    /** Returns each series' response to the factors of the same period, in its own units: series by factors. */
    Matrix loadings();

    /** Returns the part of each series that its mean and the factors explain, in its own units. */
    Panel commonComponents();

    /** Returns the data with its gaps filled by the model. */
    Panel filled();
}
