package dfm.kalman;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.kalman.calendar.VintagePair;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NowcastTest {
    private static final Panel DATA = Models.ragged(7, 120, 10, 0);
    private static final KalmanModel MODEL = EmEstimator.builder()
            .factors(2)
            .noise(Noise.AR1)
            .iterations(10)
            .build()
            .fit(DATA);

    private static NowcastSpecification specification(String rows) {
        return NowcastSpecification.of(
                Stream.of(("Model SeriesID Frequency Transformation Block1-All/" + rows).split("/", -1))
                        .map(row -> List.of(row.split(" ", -1)))
                        .toList());
    }

    @Test
    void dataForTheThirdMonthMovesTheNowcast() {
        Panel moved = DATA.withValues((t, i) -> DATA.get(t, i) + (t == 119 && i == 5 ? 5 : 0));
        assertThat(Math.abs(Nowcast.of(MODEL, moved, "y1", 1).value()
                        - Nowcast.of(MODEL, DATA, "y1", 1).value()))
                .isGreaterThan(1e-4);
    }

    @Test
    void eachQuarterHasOneValueLabelledByIt() {
        Forecast path = Nowcast.of(MODEL, DATA, "y1", 3).path();
        assertThat(path.mean().timeline()).hasToString("1999-Q4 to 2000-Q2, quarterly");
        Forecast months = MODEL.forecast(6);
        assertClose(
                path.mean().column(0),
                new double[] {MODEL.filled().get(119, 0), months.get(3, "y1"), months.get(6, "y1")},
                1e-9);
        assertThat(path.variance().orElseThrow().get(2, 0))
                .isCloseTo(months.variance().orElseThrow().get(5, 0), within(1e-9));
    }

    @Test
    void aMonthlyTargetThatIsUpToDateGetsTheNextMonth() {
        Nowcast nowcast = Nowcast.of(MODEL, DATA, "y6", 1);
        assertThat(nowcast.period()).isEqualTo("2000-01");
        assertThat(nowcast.value()).isCloseTo(MODEL.forecast(1).get(1, "y6"), within(1e-9));
    }

    @Test
    void aFlowInLevelsGetsAWarning() {
        Panel levels = DATA.withValues((t, i) -> DATA.get(t, i) + (i == 0 ? t : 0));
        assertThat(TwoStepEstimator.builder().build().fit(levels).warnings().toString())
                .contains("look like levels", "stock or flow: y1.");
        assertThat(MODEL.warnings()).extracting(Warning::kind).doesNotContain("levels");
    }

    @Test
    void badTargetsAndVintagesAreNamed() {
        assertThatThrownBy(() -> Nowcast.of(MODEL, DATA, "gdp", 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("gdp");
        assertThatThrownBy(() ->
                        Nowcast.between(MODEL, DATA, DATA.select(DATA.series().subList(0, 9)), "y1", 1))
                .hasMessageContaining("\"y10\" is only in the older vintage");
        assertThatThrownBy(() -> Nowcast.between(MODEL, DATA, DATA.slice(0, 118), "y1", 1))
                .hasMessageContaining("Swap");
    }

    @Test
    void misplacedAndUnmixableValuesAreNamed() {
        Panel stray = DATA.withValues((t, i) -> t == 30 && i == 0 ? 1 : DATA.get(t, i));
        assertThatThrownBy(() -> VintagePair.requireMixable(stray))
                .hasMessageContaining("\"y1\" is quarterly, but has a value in 1992-07");
        assertThatThrownBy(() -> MODEL.applyTo(stray)).hasMessageContaining("1992-07");
        Panel everyOther = DATA.withValues((t, i) -> i == 9 && t % 2 != 1 ? Double.NaN : DATA.get(t, i));
        assertThatThrownBy(() -> VintagePair.requireMixable(everyOther))
                .hasMessageContaining("\"y10\" has its values at least 2 rows apart");
        Panel fiscal = DATA.withValues((t, i) -> i == 1 && t % 12 != 5 ? Double.NaN : DATA.get(t, i));
        KalmanModel model = TwoStepEstimator.builder().build().fit(fiscal);
        assertThat(model.warnings()).extracting(Warning::kind).contains("frequency");
        assertThat(Nowcast.of(model, fiscal, "y2", 1).path().mean().timeline().cadence())
                .hasToString("yearly, ending in June");
    }

    @ParameterizedTest
    @CsvSource({
        "lin,146.41",
        "chg,13.31",
        "ch1,46.41",
        "pch,10",
        "pc1,46.41",
        "pca,46.41",
        "cch,9.531018",
        "cca,38.124072",
        "log,4.986411"
    })
    void aQuarterlySeriesIsTransformedOverItsOwnPeriods(String code, double expected) {
        Panel levels = Panel.of(
                Timeline.starting(Frequency.MONTHLY, "2000-03", 13),
                List.of("A"),
                (t, i) -> t % 3 == 0 ? 100 * Math.pow(1.1, t / 3.0) : Double.NaN);
        assertThat(specification("1 A q " + code + " 1").transform(levels).get(12, 0))
                .isCloseTo(expected, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 y1 w lin 1|series \"y1\": Frequency must be m or q",
                "1 y1 q pct 1|not \"pct\"",
                "1 y1 q lin 0|in no block",
                "1 y1 q lin 1/1 y1 q lin 1|repeated",
                "0 y1 q lin 1|no series",
                "1 y1 q lin x|0 or 1",
                "1 nope q lin 1|nope",
                "1 y1 m lin 1|only every 3 months",
                "1 y5 q lin 1|has a value in 1990-01",
                "1 y7 m log 1|\"y7\" has no log"
            })
    void aBadSpecificationIsNamed(String rows, String message) {
        assertThatThrownBy(() -> specification(rows).transform(DATA))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
