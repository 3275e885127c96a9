package dfm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimelineTest {
    @ParameterizedTest
    @CsvSource({
        "YEARLY,2019,2020,2021",
        "QUARTERLY,2019-Q4,2020-Q1,2020-Q2",
        "MONTHLY,2019-12,2020-01,2020-02",
        "WEEKLY,2020-02-21,2020-02-28,2020-03-06",
        "DAILY,2020-02-28,2020-02-29,2020-03-01",
        "HOURLY,2020-12-31T22:00,2020-12-31T23:00,2021-01-01T00:00",
        "TRADING_DAYS,2020-01-02,2020-01-03,2020-01-06"
    })
    void labelsAndContinuesEachFrequency(Frequency frequency, String first, String second, String next) {
        Timeline timeline = Timeline.starting(frequency, first, 2);
        assertThat(List.of(
                        timeline.label(0), timeline.label(1), timeline.next(1).label(0)))
                .containsExactly(first, second, next);
    }

    @Test
    void tradingHoursGoOnAtTheUsualTimesAfterTheWeekend() {
        Timeline timeline = of(Frequency.TRADING_HOURS, "2020-01-02T09:30", "2020-01-02T10:30", "2020-01-03T09:30");
        assertThat(timeline.next(2)).hasToString("2020-01-03T10:30 to 2020-01-06T09:30, trading hours");
    }

    @Test
    void weeksReturnToTheirWeekdayAfterAHoliday() {
        Timeline timeline = of(Frequency.WEEKLY, "2020-03-27T00:00", "2020-04-03T00:00", "2020-04-09T00:00");
        assertThat(timeline.next(1).label(0)).isEqualTo("2020-04-17");
    }

    @Test
    void aRowKeepsItsSeasonInSlicesAndInTheFuture() {
        Timeline timeline = Timeline.starting(Frequency.MONTHLY, "2019-11", 10);
        assertThat(timeline.season(2, 12)).isZero();
        assertThat(timeline.slice(3, 6).season(0, 12)).isEqualTo(1);
        assertThat(timeline.next(1).season(0, 12)).isEqualTo(8);
        assertThat(Timeline.starting(Frequency.DAILY, "2024-01-01", 1).season(0, 7))
                .isZero();
    }

    @Test
    void aCoarseDateCoversAllItsRows() {
        Timeline timeline = Timeline.starting(Frequency.MONTHLY, "2019-11", 20);
        assertThat(timeline.rowsBefore("2020")).isEqualTo(2);
        assertThat(timeline.rowsThrough("2020")).isEqualTo(14);
        assertThat(timeline.rowsThrough("2020-Q1")).isEqualTo(5);
        assertThat(timeline.slice(4, 9).rowsThrough("2030")).isEqualTo(5);
        assertThat(Timeline.numbered(5, 10).rowsThrough("7")).isEqualTo(3);
    }

    @Test
    void refusesSkippedPeriodsAndWrongDates() {
        assertThatThrownBy(() -> of(Frequency.MONTHLY, "2020-01-01T00:00", "2020-03-01T00:00"))
                .hasMessageContaining("not the period after");
        assertThatThrownBy(() -> Timeline.starting(Frequency.MONTHLY, "2020-13", 1))
                .hasMessageContainingAll("2020-13", "Write 2020");
        assertThatThrownBy(() -> Timeline.numbered(3).rowsBefore("2020-01")).hasMessageContaining("no dates");
    }

    private static Timeline of(Frequency frequency, String... times) {
        return Timeline.of(
                frequency, Arrays.stream(times).map(LocalDateTime::parse).toList());
    }
}
