package dfm.eval.run;

import dfm.api.Design;
import dfm.api.Estimator;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/**
 * What a task can name, on the machine where it runs.
 *
 * @param estimators gives the estimator of a spec or a name
 */
public record Toolkit(Function<String, Estimator> estimators, Designs designs) {
    /** Draws a panel from a design's spec. */
    @FunctionalInterface
    public interface Designs {
        Design.Draw draw(String design, int series, int periods, long seed);
    }

    /** Makes a toolkit on another machine, to which it is serialized, from that machine's copies of the plug-ins. */
    @FunctionalInterface
    public interface Loader extends Serializable {
        Toolkit load(List<Path> plugins);
    }
}
