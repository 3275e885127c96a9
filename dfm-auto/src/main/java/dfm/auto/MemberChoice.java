package dfm.auto;

import dfm.api.Cycle;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Transform;
import dfm.auto.adaptive.AdaptiveModel;
import dfm.core.data.LevelTests;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The members that suit a panel, beside the main one.
 *
 * @param stationary whether few series wander
 * @param seasonal whether many have seasonal means
 * @param twoSeasons whether many follow the calendar's second cycle
 * @param leads whether some series clearly lead others
 */
record MemberChoice(Panel window, boolean stationary, boolean seasonal, boolean twoSeasons, boolean leads) {
    /** The periodic family pays once a third or so of the series have seasons. */
    private static final double SEASONAL_SHARE = 0.3;

    /** It needs two cycles before the holdout, which takes a third of the window. */
    private static final int FEWEST_CYCLES = 3;

    /** A periodic VAR has series^2 coefficients in each season, so wider panels go without. */
    private static final int WIDEST_VAR = 60;

    /**
     * The filter of moving spectra takes as long as all other members, so it is tried only from this lead strength on. Returns
     * have about 0, monthly macro data 0.1, and 80 series that get shocks with delays of up to four periods 0.4.
     */
    private static final double CLEAR_LEADS = 0.2;

    /** The strength's standard error is about 2 over the periods, so with fewer, noise would reach that level. */
    private static final int FEWEST_FOR_LEADS = 60;

    /** Prior weights, beside the 1 of the main member. A peer is as good on the panels that it is chosen for. */
    private static final double PEER = 1;

    /** These members are worse alone, but err in other ways. */
    private static final double COMPLEMENT = 0.2;

    /** It is the best member on some panels with leads and a complement on others, which the holdout tells apart. */
    private static final double FILTER = 0.5;

    private static final double FACTORS = 0.15;
    private static final double MEAN = 0.1;
    private static final double AUTOREGRESSION = 0.05;

    /** A benchmark that gets weight only if the holdout shows that the others fail. */
    private static final double SAFEGUARD = 0.01;

    static MemberChoice of(AdaptiveModel main) {
        List<Transform> transforms = main.mainTransforms();
        boolean stationary = !LevelTests.manyAreBestDifferenced(transforms);
        return new MemberChoice(
                main.rows(),
                stationary,
                (double) main.seasonalSeries().length / Math.max(1, transforms.size()) >= SEASONAL_SHARE,
                (double) main.doublySeasonalSeries().length / Math.max(1, transforms.size()) >= SEASONAL_SHARE,
                stationary && main.rows().periods() >= FEWEST_FOR_LEADS && main.leadStrength() >= CLEAR_LEADS);
    }

    /** Returns the members' specs with their prior weights. */
    Map<String, Double> priors() {
        List<Cycle> cycles = window.timeline().cycles();
        boolean periodic = stationary
                && seasonal
                && window.periods()
                        >= FEWEST_CYCLES * cycles.get(twoSeasons ? 1 : 0).period();
        Map<String, Double> priors = new LinkedHashMap<>();
        if (periodic) {
            UnaryOperator<String> both = spec -> twoSeasons
                    ? Spec.parse(withPeriod(spec))
                            .with("long-period", Integer.toString(cycles.get(1).period()))
                            .toString()
                    : withPeriod(spec);
            priors.put(both.apply("periodic"), PEER);
            priors.put(both.apply("par"), COMPLEMENT);
            if (window.seriesCount() <= WIDEST_VAR) {
                priors.put(both.apply("pvar(dynamics=shrunk)"), PEER);
            }
            priors.put(withPeriod("seasonal-mean"), SAFEGUARD);
        } else if (twoSeasons) {
            // No other member knows the long cycle, and a holdout of a few steps would not show what that costs.
            return priors;
        } else if (stationary && seasonal) {
            priors.put(withPeriod("seasonal-mean"), COMPLEMENT);
        } else if (stationary) {
            priors.put("pca", FACTORS);
            priors.put("mean", MEAN);
            if (leads) {
                priors.put("spectral-filter", FILTER);
            }
        }
        priors.put("ar", !stationary || periodic ? SAFEGUARD : AUTOREGRESSION);
        return priors;
    }

    /** In trading data an estimator must be told the period. */
    private String withPeriod(String spec) {
        int period = window.timeline().cycles().get(0).period();
        return period == window.timeline().period()
                ? spec
                : Spec.parse(spec).with("period", Integer.toString(period)).toString();
    }

    String describe() {
        return "those for a " + (seasonal ? "seasonal panel" : "panel")
                + (stationary ? " that is stationary" : " that wanders")
                + (leads ? ", with leads and lags" : "");
    }
}
