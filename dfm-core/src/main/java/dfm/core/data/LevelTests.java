package dfm.core.data;

import dfm.api.Panel;
import dfm.api.Transform;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The three answers to "is this in levels?". They differ on purpose, since a wrong answer costs each caller something else.
 */
public final class LevelTests {
    /** A sample of this many series settles a majority, and keeps a wide panel quick. */
    private static final int MOST_TESTED = 100;

    /** Changes with this share of a series' variance mean a first autocorrelation above 0.975. */
    private static final double SMALL_CHANGES = 0.05;

    /** Models for stationary panels stay useful while up to three series in ten wander. */
    private static final double STATIONARY_SHARE = 0.7;

    private LevelTests() {}

    /** By the unit-root tests of {@link TransformChoice}. It decides on a warning, so it may be eager. */
    public static boolean mostNeedADifference(Panel panel) {
        int tested = Math.min(MOST_TESTED, panel.seriesCount());
        long wandering = IntStream.range(0, tested)
                .mapToObj(k -> panel.column((int) ((long) k * panel.seriesCount() / tested)))
                .filter(series -> TransformChoice.choose(series).order() > 0)
                .count();
        return 2 * wandering > tested;
    }

    /** By the size of a series' changes. It alters a model, so it takes only the clearest cases. */
    public static boolean hasSmallChanges(double[] column) {
        double[] values = Vectors.observed(column);
        double[] changes = Vectors.of(values.length - 1, k -> values[k + 1] - values[k]);
        return Vectors.variance(changes) < SMALL_CHANGES * Vectors.variance(values);
    }

    /** By the transform under which each series' own model has the highest likelihood, where such models are at hand. */
    public static boolean manyAreBestDifferenced(List<Transform> best) {
        long asTheyAre =
                best.stream().filter(transform -> transform.order() == 0).count();
        return (double) asTheyAre / Math.max(1, best.size()) < STATIONARY_SHARE;
    }
}
