package dfm.io.calendar;

import dfm.io.cell.DateText;
import dfm.io.cell.DateText.Unit;
import dfm.io.grid.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Forms of a year that mean something only when a whole column has them. */
final class YearForms {
    private static final Pattern WITH_FRACTION = Pattern.compile("[12]\\d{3}\\.\\d+");
    private static final Pattern SPLIT_YEAR = Pattern.compile("(\\d{4})[-/](\\d\\d)");

    private YearForms() {}

    /** Reads {@code 1871.1} as October, {@code 2020.4} as a quarter, the middles of months, and {@code 2019/20}. */
    static Optional<List<DateText>> read(List<String> cells, Notes notes) {
        if (cells.size() > 1 && cells.stream().allMatch(YearForms::isSplitYear)) {
            notes.decide("dates: split years, each labelled by the year in which it ends");
            return Optional.of(cells.stream()
                    .map(cell -> DateText.of(Integer.parseInt(cell.substring(0, 4)) + 1, 1, Unit.YEAR))
                    .toList());
        } else if (cells.size() < 2 || !cells.stream().allMatch(WITH_FRACTION.asMatchPredicate())) {
            return Optional.empty();
        }
        double[] values = cells.stream().mapToDouble(Double::parseDouble).toArray();
        if (counts(values, fraction -> 100 * fraction, 12, 1e-6)) {
            notes.decide("dates: year and month, so 2020.1 is October");
            return Optional.of(dates(values, fraction -> 100 * fraction, Unit.MONTH));
        } else if (counts(values, fraction -> 10 * fraction, 4, 1e-6)) {
            notes.decide("dates: year and quarter, so 2020.1 is the first quarter");
            return Optional.of(dates(values, fraction -> 30 * fraction - 2, Unit.QUARTER));
        } else if (counts(values, fraction -> 12 * fraction + 0.5, 12, 0.1)) {
            notes.decide("dates: fractions of a year at the middle of each month");
            return Optional.of(dates(values, fraction -> 12 * fraction + 0.5, Unit.MONTH));
        }
        return Optional.empty();
    }

    private static boolean isSplitYear(String cell) {
        Matcher parts = SPLIT_YEAR.matcher(cell);
        return parts.matches() && (Integer.parseInt(parts.group(1)) + 1) % 100 == Integer.parseInt(parts.group(2));
    }

    /** Tells whether every fraction stands for a whole number from 1 to {@code most}, and not all for the same. */
    private static boolean counts(double[] values, DoubleUnaryOperator number, int most, double tolerance) {
        double[] numbers = Arrays.stream(values)
                .map(value -> number.applyAsDouble(value % 1))
                .toArray();
        return Arrays.stream(numbers).map(Math::rint).distinct().count() > 1
                && Arrays.stream(numbers)
                        .allMatch(x -> Math.abs(x - Math.rint(x)) < tolerance && x > 0.5 && x < most + 0.5);
    }

    private static List<DateText> dates(double[] values, DoubleUnaryOperator month, Unit unit) {
        return Arrays.stream(values)
                .mapToObj(value -> DateText.of((int) value, (int) Math.rint(month.applyAsDouble(value % 1)), unit))
                .toList();
    }
}
