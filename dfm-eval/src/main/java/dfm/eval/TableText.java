package dfm.eval;

import dfm.eval.Table.Cell;
import dfm.eval.run.Attendance;
import dfm.eval.run.Json;
import dfm.io.text.Csv;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The formats of a {@link Table}. */
final class TableText {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");
    private static final Pattern MARKDOWN = Pattern.compile("[\\\\`*_\\[\\]<>|~&$#!]");
    private static final Pattern LATEX = Pattern.compile("[\\\\{}$&#^_%~<>|\\[\\]\"`*]|-(?=-)");
    private static final Map<String, String> LATEX_WORDS = Map.of(
            "\\",
            "\\textbackslash{}",
            "^",
            "\\textasciicircum{}",
            "~",
            "\\textasciitilde{}",
            "<",
            "\\textless{}",
            ">",
            "\\textgreater{}",
            "|",
            "\\textbar{}",
            "\"",
            "\\textquotedbl{}",
            "`",
            "\\textasciigrave{}");

    /** The version of a table's JSON object. */
    private static final int JSON_FORMAT = 1;

    private TableText() {}

    static String write(List<Table> tables, Table.Format format) {
        return switch (format) {
            case TEXT -> joined(tables, TableText::text);
            case MARKDOWN -> joined(tables, TableText::markdown);
            case CSV -> joined(tables, TableText::csv);
            case LATEX -> joined(tables, TableText::latex);
            case JSON -> Json.pretty(tables.stream().map(TableText::json).toList());
        };
    }

    private static String joined(List<Table> tables, Function<Table, List<String>> lines) {
        return tables.stream()
                .map(table -> String.join("\n", lines.apply(table)) + "\n")
                .collect(Collectors.joining("\n"));
    }

    private static String oneLine(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }

    private static boolean isNumeric(Table table, int column) {
        return table.rows().stream().anyMatch(row -> row.get(column).value().isPresent());
    }

    private static List<String> text(Table table) {
        List<StringBuilder> lines = IntStream.rangeClosed(0, table.rows().size())
                .mapToObj(row -> new StringBuilder())
                .toList();
        for (int column = 0; column < table.header().size(); column++) {
            int at = column;
            List<Cell> cells = Stream.concat(
                            Stream.of(Cell.of(table.header().get(column))),
                            table.rows().stream().map(row -> row.get(at)))
                    .toList();
            int width =
                    cells.stream().mapToInt(cell -> cell.text().length()).max().orElse(0);
            int marks =
                    cells.stream().mapToInt(cell -> cell.marks().length()).max().orElse(0);
            boolean numeric = isNumeric(table, column);
            for (int row = 0; row < cells.size(); row++) {
                Cell cell = cells.get(row);
                String padding = " ".repeat(width - cell.text().length());
                lines.get(row)
                        .append(oneLine(numeric ? padding + cell.text() : cell.text() + padding))
                        .append(cell.marks())
                        .append(" ".repeat(2 + marks - cell.marks().length()));
            }
        }
        return Stream.of(
                        Stream.of(table.title()).filter(title -> !title.isEmpty()),
                        lines.stream().map(line -> line.toString().stripTrailing()),
                        table.notes().stream())
                .flatMap(part -> part.map(TableText::oneLine))
                .toList();
    }

    private static String markdown(String text) {
        return MARKDOWN.matcher(oneLine(text)).replaceAll("\\\\$0");
    }

    private static List<String> markdown(Table table) {
        Function<Stream<String>, String> row = cells -> cells.collect(Collectors.joining(" | ", "| ", " |"));
        List<String> lines = new ArrayList<>(List.of("**" + markdown(table.title()) + "**", ""));
        lines.add(row.apply(table.header().stream().map(TableText::markdown)));
        lines.add(row.apply(IntStream.range(0, table.header().size())
                .mapToObj(column -> isNumeric(table, column) ? "---:" : "---")));
        table.rows()
                .forEach(cells ->
                        lines.add(row.apply(cells.stream().map(cell -> markdown(cell.text() + cell.marks())))));
        table.notes().forEach(note -> lines.addAll(List.of("", markdown(note))));
        return lines;
    }

    private static List<String> csv(Table table) {
        int[] columns = IntStream.range(0, table.header().size())
                .filter(column -> !table.header().get(column).equals(Attendance.TIME_COLUMN))
                .toArray();
        return Stream.concat(Stream.of(table.header().stream().map(Cell::of).toList()), table.rows().stream())
                .map(row -> Csv.line(Arrays.stream(columns)
                        .mapToObj(row::get)
                        .map(cell -> cell.value().isPresent()
                                ? Csv.number(cell.value().getAsDouble())
                                : Csv.text(cell.text()))
                        .toList()))
                .toList();
    }

    private static String latex(String text) {
        return LATEX.matcher(oneLine(text))
                .replaceAll(found -> Matcher.quoteReplacement(LATEX_WORDS.getOrDefault(
                        found.group(),
                        "[]*-".contains(found.group()) ? "{" + found.group() + "}" : "\\" + found.group())));
    }

    private static String latex(Cell cell) {
        String text = cell.value().isPresent() ? cell.text().replaceFirst("^-", "\\$-\\$") : latex(cell.text());
        return cell.marks().isEmpty() ? text : text + "\\rlap{\\textsuperscript{" + latex(cell.marks()) + "}}";
    }

    private static List<String> latex(Table table) {
        Function<Stream<String>, String> row = cells -> cells.collect(Collectors.joining(" & ", "", " \\\\"));
        String columns = IntStream.range(0, table.header().size())
                .mapToObj(column -> isNumeric(table, column) ? "r" : "l")
                .collect(Collectors.joining());
        List<String> lines = new ArrayList<>(List.of(
                "\\begin{table}",
                "\\centering",
                "\\caption{" + latex(table.title()) + "}",
                "\\begin{tabular}{" + columns + "}",
                "\\toprule",
                row.apply(table.header().stream().map(TableText::latex)),
                "\\midrule"));
        table.rows().forEach(cells -> lines.add(row.apply(cells.stream().map(TableText::latex))));
        lines.addAll(List.of("\\bottomrule", "\\end{tabular}"));
        table.notes().forEach(note -> lines.add("\\par{\\footnotesize " + latex(note) + "}"));
        lines.add("\\end{table}");
        return lines;
    }

    private static Map<String, Object> json(Table table) {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (List<Cell> cells : table.rows()) {
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            for (int column = 0; column < cells.size(); column++) {
                Cell cell = cells.get(column);
                Object value = cell.value().isPresent() ? cell.value().getAsDouble() : cell.text();
                row.put(
                        table.header().get(column),
                        value instanceof Double number && !Double.isFinite(number) ? null : value);
                if (!cell.marks().isEmpty()) {
                    row.put(table.header().get(column) + " marks", cell.marks());
                }
            }
            rows.add(row);
        }
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", JSON_FORMAT);
        json.put("title", table.title());
        json.put("rows", rows);
        json.put("notes", table.notes());
        return json;
    }
}
