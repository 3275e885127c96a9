package dfm.api;

import java.util.List;
import java.util.ServiceLoader;

/** A way to simulate panels, offered under a name. Found by {@link ServiceLoader}, like an estimator. */
public interface Design {
    /** Returns the name in a spec: letters, digits and hyphens. */
    String name();

    /** Returns one line on what the design draws. */
    String summary();

    /** Returns the settings that a spec may give. */
    default List<Parameter<?>> parameters() {
        return List.of();
    }

    /**
     * Draws a panel. The same arguments give the same panel.
     *
     * @throws InputException if the size does not suit the design
     */
    Draw draw(Parameters values, int series, int periods, long seed);

    /**
     * A simulated panel and the truth behind it.
     *
     * @param panel what an estimator sees
     * @param factors the true factors on the same calendar; no series where there are none
     */
    record Draw(Panel panel, Panel factors) {}
}
