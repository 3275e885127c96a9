package dfm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.io.cell.NumberText;
import dfm.io.grid.Notes;
import dfm.io.text.Csv;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Writes random panels in each form and reads them back, whole and damaged. */
class FormsProperties {
    private static final Map<Frequency, List<String>> DATE_FORMS = Map.of(
            Frequency.YEARLY, List.of("uuuu", "uuuu-12-31", "1/1/uuuu"),
            Frequency.QUARTERLY, List.of("uuuu'Q'Q", "uuuu-'Q'Q", "'Q'Q uuuu", "uuuu-MM-dd", "M/d/uuuu"),
            Frequency.MONTHLY,
                    List.of(
                            "uuuu-MM",
                            "uuuu'M'MM",
                            "uuuu'm'M",
                            "uuuuMM",
                            "MMM-uu",
                            "MMM uuuu",
                            "MMMM uuuu",
                            "dd/MM/uuuu",
                            "M/d/uu",
                            "end",
                            "serial"),
            Frequency.WEEKLY, List.of("uuuu-MM-dd", "dd.MM.uuuu", "MMM d, uuuu", "serial"),
            Frequency.DAILY, List.of("uuuu/MM/dd", "uuuuMMdd", "d-MMM-uu", "uuuu-MM-dd'T00:00:00Z'"),
            Frequency.TRADING_DAYS, List.of("uuuu-MM-dd", "M/d/uuuu", "EEE, d MMM uuuu"),
            Frequency.HOURLY, List.of("uuuu-MM-dd'T'HH:mm", "uuuu-MM-dd HH:mm:ss'+01:00'", "d MMM uuuu h:mm a"));

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Panel panel(Random random) {
        Frequency frequency =
                pick(random, new TreeSet<>(DATE_FORMS.keySet()).stream().toList());
        List<String> names =
                List.of("Z\u00FCrich", "S&P 500", "a,b;c", "say \"x\"", "BF/B").subList(0, 1 + random.nextInt(5));
        Timeline timeline = Timeline.starting(frequency, (1950 + random.nextInt(70)) + "-01", 80)
                .slice(2, 80);
        return Panel.of(
                timeline,
                names,
                (t, i) -> t > 0 && random.nextInt(9) == 0
                        ? Double.NaN
                        : random.nextGaussian() * Math.pow(10, random.nextInt(7) - 2));
    }

    private static String date(LocalDateTime time, String form) {
        return switch (form) {
            case "end" -> YearMonth.from(time).atEndOfMonth().toString();
            case "serial" -> Long.toString(time.toLocalDate().toEpochDay() + 25_569);
            default -> DateTimeFormatter.ofPattern(form, Locale.US).format(time);
        };
    }

    private static String text(Panel panel, Random random) {
        String form = pick(random, DATE_FORMS.get(panel.timeline().frequency()));
        String delimiter = pick(random, List.of(",", ";", "\t", "|"));
        char decimal = random.nextBoolean() ? '.' : ',';
        String gap = pick(random, List.of("", "NA", ".", "#N/A", "NaN"));
        boolean reversed = random.nextBoolean();
        List<List<String>> wide = new ArrayList<>(List.of(
                Stream.concat(Stream.of("date"), panel.series().stream()).toList()));
        IntStream.range(0, panel.periods())
                .map(t -> reversed ? panel.periods() - 1 - t : t)
                .forEach(t -> wide.add(Stream.concat(
                                Stream.of(date(panel.timeline().time(t), form)),
                                Arrays.stream(panel.row(t))
                                        .mapToObj(x -> Double.isNaN(x)
                                                ? gap
                                                : Double.toString(x).replace('.', decimal)))
                        .toList()));
        List<List<String>> rows =
                switch (random.nextInt(panel.seriesCount() > 1 ? 3 : 2)) {
                    case 0 -> wide;
                    case 1 ->
                        IntStream.rangeClosed(0, panel.seriesCount())
                                .mapToObj(i ->
                                        wide.stream().map(row -> row.get(i)).toList())
                                .toList();
                    default ->
                        Stream.concat(
                                        Stream.of(List.of("series", "date", "value")),
                                        wide.stream().skip(1).flatMap(row -> IntStream.range(1, row.size())
                                                .mapToObj(
                                                        i -> List.of(wide.get(0).get(i), row.get(0), row.get(i)))))
                                .toList();
                };
        String end = pick(random, List.of("\n", "\r\n", "\r"));
        return rows.stream()
                .map(row -> row.stream()
                        .map(cell -> cell.contains(delimiter) || cell.contains("\"")
                                ? '"' + cell.replace("\"", "\"\"") + '"'
                                : cell)
                        .collect(Collectors.joining(delimiter)))
                .collect(Collectors.joining(
                        end,
                        random.nextBoolean() ? "A title, with a comma" + end + end : "",
                        random.nextBoolean() ? end + end + "Source: a note" : ""));
    }

    @Property(tries = 300)
    void everyFormReadsBack(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Panel panel = panel(random);
        String encoding = pick(random, List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"));
        String text = text(panel, random);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = random.nextBoolean() ? bytes : new GZIPOutputStream(bytes)) {
            out.write(((encoding.startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "") + text)
                    .getBytes(Charset.forName(encoding)));
        }
        assertThatCode(() -> assertThat(Texts.load(ReadOptions.defaults(), bytes.toByteArray())
                                .levels())
                        .isEqualTo(panel))
                .as(text.substring(0, 300))
                .doesNotThrowAnyException();
    }

    @Property(tries = 100)
    void ourOwnFilesReadBack(@ForAll long seed, @ForAll boolean numbered) {
        Random random = new Random(seed);
        Panel values = panel(random);
        List<String> names = new ArrayList<>(List.of("=1+1", "'=x", "-a", "2020", "@b, c", "NA", "7", "value"));
        Collections.shuffle(names, random);
        Panel panel = Panel.of(
                numbered ? Timeline.numbered(1 + random.nextInt(900), values.periods()) : values.timeline(),
                names.subList(0, values.seriesCount()),
                values::get);
        StringBuilder text = new StringBuilder();
        Panels.write(panel, text);
        assertThat(text).doesNotContainPattern(",\"?[=@]");
        assertThat(Texts.load(text.toString()).levels())
                .as(text.substring(0, 200))
                .isEqualTo(panel);
    }

    @Property(tries = 1000)
    void damagedTextEndsInAPanelOrOurOwnError(@ForAll long seed) {
        Random random = new Random(seed);
        String whole = random.nextInt(5) > 0
                ? text(panel(random).last(4), random)
                : "@attribute n string\n@attribute s date\n@frequency monthly\n@data\na:2020-01-01 00-00-00:1,3,5\nb:2020-02-01 00-00-00:2,?,6";
        try {
            assertThat(Texts.load(Texts.damage(whole, seed)).levels().seriesCount())
                    .isPositive();
        } catch (InputException e) {
            assertThat(e.getMessage()).contains("file1.csv");
        }
    }

    @Property(tries = 2000)
    void shortDecimalsAreCorrectlyRounded(@ForAll long seed) {
        Random random = new Random(seed);
        String cell = BigDecimal.valueOf(random.nextLong() % 100_000_000_000_000L, random.nextInt(14))
                .toPlainString();
        assertThat(NumberText.parse(cell, false)).isEqualTo(Double.parseDouble(cell));
    }

    @Property(tries = 2000)
    void numbersReadBackExactly(@ForAll long bits) {
        double value = Double.longBitsToDouble(new Random(bits).nextLong());
        Assume.that(Double.isFinite(value));
        assertThat(new Numbers(ReadOptions.Decimal.POINT, List.of(), new Notes()).read(Csv.number(value)))
                .isEqualTo(value);
    }
}
