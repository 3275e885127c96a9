package dfm.auto;

import dfm.api.Cycle;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Frequency;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.RegressionForecaster;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.auto.combination.Combination;
import dfm.auto.combination.FittedMember;
import dfm.auto.combination.MemberWeights;
import dfm.auto.intraday.DayAheadModel;
import dfm.core.data.Windows;
import dfm.core.known.KnownDesign;
import dfm.core.known.KnownRegression;
import dfm.core.known.KnownRegressionModel;
import dfm.core.known.KnownSeries;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * {@code auto} with series that are known in advance: a shrunk regression on them with {@code auto} for its errors, and for
 * rows within the day also the day-ahead regressions.
 */
record KnownAuto(AutoEstimator auto, Parameters settings, KnownSeries known) implements Storable.Restorer {
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());
    private static final String FLOOR = "floor";

    /** Seasonal means are taken off the regression once each rests on this many cycles. */
    private static final int FEWEST_CYCLES = 3;

    private KnownRegression regression() {
        Storable.Restorer errors = new Storable.Restorer() {
            @Override
            public AutoModel fit(Panel history) {
                return auto.fitToErrors(history);
            }

            @Override
            public AutoModel restore(ModelState state) {
                return auto.restore(state);
            }
        };
        return KnownRegression.of(errors, known.names(), calendar -> KnownDesign.of(
                        settings,
                        calendar.cycles().stream()
                                .mapToInt(Cycle::period)
                                .filter(period -> FEWEST_CYCLES * period <= calendar.size())
                                .findFirst()
                                .orElse(1))
                .withShrinkage());
    }

    @Override
    public Forecaster fit(Panel history) {
        Panel window = Windows.window(history, settings, 3).withSeasonsAligned();
        KnownRegressionModel main = regression().fit(window);
        List<FittedMember> members = new ArrayList<>(List.of(new FittedMember("regression", regression(), main, 1)));
        Intraday.member(window, ((AutoModel) main.errors()).main(), known.names())
                .ifPresent(members::add);
        MemberWeights weights = members.size() > 1 ? Intraday.WEIGHTS : MemberWeights.prior(members);
        List<String> notes = main.details().entrySet().stream()
                .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                .toList();
        return new Model(
                Combination.of(
                        auto.spec(), members, Combination.Recipe.of(weights, false, 1, window, notes, List.of())),
                auto.floor(window).without(known.names().stream().mapToInt(window::indexOf)));
    }

    @Override
    public Storable restore(ModelState state) {
        Combination combination = Combination.restore(
                auto.spec(), state, spec -> spec.equals(DayAheadModel.NAME) ? auto.member(spec) : regression());
        return new Model(combination, CODEC.read(state.child(FLOOR), ZeroFloor.class));
    }

    private record Model(Combination combination, ZeroFloor floor) implements RegressionForecaster, Storable {
        private RegressionForecaster main() {
            return (RegressionForecaster) combination.members().get(0).model();
        }

        @Override
        public List<String> known() {
            return main().known();
        }

        @Override
        public Forecast forecast(Panel future) {
            Panel given = new KnownSeries(known()).require(future, span());
            Timeline dates = span().frequency() == Frequency.NUMBERED ? span().next(given.periods()) : given.timeline();
            return floor.apply(combination.forecast(dates, member -> ((RegressionForecaster) member).forecast(given)));
        }

        @Override
        public List<Matrix> coefficients() {
            return main().coefficients();
        }

        @Override
        public List<Warning> warnings() {
            return combination.warnings();
        }

        @Override
        public Map<String, String> details() {
            return combination.details();
        }

        @Override
        public Spec spec() {
            return combination.spec();
        }

        @Override
        public Timeline span() {
            return combination.span();
        }

        @Override
        public ModelState state() {
            return combination.state().with(FLOOR, CODEC.write(floor));
        }

        @Override
        public Storable applyTo(Panel history) {
            return new Model(combination.applyTo(history), floor.on(history.select(combination.series())));
        }
    }
}
