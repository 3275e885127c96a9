package dfm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CalendarTest {
    private static final Cadence HOURLY = Cadence.of(Frequency.HOURLY);

    @Test
    void labelsAndContinuesTheFurtherCadences() {
        assertThat(Timeline.starting(Cadence.HALF_YEARLY, "2019-H2", 2).next(2))
                .hasToString("2020-H2 to 2021-H1, half-yearly");
        assertThat(Timeline.starting(Cadence.FORTNIGHTLY, "2020-01-03", 2).next(1))
                .hasToString("2020-01-31 to 2020-01-31, fortnightly");
        Timeline quarterHours = Timeline.starting(Cadence.every(Duration.ofMinutes(15)), "2020-01-03T23:30", 2);
        assertThat(quarterHours.next(2)).hasToString("2020-01-04T00:00 to 2020-01-04T00:15, every 15 minutes");
        assertThat(quarterHours.cycles()).hasToString("[day (96), week (672)]");
        assertThat(quarterHours.period()).isEqualTo(96);
        assertThatThrownBy(() -> Cadence.every(Duration.ofHours(2))).hasMessageContaining("to an hour");
    }

    @Test
    void aFiscalQuarterKeepsItsLastMonth() {
        Timeline fiscal = Timeline.starting(Cadence.of(Frequency.QUARTERLY).endingIn(Month.JULY), "2005-07", 2);
        assertThat(stored(fiscal).next(1).lastMonth(0)).hasToString("2006-01");
        assertThat(fiscal.label(0)).isEqualTo("2005-Q3");
    }

    @Test
    void onRegularCalendarsThePositionIsTheSeason() {
        for (Frequency frequency : List.of(Frequency.QUARTERLY, Frequency.MONTHLY, Frequency.DAILY, Frequency.HOURLY)) {
            Timeline timeline = Timeline.starting(frequency, "2019-11-05T07:00", 200);
            for (int period : new int[] {1, 4, 5, 7, 12, 24, 168}) {
                assertThat(IntStream.range(-5, 250))
                        .allMatch(row -> timeline.position(row, period) == timeline.season(row, period));
            }
        }
    }

    @Test
    void aHolidayDoesNotMoveTheWeekday() {
        Timeline days = weekdaysWithoutHoliday();
        assertThat(days.cycles()).hasToString("[week (5), year (365)]");
        assertThat(IntStream.range(0, days.size()))
                .allMatch(row ->
                        days.position(row, 5) == days.time(row).getDayOfWeek().getValue() - 1);
        assertThat(days.position(days.size(), 5))
                .isEqualTo(days.next(1).time(0).getDayOfWeek().getValue() - 1);
    }

    @Test
    void aTimelineOfTheFirstReleaseCountsRowsAndHandsThatOn() {
        Timeline days = weekdaysWithoutHoliday();
        ModelState saved = ModelState.empty().with("span", days).child("span");
        Timeline old = ModelState.empty()
                .with(
                        "span",
                        ModelState.empty()
                                .with("frequency", "TRADING_DAYS")
                                .with("first", 0)
                                .with("seconds", saved.numbers("seconds")))
                .timeline("span");
        Timeline applied =
                Panel.of(days, List.of("a"), (t, i) -> t).withSeasonsOf(old).timeline();
        for (Timeline timeline : List.of(old, stored(old), applied)) {
            assertThat(IntStream.range(0, 40)).allMatch(row -> timeline.position(row, 5) == row % 5);
        }
    }

    @Test
    void alignedWeeksKeepAFixedDateInOneSeason() {
        Timeline weeks = Timeline.starting(Frequency.WEEKLY, "2000-01-03", 1200);
        Panel sales = Panel.of(weeks, List.of("a"), (t, i) -> {
            LocalDateTime monday = weeks.time(t);
            return monday.getMonth() == Month.DECEMBER && Math.abs(monday.getDayOfMonth() - 22) <= 3 ? 1 : 0;
        });
        Timeline aligned = stored(sales.withSeasonsAligned().timeline());
        assertThat(IntStream.range(0, 1200)
                        .filter(t -> sales.get(t, 0) == 1)
                        .map(t -> aligned.position(t, 52))
                        .distinct())
                .hasSize(1);
    }

    @Test
    void aClockChangeDoesNotMoveTheHour() {
        ZonedDateTime start = LocalDateTime.parse("2023-10-28T00:00").atZone(ZoneId.of("Europe/Berlin"));
        List<ZonedDateTime> times =
                IntStream.range(0, 48).mapToObj(start::plusHours).toList();
        Timeline marked = stored(Timeline.ofOffsetTimes(
                HOURLY, times.stream().map(ZonedDateTime::toOffsetDateTime).toList()));
        Timeline local = stored(Timeline.ofLocalTimes(
                HOURLY, times.stream().map(ZonedDateTime::toLocalDateTime).toList()));
        assertThat(marked.next(1).label(0)).isEqualTo("2023-10-29T23:00+01:00");
        assertThat(IntStream.range(0, 48))
                .allMatch(row -> marked.position(row, 24) == times.get(row).getHour()
                        && local.position(row, 24) == times.get(row).getHour()
                        && marked.rowsThrough(marked.label(row)) == row + 1);
        assertThat(marked.slice(0, 27).append(marked.slice(27, 48))).isEqualTo(marked);
    }

    @Test
    void aSliceOfTradingHoursContinuesAsTheWholeWould() {
        Timeline days = Timeline.starting(Frequency.TRADING_DAYS, "2024-01-08", 10);
        Timeline minutes = Timeline.of(
                Frequency.TRADING_HOURS,
                IntStream.range(0, 3900)
                        .mapToObj(k -> days.time(k / 390).plusMinutes(570 + k % 390))
                        .toList());
        assertThat(minutes.period()).isEqualTo(390);
        for (int end : new int[] {3, 500, 1950}) {
            assertThat(stored(minutes.slice(end - 3, end)).next(800)).isEqualTo(minutes.slice(end, end + 800));
        }
    }

    private static Timeline weekdaysWithoutHoliday() {
        Stream<LocalDate> dates = LocalDate.of(2023, 1, 3).datesUntil(LocalDate.of(2023, 2, 10));
        return Timeline.of(
                Frequency.TRADING_DAYS,
                dates.filter(day -> day.getDayOfWeek().getValue() < 6 && day.getDayOfMonth() != 16)
                        .map(LocalDate::atStartOfDay)
                        .toList());
    }

    private static Timeline stored(Timeline timeline) {
        return ModelState.empty().with("span", timeline).timeline("span");
    }
}
