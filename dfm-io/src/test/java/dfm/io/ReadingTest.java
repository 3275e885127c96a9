package dfm.io;

import static dfm.io.Texts.load;
import static dfm.io.Texts.shown;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Warning;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest {
    private static final ReadOptions OPTIONS = ReadOptions.defaults();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Report, monthly~~date,a,b~2020-01,1,2~~2020-02,3,4~,,~2020-03,5,6~~Source: us, 2021~1) revised",
                "date,a,b~unit,kg,t~2020-03,5,6~2020-02,3,4~2020-01,1,2~Total,9,12",
                ",,,,~,date,a,,b,~,2020-01,1,,2,~,2020-02,3,,4,~,2020-03,5,,6,",
                "date,a,b~2020-01,1,2~date,a,b~2020-02,3,4~2020-03,5,6",
                "a,b,when~1,2,Jan-20~3,4,Feb-20~5,6,Mar-20",
                ",date,a,b~0,2020-01,1,2~1,2020-02,3,4~2,2020-03,5,6",
                "\"a\",\"b\"~\"2020-01\",1,2~\"2020-02\",3,4~\"2020-03\",5,6",
                "year,month,a,b~2020,1,1,2~2020,2,3,4~2020,3,5,6",
                "sep=;~Datum;a;b~31.01.2020;1,0;2~29.02.2020;3;4~31.03.2020;5;6",
                "date, \"a\", \"b\"~2020-01, 1, 2~2020-02, 3, 4~2020-03, 5, 6",
                "Title~name,unit,2020M01,2020M02,2020M03~a,kg,1,3,5~b,kg,2,4,6~Source: us",
                "id,ds,y~a,2020-01,1~b,2020-01,2~b,2020-03,6~a,2020-02,3~b,2020-02,4~a,2020-03,5",
                "date,a,b~43861,1,2~43890,3,4~43921,5,6",
                "@relation r~@attribute n string~@attribute s date~@frequency monthly~@data~a:2020-01-01 00-00-00:1,3,5~b:2020-01-01 00-00-00:2,4,6"
            })
    void anOrdinaryFileGivesThePanelOfACleanOne(String text) {
        assertThat(shown(load(text))).isEqualTo("date,a,b~2020-01,1,2~2020-02,3,4~2020-03,5,6");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
        a,b~1,2~3,4 => date,a,b~1,1,2~2,3,4
        1.5,2~3,4 => date,y1,y2~1,1.5,2~2,3,4
        t,a~0,5~1,6 => date,a~0,5~1,6
        a,b~1995,1~2010,2~1987,3 => date,a,b~1,1995,1~2,2010,2~3,1987,3
        x,a~1995,1~1996,2~1997,3 => date,a~1995,1~1996,2~1997,3
        land,1995,1996,1997~a,1,2,3 => date,a~1995,1~1996,2~1997,3
        date,a~2020Q1,1~2020Q2,2~2020Q4,3 => date,a~2020-Q1,1~2020-Q2,2~2020-Q3,~2020-Q4,3
        date,a~2020-01-02,1~2020-01-03,2~2020-01-07,3 => date,a~2020-01-02,1~2020-01-03,2~2020-01-07,3
        date,a~Dec-49,1~Jan-50,2 => date,a~1949-12,1~1950-01,2
        date,a~Nov-49,1~Dec-49,2 => date,a~2049-11,1~2049-12,2
        date,a~01/11/2019,1~01/12/2019,2~01/01/2020,3 => date,a~2019-11,1~2019-12,2~2020-01,3
        date,a~2021-10-31T02:00+02:00,1~2021-10-31T02:00+01:00,2 => date,a~2021-10-31T02:00+02:00,1~2021-10-31T02:00+01:00,2
        date,a~2021-03-12 00:00:00-05:00,1~2021-03-15 00:00:00-04:00,2 => date,a~2021-03-12,1~2021-03-15,2
        date;a;b;c~2020;1.234,5;3,5-;(2)~2021;..;NA;#N/A => date,a,b,c~2020,1234.5,-3.5,-2~2021,,,
        date|a|b~2020|$1,234.5|1 000~2021|1E3|5% => date,a,b~2020,1234.5,1000~2021,1000,5
        Missing values: -9~date,a~2020,-9.00~2021,9 => date,a~2020,~2021,9
        ,Low,,High,~date,a,b,a,b~2020,1,2,3,4 => date,Low a,Low b,High a,High b~2020,1,2,3,4
        date,permno,ret~2020,7,1~2021,7,2~2020,8,3 => date,7,8~2020,1,3~2021,2,
        date,a,b~2020,1,~2021,2, => date,a,b~2020,1,~2021,2,
        @attribute n string~@data~a:1,?,3~b:4 => date,a,b~1,1,~2,,~3,3,4
        """)
    void readsWhatTheFileMeans(String text, String expected) {
        assertThat(shown(load(text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
        date,a~2020-01,1~2020-02,n.a => line 3, column "a": "n.a" is not a number. Add --missing n.a
        date,a~2020-01,1~2020-02,inf => line 3, column "a": "inf" is infinite
        date,a~2020-01,1~2020-02,1e999 => is infinite
        date,a~2020-01,1~2020-02,1d => "1d" is not a number
        date,a~2020-01,1~2020-02,2~2020-02,3 => line 4: the date 2020-02 is repeated from line 3
        date,a,a~2020-01,1,2 => the name "a" is repeated, in column 2 and column 3
        date,a~2020-01,1~2020-13,2 => line 3: "2020-13" is not a date. Write dates as 2020
        date,a~2020-01,1~soon,2~2020-03,3 => line 3: "soon" is not a date
        date,a~20-0x,1~2020-02,2~2020-03,3 => line 2: "20-0x" is not a date
        date,a~2020-01,1~2020-02,2~2020-0x,3 => line 4: "2020-0x" is not a date
        date,a~2020-01,1~,2~2020-03,3 => line 3: the date is missing
        date,a~week one,1~week two,2 => line 2: "week one" is not a date
        date,a~01/01/2020,1~01/02/2020,2~01/03/2020,3 => --date-order day-first
        date;a~2020;1.234~2021;2.345 => --decimal point
        date;a~2020;1,5~2021;2.5 => not a number with a decimal comma
        date,a~2020,1.5~2021,2,5 => line 3 has 3 cells, and the header has 2
        date,a~2020,1~"2021,2~2022,3 => line 3: a quote is not closed
        date,a~Transform:,8~2020,1 => "8" is not a transform code
        a,b,c~1,2,3~x,y,3~4,5,6 => line 3, column "a": "x" is not a number
        date,a => holds no rows of numbers

        """)
    void refusesWithThePlaceAndTheCause(String text, String message) {

        assertThatThrownBy(() -> load(text))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("file1.csv", message);
    }

    @Test
    void eachOptionSettlesItsDoubt() {
        assertThat(shown(load(OPTIONS.dateOrder(ReadOptions.DateOrder.DAY_FIRST), "date,a~01/01/2020,1~01/02/2020,2")))
                .isEqualTo("date,a~2020-01,1~2020-02,2");
        assertThat(shown(load(OPTIONS.decimal(ReadOptions.Decimal.COMMA), "date;a~2020;1.234")))
                .isEqualTo("date,a~2020,1234");
        assertThat(shown(load(OPTIONS.missing(List.of("n.a", "-1")), "date,a,b,c~2020,n.a,-1.0,2")))
                .isEqualTo("date,a,b,c~2020,,,2");
        assertThat(shown(load(OPTIONS.delimiter(' '), "date a~2020 1"))).isEqualTo("date,a~2020,1");
        assertThat(shown(load(OPTIONS.dateColumn("none"), "year,a~2020,1"))).isEqualTo("date,year,a~1,2020,1");
        assertThat(shown(load(OPTIONS.dateColumn("b"), "a,b~2020,1990~2021,1991")))
                .isEqualTo("date,a~1990,2020~1991,2021");
        assertThat(shown(load(OPTIONS.keys(List.of("shop")), "date,shop,n~2020,1,5~2020,2,6")))
                .isEqualTo("date,1,2~2020,5,6");
        assertThat(shown(load(OPTIONS.layout(ReadOptions.Layout.TRANSPOSED), "a,1,2~b,3,4")))
                .isEqualTo("date,a,b~1,1,3~2,2,4");
        assertThat(shown(load(OPTIONS.field("low"), "date,id,low,high~2020,a,1,2~2020,b,3,4")))
                .isEqualTo("date,a,b~2020,1,3");
        Charset czech = Charset.forName("windows-1250");
        assertThat(load(OPTIONS.encoding(czech), "date,Plze\u0148\n2020,1".getBytes(czech))
                        .levels()
                        .series())
                .containsExactly("Plze\u0148");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
        date,a~2020,-99.99~2021,2 => gap-mark
        date,a~2020,1~2021,2~2023,3 => skipped-periods
        date,a,b~2020,1,2~2021,3 => short-row
        date,a~2020,1~2021,2~Total,3 => skipped-row
        date,a~soon,1~2020-02,2~2020-03,3 => skipped-row
        date,a,b~2020,1,x~2021,2,y => text-columns
        date,a~2020,"1,234" => decimal
        date,a~2020,1~2021,2~~Second~date,b~2020,3 => tables
        """)
    void warnsOfWhatMayNotBeMeant(String text, String kind) {
        assertThat(load(text).warnings()).map(Warning::kind).containsExactly(kind);
    }

    @Test
    void filesJoinByDate() {
        assertThat(shown(load("date,m~2020-02,1~2020-03,2~2020-04,3", "date,q~2020-01-01,7~2020-04-01,8")))
                .isEqualTo("date,m,q~2020-02,1,~2020-03,2,7~2020-04,3,~2020-05,,~2020-06,,8");
        assertThat(shown(load("date,a~2020,1~2021,2", "date,a~2021,2~2022,3")))
                .isEqualTo("date,a~2020,1~2021,2~2022,3");
        assertThat(shown(load("date,a~2020,1", "date,a~2020,2"))).isEqualTo("date,file1 a,file2 a~2020,1,2");
        assertThatThrownBy(() -> load("date,a~2020,1", "a~1~2")).hasMessageContaining("cannot be joined");
        String hours = "date,a~2020-01-01T10:00Z,1~2020-01-01T11:00Z,2";
        assertThatThrownBy(() -> load(hours, hours.replace("Z", "+02:00"))).hasMessageContaining("different offsets");
    }

    @Test
    void refusesWhatIsPastALimit() {
        assertThatThrownBy(() -> load("date,a~2020," + "1".repeat(40_000))).hasMessageContainingAll("line 2", "32767");
        assertThatThrownBy(() -> load("date,a~2020," + "1".repeat(3_000_000))).hasMessageContaining("32767");
        String sparse = IntStream.range(0, 12_000)
                .mapToObj(k -> LocalDate.ofEpochDay(k) + ",s" + k + ",1~")
                .collect(Collectors.joining("", "date,id,y~", ""));
        assertThatThrownBy(() -> load(OPTIONS.keys(List.of("id")), sparse))
                .hasMessageContaining("more than 100000000 cells");
        assertThatThrownBy(() -> load(OPTIONS.frequency(Frequency.HOURLY), "date,a~1020-01-01,1~9020-01-01,1"))
                .hasMessageContaining("5000000 periods");
    }

    @Test
    void refusesWhatIsNoTable() {
        assertThatThrownBy(() -> Panels.read(Path.of("absent.csv"))).hasMessageContaining("absent.csv does not exist");
        assertThatThrownBy(() -> load("")).hasMessageContaining("is empty");
        byte[] mixed = "date,\u00C3\u00BC,\u00FC\n2020,1,2".getBytes(StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> load(OPTIONS, mixed)).hasMessageContainingAll("line 1", "--encoding");
        assertThatThrownBy(() -> load(OPTIONS, new byte[] {1, 0, 0, 2, 3})).hasMessageContaining("is not text");
        assertThatThrownBy(() -> load(OPTIONS, new byte[] {0x1f, (byte) 0x8b, 8}))
                .hasMessageContaining("cannot be read");
    }
}
