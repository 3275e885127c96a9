package dfm.kalman;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Why a nowcast changed between two vintages, under one set of parameters (Banbura and Modugno, 2014).
 *
 * <p>The previous nowcast, the revisions and the impacts of the releases sum to the new nowcast. All are in the target's
 * units.
 *
 * @param previous the nowcast of the same period from the older vintage
 * @param revisions the effect of the values of the older vintage that were changed or withdrawn
 * @param releases the values that only the newer vintage has, by period and then by series
 */
public record News(double previous, double revisions, List<Release> releases) {
    /** Copies the list. */
    public News {
        releases = List.copyOf(releases);
    }

    /**
     * One newly published value.
     *
     * @param period its month, or its quarter for a quarterly series
     * @param block the smallest block that the series loads on; {@code all} in a model without blocks
     * @param actual the value in the series' units, after the outlier rule if that is on
     * @param expected its expectation given the revised older vintage
     * @param weight the change in the nowcast for each unit of surprise
     */
    public record Release(String series, String period, String block, double actual, double expected, double weight) {
        /** Returns the weight times the surprise. */
        public double impact() {
            return weight * (actual - expected);
        }
    }

    /** Returns the sum of the releases' impacts. */
    public double impact() {
        return releases.stream().mapToDouble(Release::impact).sum();
    }

    /** Returns the impacts summed by each release's block, in alphabetical order. They add up to {@link #impact()}. */
    public Map<String, Double> impactByBlock() {
        return Collections.unmodifiableMap(releases.stream()
                .collect(Collectors.groupingBy(
                        Release::block, TreeMap::new, Collectors.summingDouble(Release::impact))));
    }
}
