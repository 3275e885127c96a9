package dfm.auto;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecaster;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Transform;
import dfm.api.Warning;
import dfm.core.data.FactorSettings;
import dfm.core.data.Windows;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Offers {@code auto}: it reads the window, picks members that suit it, and weighs them by their errors out of sample. */
public final class Auto extends EstimatorProvider.Declared {
    private static final Parameter<Optional<Double>> OUTLIERS = Parameter.number(
                    "outliers",
                    4,
                    0.5,
                    Double.POSITIVE_INFINITY,
                    "Clips values this many interquartile ranges from the median, and changes at half as many.")
            .or("off")
            .withDefault(Optional.of(4.0));

    /** The panel counts as stationary, or as seasonal, if this share of its series is. */
    private static final double STATIONARY_SHARE = 0.7;

    private static final double SEASONAL_SHARE = 0.3;
    private static final int WIDEST_VAR = 60;
    private static final int HOLDOUT = 36;

    /** The periodic family needs two cycles before the holdout, which takes a third of the window. */
    private static final int FEWEST_CYCLES = 3;

    /** Beyond this many cells the holdout costs more time than it is worth, and the prior weights stand. */
    private static final int LARGEST_WITH_HOLDOUT = 100_000;

    public Auto() {
        super(
                "auto",
                "Picks transforms and seasonal terms, and combines the families with the benchmarks.",
                Combination.WithCovariance.class,
                FactorSettings.WINDOW,
                OUTLIERS);
    }

    @Override
    public Estimator create(Parameters settings) {
        return new Selector(settings.toSpec(this), settings, settings.estimators());
    }

    private record Selector(Spec spec, Parameters settings, Estimators available) implements Storable.Restorer {
        @Override
        public Forecaster fit(Panel history) {
            Panel window = Windows.window(history, settings, 3);
            Estimator main = estimator(Adaptive.NAME);
            Adaptive adaptive = (Adaptive) main.fit(window);
            boolean stationary = adaptive.share(view -> view.transform() == Transform.NONE) >= STATIONARY_SHARE;
            boolean seasonal = adaptive.share(View::isSeasonal) >= SEASONAL_SHARE;

            List<Member> members = new ArrayList<>(List.of(new Member(Adaptive.NAME, main, adaptive, 1)));
            List<Warning> leftOut = new ArrayList<>();
            rivals(stationary, seasonal, window).forEach((name, prior) -> {
                if (available.has(Spec.parse(name).name())) {
                    Member.fit(name, estimator(name), prior, window, leftOut).ifPresent(members::add);
                }
            });
            boolean tested = (long) window.periods() * window.seriesCount() <= LARGEST_WITH_HOLDOUT;
            // pca keeps its prior weight: it runs its regressions anew for each forecast, which would triple the time.
            Weights weights = tested
                    ? Weights.fromErrors(members, Holdout.of(members, window, HOLDOUT, member -> !member.label()
                            .equals("pca")))
                    : Weights.prior(members);

            List<String> notes = new ArrayList<>();
            adaptive.details().forEach((label, text) -> notes.addAll(List.of(label, text)));
            notes.addAll(List.of(
                    "members",
                    "those for a " + (seasonal ? "seasonal panel" : "panel")
                            + (stationary ? " that is stationary" : " that wanders")
                            + (tested
                                    ? ", weighted by their errors at the window's last origins"
                                    : ", with fixed weights, since the panel is large")));
            leftOut.forEach(warning -> notes.addAll(List.of("left out " + notes.size() / 2, warning.message())));
            return Combination.of(
                    spec,
                    List.copyOf(members),
                    new Combination.Recipe(
                            weights, false, 1, window.series(), window.timeline(), List.copyOf(notes), List.of()));
        }

        /** Returns the further members, with their prior weights beside the 1 of the main one. */
        private static Map<String, Double> rivals(boolean stationary, boolean seasonal, Panel window) {
            boolean manyCycles = window.periods()
                    >= FEWEST_CYCLES * window.timeline().frequency().period();
            Map<String, Double> priors = new LinkedHashMap<>();
            if (stationary && seasonal && manyCycles) {
                priors.put("periodic", 1.0);
                priors.put("par", 0.2);
                if (window.seriesCount() <= WIDEST_VAR) {
                    priors.put("pvar(dynamics=shrunk)", 1.0);
                }
                priors.put("seasonal-mean", 0.01);
            } else if (stationary && seasonal) {
                priors.put("seasonal-mean", 0.2);
            } else if (stationary) {
                priors.put("pca", 0.15);
                priors.put("mean", 0.1);
            }
            priors.put("ar", !stationary || (seasonal && manyCycles) ? 0.01 : 0.05);
            return priors;
        }

        private Estimator estimator(String member) {
            return member.equals(Adaptive.NAME)
                    ? new Adaptive.Fitter(settings.get(OUTLIERS).orElse(Double.MAX_VALUE), available)
                    : available.create(member);
        }

        @Override
        public Storable restore(ModelState state) {
            return Combination.restore(spec, state, this::estimator);
        }
    }
}
