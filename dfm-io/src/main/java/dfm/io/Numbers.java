package dfm.io;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.ReadOptions.Decimal;
import dfm.io.cell.Flagged;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.layout.DataTable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the cells of one table as numbers and gaps. */
final class Numbers {
    /** The value of a cell that is neither a finite number nor a gap. */
    static final double TEXT = NumberText.TEXT;

    private static final Set<Double> SUSPECTS = Set.of(-99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0);
    private static final Pattern DECLARATION =
            Pattern.compile("missing|not available|no data|fehlend|manquant", Pattern.CASE_INSENSITIVE);
    private static final Pattern MARK =
            Pattern.compile("(?<![\\w.,-])(-\\d{1,12}(?:[.,]\\d{1,12})?|9{3,12}(?:[.,][09]{1,12})?)(?![\\w%-])");

    private final Decimal decimal;
    private final Set<String> textMarks = new HashSet<>();
    private final double[] numericMarks;
    private final Notes notes;
    private final Set<String> marksSeen = new HashSet<>();
    private final Map<String, Integer> flags = new TreeMap<>();
    private final Map<String, Integer> codes = new TreeMap<>();
    private BooleanSupplier billions = () -> true;
    private boolean percentSeen;

    Numbers(Decimal decimal, List<String> marks, Notes notes) {
        this.decimal = decimal;
        this.notes = notes;
        marks.forEach(mark -> textMarks.add(mark.strip().toLowerCase(Locale.ROOT)));
        this.numericMarks = marks.stream()
                .map(String::strip)
                .mapToDouble(mark ->
                        parse(mark, Decimal.POINT) != TEXT ? parse(mark, Decimal.POINT) : parse(mark, Decimal.COMMA))
                .filter(Double::isFinite)
                .toArray();
    }

    /** Settles the decimal mark by the first cell that only one mark can read, and finds the gap marks that notes declare. */
    static Numbers of(DataTable table, int[] columns, ReadOptions options, Notes notes) {
        List<String> marks = new ArrayList<>(options.missing);
        table.remarks().stream()
                .filter(DECLARATION.asPredicate())
                .flatMap(remark -> MARK.matcher(remark).results())
                .forEach(mark -> {
                    marks.add(mark.group());
                    notes.decide("gaps: the file says that " + mark.group() + " marks a gap");
                });
        Decimal decimal = options.decimal != null ? options.decimal : decimal(table, columns, notes);
        notes.decide("decimal mark: " + decimal.name().toLowerCase(Locale.ROOT));
        Numbers numbers = new Numbers(decimal, marks, notes);
        numbers.billions = () -> {
            boolean answer = holdsBillions(table, columns);
            numbers.billions = () -> answer;
            return answer;
        };
        return numbers;
    }

    /** B is a billion beside other multipliers or on all of a column's numbers, and otherwise a grade of quality or a break. */
    private static boolean holdsBillions(DataTable table, int[] columns) {
        List<Flagged> all = Arrays.stream(columns)
                .boxed()
                .flatMap(table::cells)
                .flatMap(cell -> Flagged.of(cell).stream())
                .toList();
        return all.stream().noneMatch(Flagged::isGrade)
                && (all.stream()
                                .anyMatch(cell ->
                                        cell.powerOfTen() > 0 && !cell.flag().equals("B"))
                        || Arrays.stream(columns)
                                .filter(column -> table.cells(column).anyMatch(cell -> cell.endsWith("B")))
                                .allMatch(column -> table.cells(column).noneMatch(NumberText::isNumber)));
    }

    private static Decimal decimal(DataTable table, int[] columns, Notes notes) {
        Grid grid = table.grid();
        String doubt = "";
        boolean commas = false;
        for (int row : table.rows()) {
            for (int column : columns) {
                String cell = grid.cell(row, column);
                if (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) {
                    String digits = Flagged.of(cell).map(Flagged::rest).orElse(cell);
                    double point = parse(digits, Decimal.POINT);
                    double comma = parse(digits, Decimal.COMMA);
                    if ((point == TEXT) != (comma == TEXT)) {
                        return point == TEXT ? Decimal.COMMA : Decimal.POINT;
                    } else if (point != comma && (doubt.isEmpty() || (!commas && cell.contains(",")))) {
                        commas = cell.contains(",");
                        doubt = grid.place(row) + ": " + Notes.quote(cell) + " can be " + point + " or " + comma;
                    }
                }
            }
        }
        if (commas && grid.delimiter() == ',') {
            notes.warn(
                    new Warning("decimal", doubt + ", and is read as the first. Add --decimal comma for the second."));
        } else if (commas || (!doubt.isEmpty() && grid.delimiter() == ';')) {
            throw new InputException(doubt + ". Add --decimal point for the first or --decimal comma for the second.");
        }
        return Decimal.POINT;
    }

    /** Returns a cell's value, NaN for a gap, or {@link #TEXT}. */
    double read(String cell) {
        if (cell.isEmpty()) {
            return Double.NaN;
        }
        double value = parse(cell, decimal);
        if (value == TEXT) {
            boolean gap = NumberText.isGap(cell) || textMarks.contains(cell.toLowerCase(Locale.ROOT));
            Optional<Flagged> flagged = Flagged.of(cell);
            if (gap || Flagged.isGapCode(cell)) {
                flagged.ifPresent(mark -> flags.merge(mark.flag(), 1, Integer::sum));
                if (!gap) {
                    codes.merge(cell, 1, Integer::sum);
                }
                return gap(cell);
            }
            value = flagged.map(this::read).orElse(TEXT);
        }
        for (double mark : numericMarks) {
            if (mark == value) {
                return gap(cell);
            }
        }
        if (!percentSeen && value != TEXT && cell.endsWith("%")) {
            percentSeen = true;
            notes.decide("percent signs: dropped, so 5% is 5");
        }
        return value;
    }

    private double gap(String cell) {
        if (marksSeen.size() < 20 && marksSeen.add(cell)) {
            notes.decide("gaps: " + Notes.quote(cell) + " is read as a gap");
        }
        return Double.NaN;
    }

    private double read(Flagged cell) {
        double value = parse(cell.rest(), decimal);
        if (value == TEXT) {
            return TEXT;
        } else if (cell.powerOfTen() == 0 || (cell.flag().equals("B") && !billions.getAsBoolean())) {
            flags.merge(cell.flag(), 1, Integer::sum);
            return value;
        }
        notes.decide("multipliers: " + cell.flag() + " stands for 1e" + cell.powerOfTen());
        return BigDecimal.valueOf(value).scaleByPowerOfTen(cell.powerOfTen()).doubleValue();
    }

    /** Counts the status flags and the codes for gaps that were read. */
    void report(String file) {
        if (!flags.isEmpty()) {
            notes.decide("status flags: " + counts(flags) + "; the values are read without them");
        }
        if (!codes.isEmpty()) {
            notes.warn(new Warning(
                    "gap-codes",
                    file + " has codes among its numbers, which are read as gaps: " + counts(codes) + "."));
        }
    }

    private static String counts(Map<String, Integer> counts) {
        return counts.entrySet().stream()
                .map(count -> count.getValue() + " x " + Notes.quote(count.getKey()))
                .collect(Collectors.joining(", "));
    }

    /** Warns of a series whose least value is a customary mark of a gap, far below all its others. */
    void warnOfMarks(String series, double[] values) {
        double least = Double.POSITIVE_INFINITY;
        for (double value : values) {
            least = value < least ? value : least;
        }
        double mark = least;
        if (SUSPECTS.contains(mark)
                && Arrays.stream(values).noneMatch(value -> value > mark && value < 0.8 * mark)
                && marksSeen.add("suspect " + mark)) {
            notes.warn(new Warning(
                    "gap-mark",
                    "Series " + Notes.quote(series) + " holds " + mark + ", which is read as a value. Add --missing="
                            + mark + " if it marks a gap."));
        }
    }

    InputException complaint(String place, String cell) {
        String quoted = place + ": " + Notes.quote(cell);
        if (cell.matches("(?i)[+-]?(inf|infinity|\u221E)")) {
            return new InputException(
                    quoted + " is infinite. Correct it, or add --missing=" + cell + " to take it as a gap.");
        } else if (cell.matches("(?i)[+-]?[\\d.]{1,400}e\\+?\\d{3,9}")) {
            return new InputException(quoted + " is infinite. Correct it.");
        } else if (NumberText.isValue(cell)) {
            return new InputException(
                    quoted + " is not a number with a decimal " + decimal.name().toLowerCase(Locale.ROOT)
                            + ". Write all numbers one way, or give --decimal point or --decimal comma.");
        } else if (cell.chars().anyMatch(Character::isDigit) && !cell.startsWith("#")) {
            return new InputException(
                    quoted + " is not a number. Correct it, or take off what stands beside the digits.");
        }
        return new InputException(quoted + " is not a number. Add --missing "
                + (cell.matches("[\\w.]{1,60}") ? cell : Notes.quote(cell)) + " if it marks a gap.");
    }

    private static double parse(String cell, Decimal decimal) {
        return NumberText.parse(cell, decimal == Decimal.COMMA);
    }
}
