package dfm.auto;

import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.core.forecast.BadResult;
import dfm.numerics.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The members' errors out of sample, inside the window. Each is fitted once to the earlier rows, and then follows the
 * later ones with the same parameters; a member that cannot do so is fitted anew at each origin.
 */
record Holdout(List<Errors> steps) {
    private static final int STEPS = 3;
    private static final int FEWEST_TRAINING_ROWS = 12;

    /**
     * The errors at one step. Cell (t, i * members + m) is member m's for series i; NaN where it has none.
     *
     * @param variances the members' own, in the same places
     */
    record Errors(Dense errors, Dense variances, int members) {
        int series() {
            return errors.columns() / members;
        }
    }

    /** Uses the last {@code origins} origins, and at most a third of the rows. Members that are not {@code tested} get no errors. */
    static Holdout of(List<Member> members, Panel window, int origins, Predicate<Member> tested) {
        int count = Math.min(origins, Math.min(window.periods() / 3, window.periods() - FEWEST_TRAINING_ROWS));
        if (count < 2 * STEPS) {
            return new Holdout(List.of());
        }
        int first = window.periods() - count;
        int width = window.seriesCount() * members.size();
        List<Errors> steps = IntStream.range(0, STEPS)
                .mapToObj(step -> new Errors(
                        Dense.of(count - step, width, (t, k) -> Double.NaN),
                        Dense.of(count - step, width, (t, k) -> Double.NaN),
                        members.size()))
                .toList();
        for (int at : IntStream.range(0, members.size())
                .filter(m -> tested.test(members.get(m)))
                .toArray()) {
            Member.attempt(
                    "",
                    () -> {
                        follow(members.get(at), at, window, first, steps);
                        return true;
                    },
                    new ArrayList<>());
        }
        return new Holdout(steps);
    }

    private static void follow(Member member, int m, Panel window, int first, List<Errors> steps) {
        Forecaster early = member.estimator().fit(window.slice(0, first));
        for (int rows = first; rows < window.periods(); rows++) {
            Panel past = window.slice(0, rows);
            Forecaster model = rows == first
                    ? early
                    : early instanceof Storable storable
                            ? storable.applyTo(past)
                            : member.estimator().fit(past);
            Forecast forecast = BadResult.requireShape(model.forecast(STEPS), past, STEPS);
            for (int step = 0; step < Math.min(STEPS, window.periods() - rows); step++) {
                Errors into = steps.get(step);
                for (int i = 0; i < window.seriesCount(); i++) {
                    into.errors.set(
                            rows - first,
                            i * into.members + m,
                            window.get(rows + step, i) - forecast.mean().get(step, i));
                    into.variances.set(
                            rows - first,
                            i * into.members + m,
                            forecast.variance().isPresent()
                                    ? forecast.variance().get().get(step, i)
                                    : Double.NaN);
                }
            }
        }
    }
}
