package dfm.eval.run;

import dfm.api.InputException;
import dfm.numerics.AddOns;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.ServiceLoader;

/** A way to run tasks on other machines, as a service. The add-on dfm-spark provides it. */
public interface Cluster {
    /** Where to run, and how the toolkit is made there. */
    record Request(String master, List<Path> plugins, Toolkit.Loader loader) {}

    /**
     * Returns a runner, which the caller closes.
     *
     * @throws InputException if the master cannot be reached
     */
    TaskRunner connect(Request request, Duration timeLimit);

    static Cluster installed() {
        return ServiceLoader.load(Cluster.class).findFirst().orElseThrow(() -> AddOns.absent("spark"));
    }
}
