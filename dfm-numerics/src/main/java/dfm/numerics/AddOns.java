package dfm.numerics;

import dfm.api.InputException;

/** The parts of dfm that are installed on their own. */
public final class AddOns {
    private AddOns() {}

    /** Returns the error that says how to get an add-on. */
    public static InputException absent(String name) {
        return new InputException("The add-on " + name + " is not installed. Unpack dfm-" + name
                + "-VERSION.zip in the folder that holds bin and lib; \"mvn package\" builds it in dfm-" + name
                + "/target. A program of your own needs dfm:dfm-" + name + " on its class path.");
    }
}
