package dfm.cli.data;

import dfm.api.Panel;
import dfm.api.Warning;
import dfm.core.data.TransformChoice;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Notices a file of prices or levels that was given without a transform. */
public final class Levels {
    private static final int MOST_TESTED = 100;

    private Levels() {}

    /** Returns a warning if no transform was asked for or applied, and most series need a difference. */
    public static Optional<Warning> untransformed(DataOptions options, Data data) {
        Panel panel = data.panel();
        if (options.transform != null || data.isTransformed()) {
            return Optional.empty();
        }
        int tested = Math.min(MOST_TESTED, panel.seriesCount());
        List<String> sample = IntStream.range(0, tested)
                .mapToObj(k -> panel.series().get((int) ((long) k * panel.seriesCount() / tested)))
                .toList();
        long wandering = sample.stream()
                .filter(name -> TransformChoice.choose(panel.column(name)).order() > 0)
                .count();
        return 2 * wandering <= tested
                ? Optional.empty()
                : Optional.of(new Warning(
                        "levels",
                        "Most series wander like prices or levels, and factor models and covariances need stationary data."
                                + " Add --transform auto or logdiff, with --levels for forecasts in the file's units."
                                + " --transform none keeps them as they are."));
    }
}
