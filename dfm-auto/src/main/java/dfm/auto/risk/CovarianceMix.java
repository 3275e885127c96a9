package dfm.auto.risk;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimators;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.auto.combination.FittedMember;
import dfm.auto.combination.StoredMember;
import dfm.core.data.Backfill;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The covariance forecasts of {@code auto}: half from {@link DynamicCovariance}, and half from estimators that err in other
 * ways. A minimum-variance portfolio seeks out each estimate's errors, and their mean has fewer. With few series, a share
 * goes to {@link HalfLifeMix}.
 */
public final class CovarianceMix {
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());
    private static final List<String> OTHERS = List.of("spectral-plus", "ledoit-wolf");

    /** With more series, the quicker half-lives have fewer rows than a correlation matrix needs. */
    private static final int MOST_FOR_HALF_LIVES = 30;

    /**
     * Moving correlations gain with the window's length and lose with their number. They get half the weight for this many series
     * over two years of trading days.
     */
    private static final double EVEN_SERIES = 8;

    private static final double EVEN_PERIODS = 500;

    /** What is stored beside the other estimators' models. */
    private record Own(DynamicCovariance dynamic, Optional<HalfLifeMix> halfLives, double halfLifeShare) {}

    private record State(Own own, List<StoredMember> others) {}

    private final Own own;
    private final List<FittedMember> others;

    private CovarianceMix(Own own, List<FittedMember> others) {
        this.own = own;
        this.others = others;
    }

    /** Fits all parts to the backfilled window. */
    public static CovarianceMix of(Panel window, Estimators families) {
        Panel complete = Backfill.complete(window);
        int series = window.seriesCount();
        double share = series > MOST_FOR_HALF_LIVES
                ? 0
                : 1 / (1 + Math.pow(series / EVEN_SERIES, 2) * Math.sqrt(EVEN_PERIODS / window.periods()));
        Optional<HalfLifeMix> halfLives = share > 0 ? Optional.of(HalfLifeMix.of(complete)) : Optional.empty();
        return new CovarianceMix(new Own(DynamicCovariance.of(complete), halfLives, share), others(complete, families));
    }

    /** Fits the mix of release 1.0.0, whose model files hold none: without backfilling, and without half-lives. */
    public static CovarianceMix asIn100(Panel window, Estimators families) {
        return new CovarianceMix(new Own(DynamicCovariance.of(window), Optional.empty(), 0), others(window, families));
    }

    /** Leaves out an estimator for which the window is too short. */
    private static List<FittedMember> others(Panel window, Estimators families) {
        return OTHERS.stream()
                .flatMap(name -> FittedMember.fit(name, families.create(name), 1, window, new ArrayList<>()).stream())
                .toList();
    }

    public static CovarianceMix restore(ModelState state, Estimators families) {
        State stored = CODEC.read(state, State.class);
        return new CovarianceMix(
                stored.own,
                stored.others.stream()
                        .map(member -> member.restore(families::create))
                        .toList());
    }

    public ModelState state() {
        return CODEC.write(new State(own, others.stream().map(StoredMember::of).toList()));
    }

    public Covariance at(int step) {
        List<Covariance> parts = new ArrayList<>(List.of(own.dynamic.at(step)));
        others.forEach(member -> parts.add(((CovarianceForecaster) member.model()).covariance(step)));
        double half = (1 - own.halfLifeShare) / 2;
        DoubleStream.Builder weights = DoubleStream.builder().add(others.isEmpty() ? 2 * half : half);
        others.forEach(member -> weights.add(half / others.size()));
        own.halfLives.ifPresent(mix -> {
            parts.add(mix.covariance());
            weights.add(own.halfLifeShare);
        });
        return LowRankCovariance.mixture(parts, weights.build().toArray());
    }
}
