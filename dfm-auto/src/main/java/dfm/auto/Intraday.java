package dfm.auto;

import dfm.api.Estimator;
import dfm.api.Panel;
import dfm.auto.adaptive.AdaptiveModel;
import dfm.auto.combination.FittedMember;
import dfm.auto.combination.MemberWeights;
import dfm.auto.combination.SeriesTrust;
import dfm.auto.intraday.DayAheadModel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** How {@code auto} joins the day-ahead regressions to its main member, for rows within the day. */
final class Intraday {
    /**
     * The main member's weights at step 1 and later. It is made for the next row, and soon falls far behind. A holdout of a
     * few dozen rows could not tell, so the weights are fixed.
     */
    private static final double FIRST = 0.5;

    private static final double LATER = 0.02;

    /** The main member sees this many weeks: plenty for its weekly means, and a bound on its time. */
    private static final int WEEKS = 26;

    static final MemberWeights WEIGHTS =
            new MemberWeights(new double[] {FIRST, 1 - FIRST}, new double[] {LATER, 1 - LATER}, 1, SeriesTrust.NONE);

    private Intraday() {}

    /** Returns the rows that the main member is fitted to. */
    static Panel recent(Panel window) {
        return DayAheadModel.suits(window.timeline())
                ? window.last(WEEKS * window.timeline().cycles().get(1).period())
                : window;
    }

    /** Fits the day-ahead member to the series in which the main one has found a daily pattern, if there are any. */
    static Optional<FittedMember> member(Panel window, AdaptiveModel main, List<String> known) {
        List<String> seasonal = Arrays.stream(main.seasonalSeries())
                .mapToObj(main.rows().series()::get)
                .toList();
        if (seasonal.isEmpty() || !DayAheadModel.suits(window.timeline())) {
            return Optional.empty();
        }
        Estimator estimator = DayAheadModel.estimator(seasonal, known);
        return Optional.of(new FittedMember(DayAheadModel.NAME, estimator, estimator.fit(window), 1));
    }
}
