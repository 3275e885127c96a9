package dfm.core.known;

import dfm.api.FactorModel;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.numerics.Dense;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Gives any estimator series that are known in advance, as a regression whose errors follow that estimator's model:
 * y_t = B_0 x_t + ... + B_L x_t-L + u_t.
 */
public final class KnownRegression implements Storable.Restorer {
    /** For maximum likelihood, the model and the slopes are each estimated given the other this often. */
    private static final int ROUNDS = 3;

    /** Within a round, the slopes are renewed until they move by less than this share, or this often. */
    private static final double SETTLED = 1e-4;

    private static final int MOST_PASSES = 8;

    /** In plain steps. It suits factors that absorb 99% of an error. */
    private static final double LONGEST_STEP = 100;

    private final Storable.Restorer errors;
    private final KnownSeries known;
    private final Function<Timeline, KnownDesign> design;
    private final OptionalInt noiseLags;

    private KnownRegression(
            Storable.Restorer errors,
            List<String> known,
            Function<Timeline, KnownDesign> design,
            OptionalInt noiseLags) {
        this.errors = errors;
        this.known = new KnownSeries(known);
        this.design = design;
        this.noiseLags = noiseLags;
    }

    /** Finds the slopes first, and then fits the estimator to what they leave. */
    public static KnownRegression of(
            Storable.Restorer errors, List<String> known, Function<Timeline, KnownDesign> design) {
        if (known.isEmpty()) {
            throw new InputException("Name at least one series that is known in advance.");
        }
        return new KnownRegression(errors, known, design, OptionalInt.empty());
    }

    /**
     * Goes on to maximize a factor model's likelihood over the slopes too. Their EM step is a regression of what the smoothed
     * factors leave.
     *
     * @param order that of the autoregression of each series' noise
     */
    public KnownRegression byMaximumLikelihood(int order) {
        return new KnownRegression(errors, known.names(), design, OptionalInt.of(order));
    }

    @Override
    public KnownRegressionModel fit(Panel history) {
        Panel targets = history.select(known.targets(history));
        Panel regressors = history.select(known.names());
        for (int k = 0; k < regressors.seriesCount(); k++) {
            if (regressors.gaps(k) == regressors.periods()) {
                throw new InputException("Series \"" + known.names().get(k)
                        + "\" is known in advance, but has no past values to learn its effect from.");
            }
        }
        KnownDesign first = design.apply(history.timeline());
        KnownEffects effects = KnownEffects.fit(targets, regressors, first);
        Storable model = (Storable) errors.fit(effects.removeFrom(targets, regressors));
        for (int round = 0; round < ROUNDS && noiseLags.isPresent(); round++) {
            effects = givenFactors(model, effects, targets, regressors, first.withErrorLags(noiseLags.getAsInt()));
            model = (Storable) errors.fit(effects.removeFrom(targets, regressors));
        }
        return KnownRegressionModel.of(model, known, effects, history);
    }

    private static KnownEffects givenFactors(
            Storable model, KnownEffects start, Panel targets, Panel regressors, KnownDesign design) {
        UnaryOperator<KnownEffects> step = effects -> {
            Panel common = ((FactorModel) model.applyTo(effects.removeFrom(targets, regressors))).commonComponents();
            int skipped = targets.periods() - common.periods();
            return KnownEffects.fit(
                    targets.withValues(
                            (t, i) -> t < skipped ? Double.NaN : targets.get(t, i) - common.get(t - skipped, i)),
                    regressors,
                    design);
        };
        KnownEffects effects = start;
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            KnownEffects next = extrapolated(effects, step);
            boolean settled = next.slopes().minus(effects.slopes()).norm()
                    <= SETTLED * next.slopes().norm();
            effects = next;
            if (settled) {
                break;
            }
        }
        return effects;
    }

    /**
     * The factors absorb most of an error that lies along their loadings, so plain steps crawl. This takes two, extrapolates
     * as Varadhan and Roland (2008) do, and takes a third.
     */
    private static KnownEffects extrapolated(KnownEffects start, UnaryOperator<KnownEffects> step) {
        KnownEffects once = step.apply(start);
        KnownEffects twice = step.apply(once);
        Dense change = once.slopes().minus(start.slopes());
        Dense curvature = twice.slopes().minus(once.slopes()).minus(change);
        double length = change.norm() / curvature.norm();
        if (!(length > 1)) {
            return twice;
        }
        double held = Math.min(length, LONGEST_STEP);
        return step.apply(new KnownEffects(
                start.centres(), start.slopes().plus(change.scaled(2 * held)).plus(curvature.scaled(held * held))));
    }

    @Override
    public KnownRegressionModel restore(ModelState state) {
        return KnownRegressionModel.restore(state, errors);
    }
}
