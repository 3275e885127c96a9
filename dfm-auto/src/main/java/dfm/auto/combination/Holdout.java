package dfm.auto.combination;

import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.core.forecast.BadResult;
import dfm.numerics.Dense;
import dfm.spectral.SpectralFilterModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The members' errors out of sample, inside the window. Each is fitted once to the earlier rows, and then follows the
 * later ones with the same parameters; a member that cannot do so is fitted anew at each origin. The filter of moving
 * spectra is updated, since following a drift is what it is there for.
 *
 * @param steps what the forecasts of steps 1, 2 and 3 left; none if the window is too short
 */
public record Holdout(List<Step> steps) {
    public static final Holdout NONE = new Holdout(List.of());

    /** Step 1 has weights of its own, and steps 2 and 3 stand for all later ones. */
    private static final int STEPS = 3;

    /** The members are fitted to two thirds of the window, and to a year of months at least. */
    private static final int ROWS_PER_ORIGIN = 3;

    private static final int FEWEST_TRAINING_ROWS = 12;

    /**
     * The results at one step. Each list has a matrix for each series: origins by members, NaN where there is no value.
     *
     * @param variances those that the members stated
     */
    record Step(List<Dense> errors, List<Dense> variances) {
        int origins() {
            return errors.get(0).rows();
        }
    }

    /** Uses the last {@code origins} origins. Members that are not {@code tested}, or that fail, get no errors. */
    public static Holdout of(List<FittedMember> members, Panel window, int origins, Predicate<FittedMember> tested) {
        int count = Math.min(
                origins, Math.min(window.periods() / ROWS_PER_ORIGIN, window.periods() - FEWEST_TRAINING_ROWS));
        if (count < 2 * STEPS || window.seriesCount() == 0) {
            return NONE;
        }
        IntFunction<List<Dense>> empty =
                step -> Stream.generate(() -> Dense.of(count - step, members.size(), (t, m) -> Double.NaN))
                        .limit(window.seriesCount())
                        .toList();
        Holdout holdout = new Holdout(IntStream.range(0, STEPS)
                .mapToObj(step -> new Step(empty.apply(step), empty.apply(step)))
                .toList());
        IntStream.range(0, members.size())
                .filter(m -> tested.test(members.get(m)))
                .forEach(m -> FittedMember.attempt(
                        "",
                        () -> holdout.follow(members.get(m), m, window, window.periods() - count),
                        new ArrayList<>()));
        return holdout;
    }

    private Holdout follow(FittedMember member, int m, Panel window, int first) {
        Forecaster model = member.estimator().fit(window.slice(0, first));
        Forecaster early = model;
        for (int rows = first; rows < window.periods(); rows++) {
            Panel past = window.slice(0, rows);
            if (rows > first) {
                model = model instanceof SpectralFilterModel filter
                        ? filter.update(past.last(1))
                        : early instanceof Storable storable
                                ? storable.applyTo(past)
                                : member.estimator().fit(past);
            }
            Forecast forecast = BadResult.requireShape(model.forecast(STEPS), past, STEPS);
            Optional<Panel> variance = forecast.variance();
            for (int step = 0; step < Math.min(STEPS, window.periods() - rows); step++) {
                for (int i = 0; i < window.seriesCount(); i++) {
                    double error = window.get(rows + step, i) - forecast.mean().get(step, i);
                    steps.get(step).errors.get(i).set(rows - first, m, error);
                    steps.get(step)
                            .variances
                            .get(i)
                            .set(
                                    rows - first,
                                    m,
                                    variance.isPresent() ? variance.get().get(step, i) : Double.NaN);
                }
            }
        }
        return this;
    }
}
