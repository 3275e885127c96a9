package dfm.io;

import static dfm.io.Texts.load;
import static dfm.io.Texts.shown;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Warning;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class LayoutsTest {
    private static final ReadOptions OPTIONS = ReadOptions.defaults();
    private static final String QUARTERS = "date,a,b~2019-Q4,1,2~2020-Q1,3,4~2020-Q2,5,6";

    static final List<String> SAME_PANEL = List.of(
            ";;a;b~2019;4. Quartal;1;2~2020;1. Quartal;3;4~;2. Quartal;5;6",
            "id,year,period,value~a,2019,Q04,1~a,2019,Q05,9~a,2020,Q01,3~a,2020,Q02,5~b,2019,Q04,2~b,2020,Q01,4~b,2020,Q02,6",
            "Line,,2019,2020,~Line,,IV,I,II~1,a,1,3,5~2,b,2,4,6",
            "id,Year,Q1,Q2,Q3,Q4,Annual~a,2019,,,,1,9~a,2020,3,5,,,~b,2019,,,,2,9~b,2020,4,6,,,",
            "a,,,b,~Date,Last,,Date,Last~2019Q4,1,,2020Q2,6~2020Q1,3,,2020Q1,4~2020Q2,5,,2019Q4,2",
            "Title,a,b~2019,9,9~2019 Q4,1,2~2020 Q1,3,4~2020 Q2,5,6",
            "geo\\time\t2020Q2 \t2020Q1 \t2019Q4 \t2019 ~a\t5 p\t3 \t1 bd\t: c~b\t6(P)\t4E\tr 2\t9",
            "date,a,b~2019.4,1,2~2020.1,3,4~2020.2,5,6",
            "date,a,b~T4 2019,1,2~1er trimestre 2020,3,4~2020 Q2 [note 1],5,6",
            "site_no,date,a [note 2],b~0123,2019Q4,1,2~0123,2020Q1,3,4~0123,2020Q2,5,6",
            "id,date,value,valid_from,valid_to~a,2019Q4,9,2020-02-01,2020-07-31~a,2019Q4,1,2020-08-01,~a,2020Q1,3,2020-08-01,~a,2020Q2,5,2020-08-01,"
                    + "~b,2019Q3,9,2020-02-01,2020-07-31~b,2019Q4,2,2020-02-01,~b,2020Q1,4,2020-08-01,~b,2020Q2,6,2020-08-01,",
            "A title of five words~~           a     b~2019Q4     1     2~2020Q1     3     4~2020Q2     5     6",
            "date a b~2019Q4 1 2.0~2020Q1 3.00 4~2020Q2 5 6");

    @ParameterizedTest
    @FieldSource("SAME_PANEL")
    void eachLayoutGivesThePanelOfAPlainFile(String text) {
        Panel read = load(text).levels();
        assertThat(read.between("2019-Q4", "2020-Q2")).isEqualTo(load(QUARTERS).levels());
        assertThat(read.between("2019-Q1", "2019-Q3").complete().series()).hasSize(read.periods() == 3 ? 2 : 0);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
        date,a~2020,4.4K~2021,1.2M~2022,3B => date,a~2020,4400~2021,1200000~2022,3.0E9
        date,a~2020,1A~2021,2B~2022,3 => date,a~2020,1~2021,2~2022,3
        date,a~2020,1~2021,Ice~2022,..t => date,a~2020,1~2021,~2022,
        date,a~2019/20,1~2020/21,2 => date,a~2020,1~2021,2
        date,a~197311,1~197312,2~197313,9~197401,3 => date,a~1973-11,1~1973-12,2~1974-01,3
        date,a~dic 2019,1~gennaio 2020,2~fevrier 2020,3 => date,a~2019-12,1~2020-01,2~2020-02,3
        date,a~2020-S1,1~2020-S2,2 => date,a~2020-H1,1~2020-H2,2
        date,a~2020-01-03,1~2020-01-17,2~2020-01-31,3~2020-02-14,4 => date,a~2020-01-03,1~2020-01-17,2~2020-01-31,3~2020-02-14,4
        Date,Hr_End,a~2021-03-01,23,1~2021-03-01,24,2~2021-03-02,1,3 => date,a~2021-03-01T22:00,1~2021-03-01T23:00,2~2021-03-02T00:00,3
        when,a~2019 Oct,1~Nov,2~Dec,3~2020 Jan,4~Feb,5 => date,a~2019-10,1~2019-11,2~2019-12,3~2020-01,4~2020-02,5
        HH,date,a~23,20210301,1~24,20210301,2~1,20210302,3 => date,a~2021-03-01T22:00,1~2021-03-01T23:00,2~2021-03-02T00:00,3
        Line,item,2021,2020,2019~1,a,3,2,1 => date,a~2019,1~2020,2~2021,3
        YEAR,DOY,a~2020,60,1~2020,61,2 => date,a~2020-02-29,1~2020-03-01,2
        'year    a    b~2020    1    2~2021         4' => date,a,b~2020,1,2~2021,,4
        x,2019,2020~Q1,1,5~Q2,2,~Q3,3,~Q4,4, => date,value~2019-Q1,1~2019-Q2,2~2019-Q3,3~2019-Q4,4~2020-Q1,5
        date,size,y~2020,1A,1~2020,2B,2~2021,1A,3~2021,2B,4 => date,1A,2B~2020,1,2~2021,3,4
        """)
    void readsWhatTheFileMeans(String text, String expected) {
        assertThat(shown(load(text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"5 kg", "1o", "<5", "12 bp", "1e999"})
    void aCellThatHoldsAValueIsNeverOfferedAsAGap(String cell) {
        assertThatThrownBy(() -> load("date,a~2020,1~2021," + cell))
                .hasMessageContaining("line 3")
                .hasMessageNotContaining("--missing");
    }

    @Test
    void saysWhatItFoundAndLeftOut() {
        assertThat(load("date,a~2020,1p~2021,2p~2022,: c").decisions())
                .contains("status flags: 1 x \"c\", 2 x \"p\"; the values are read without them")
                .contains("evidence: a heading or a calendar shows the dates in column 1");
        assertThat(load("date,k,y~2020,North,1~2021,North,2~2020,north,3~2021,north,4")
                        .warnings())
                .map(Warning::kind)
                .containsExactly("similar-keys");
    }

    @Test
    void eachSuggestedFlagWorks() {
        String mixed = "date,a~2019,9~2020,8~2019Q4,1~2020Q1,3";
        assertThat(load(mixed).warnings().toString()).contains("2 yearly", "--frequency");
        assertThat(shown(load(OPTIONS.frequency(Frequency.YEARLY), mixed))).isEqualTo("date,a~2019,9~2020,8");
        assertThatThrownBy(() -> load(OPTIONS.frequency(Frequency.MONTHLY), mixed))
                .hasMessageContaining("has no monthly dates, but 2 yearly and 2 quarterly");

        String early = "date,m,q~2020-01,1,7~2020-02,1,~2020-03,2,~2020-04,3,8~2020-05,1,~2020-06,2,~2020-07,1,9";
        assertThat(load(early).warnings().toString()).contains("--frequency monthly");
        assertThat(shown(load(early))).endsWith("2020-07,1,~2020-08,,~2020-09,,9");
        assertThat(shown(load(OPTIONS.frequency(Frequency.MONTHLY), early))).isEqualTo(early);

        String uneven = "date,a~2020-01-01T10:00,1~2020-01-01T10:20,2";
        assertThatThrownBy(() -> load(OPTIONS.cadence(Cadence.parse("15min")), uneven))
                .hasMessageContaining("--frequency trading-hours");
        assertThat(shown(load(OPTIONS.cadence(Cadence.parse("trading-hours")), uneven)))
                .isEqualTo(uneven);
    }

    @Test
    void severalTablesJoin() {
        String stacked = "Monthly~date,m~2020-02,1~2020-03,2~~Quarterly~date,q~2020Q1,7";
        assertThat(shown(load(OPTIONS.tables(List.of("Monthly", "Quarterly")), stacked)))
                .isEqualTo("date,m,q~2020-02,1,~2020-03,2,7");
    }

    @Test
    void localTimesOfAWholeYearReadWithOrWithoutOffsets() {
        ZonedDateTime start = LocalDateTime.parse("2023-03-20T00:00").atZone(ZoneId.of("Europe/Berlin"));
        List<ZonedDateTime> times = IntStream.range(0, 11_000)
                .mapToObj(k -> start.plusMinutes(30L * k))
                .toList();
        for (Function<ZonedDateTime, Object> form : List.<Function<ZonedDateTime, Object>>of(
                ZonedDateTime::toLocalDateTime, ZonedDateTime::toOffsetDateTime)) {
            String text = IntStream.range(0, times.size())
                    .mapToObj(k -> form.apply(times.get(k)) + "," + k)
                    .collect(Collectors.joining("~", "date,a~", ""));
            assertThat(shown(load(text))).isEqualTo(text);
            assertThat(load(text, text).levels()).isEqualTo(load(text).levels());
        }
        assertThatThrownBy(() -> load("date,a~2023-05-03T01:00,1~2023-05-03T02:00,2~2023-05-03T02:00,3"))
                .hasMessageContaining("is repeated");
    }

    /** Each series and note has a word of its own, which must turn up among the names or the decisions. */
    @Property(tries = 300)
    void everyRowAndColumnIsReadOrListed(@ForAll long seed, @ForAll boolean transposed) {
        Random random = new Random(seed);
        List<String> fills = List.of("1.5", "2.5E", "", "..", "some text", ": c", "Ice");
        List<String> words = IntStream.range(0, 8)
                .mapToObj(k -> "w" + (char) ('a' + k) + "z")
                .toList();
        List<List<String>> lines = Stream.concat(
                        Stream.of(List.of("date", "2020Q1", "2020Q2", "2020Q3", "2020Q4")),
                        words.stream().skip(2).map(word -> {
                            String fill = word.equals(words.get(2)) ? "7" : fills.get(random.nextInt(fills.size()));
                            return List.of(word + (random.nextBoolean() ? "" : " and more"), fill, fill, fill, fill);
                        }))
                .toList();
        Stream<String> body = transposed
                ? lines.stream().map(cells -> String.join(",", cells))
                : IntStream.range(0, 5)
                        .mapToObj(k -> lines.stream().map(cells -> cells.get(k)).collect(Collectors.joining(",")));
        Dataset data =
                load(body.collect(Collectors.joining("~", words.get(0) + " title~", "~~" + words.get(1) + " footer")));
        assertThat(data.levels().series() + " " + data.decisions()).contains(words);
    }

    @Property(tries = 700)
    void aDamagedLayoutEndsInAPanelOrOurOwnError(@ForAll long seed) {
        String text = Texts.damage(SAME_PANEL.get(Math.floorMod(seed, SAME_PANEL.size())), seed);
        try {
            assertThat(load(text).levels().seriesCount()).isPositive();
        } catch (InputException e) {
            assertThat(e.getMessage()).containsAnyOf("file1.csv", "cannot be joined", "The files", "The joined panel");
        }
    }
}
