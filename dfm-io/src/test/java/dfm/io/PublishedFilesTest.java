package dfm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.testing.Close;
import dfm.testing.SharedData;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shapes and spans are those that the notes of the shared data give. */
class PublishedFilesTest {
    private static Dataset load(String name, ReadOptions options) {
        return Panels.load(List.of(SharedData.path("data/" + name)), options);
    }

    private static Panel levels(String name) {
        return load(name, ReadOptions.defaults()).levels();
    }

    @ParameterizedTest
    @CsvSource({
        "fred-md-2024-03.csv,782,126,1959-01 to 2024-02,monthly",
        "fred-md-1999-08.csv,487,112,1959-01 to 1999-07,monthly",
        "fred-qd-2025Q2.csv,266,245,1959-Q1 to 2025-Q2,quarterly",
        "colorado-river.csv,1383,29,1905-10 to 2020-12,monthly",
        "sp500-daily-prices.csv,1440,471,2015-01-05 to 2020-09-22,trading days",
        "etf-weekly.csv,340,56,2018-06-29 to 2024-12-27,weekly",
        "nyfed/2016-12-23.csv,384,29,1985-01 to 2016-12,monthly",
        "downloads/49_Industry_Portfolios.CSV,1128,49,1926-07 to 2020-06,monthly",
        "downloads/BBEX3.D.USD.EUR.BB.AC.000.csv,8505,1,1999-01-01 to 2022-04-14,daily",
        "downloads/estat_une_rt_m_filtered_en.csv,77,148,2019-01 to 2025-05,monthly",
        "downloads/fredgraph.csv,56,5,1970 to 2025,yearly",
        "downloads/monash_sample.tsf,156,299,2010-07-01 to 2013-06-20,weekly",
        "downloads/yfinance_multiheader.csv,35,25,2025-12-15T14:30 to 2025-12-19T20:30,trading hours"
    })
    void hasItsShapeAndSpan(String name, int periods, int series, String span, String frequency) {
        assertThat(levels(name)).hasToString(periods + " periods x " + series + " series, " + span + ", " + frequency);
    }

    @Test
    void theWorkbookEqualsItsCsv() {
        assertThat(levels("nyfed/2016-12-16.xls")).isEqualTo(levels("nyfed/2016-12-16.csv"));
    }

    @Test
    void plainNumbersAreReadToTheLastDigit() {
        assertThat(Close.rows(levels("colorado-river.csv")))
                .isDeepEqualTo(SharedData.numbers("data/colorado-river.csv", 1));
    }

    @Test
    void fredCodesApply() {
        double[] levels = levels("fred-qd-2025Q2.csv").column("GDPC1");
        Panel panel = Panels.read(SharedData.path("data/fred-qd-2025Q2.csv"));
        assertThat(panel.get(1, "GDPC1")).isCloseTo(Math.log(levels[1] / levels[0]), within(1e-14));
    }

    @Test
    void declaredGapMarksHoldInEveryTable() {
        String name = "downloads/49_Industry_Portfolios.CSV";
        assertThat(levels(name).get(0, "Soda")).isNaN();
        Panel annual = load(name, ReadOptions.defaults().table("equal weighted returns -- annual"))
                .levels();
        assertThat(annual.timeline()).hasToString("1927 to 2019, yearly");
        assertThat(annual.get(0, "Soda")).isNaN();
        assertThat(load(name, ReadOptions.defaults().table("4")).levels()).isEqualTo(annual);
    }

    @Test
    void daysWithoutARateAreGapsOrNoPeriods() {
        String name = "downloads/BBEX3.D.USD.EUR.BB.AC.000.csv";
        assertThat(levels(name).gaps(0)).isEqualTo(2541);
        assertThat(load(name, ReadOptions.defaults().frequency(Frequency.TRADING_DAYS))
                        .levels()
                        .periods())
                .isEqualTo(8505 - 2541);
    }

    @Test
    void aFieldLeavesTheTickers() {
        assertThat(load(
                                "downloads/yfinance_multiheader.csv",
                                ReadOptions.defaults().field("close"))
                        .levels()
                        .series())
                .containsExactly("AAPL", "AMZN", "GOOG", "META", "NFLX");
    }
}
