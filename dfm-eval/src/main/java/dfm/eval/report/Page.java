package dfm.eval.report;

import com.samskivert.mustache.Mustache;
import dfm.api.Warning;
import dfm.eval.run.Json;
import dfm.eval.run.Resources;
import dfm.io.text.WholeFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Builds one HTML file that works offline. All text passes through a template that escapes it, the charts' data too. */
public final class Page {
    private final String title;
    private final List<Map<String, Object>> blocks = new ArrayList<>();

    /**
     * Opens a page with the name of its data and what was found.
     *
     * @param subject what kind of page it is, such as "Backtest"
     */
    public Page(String subject, String dataName, String finding) {
        this.title = subject + ": " + dataName;
        blocks.add(Map.of("finding", finding));
    }

    private Page add(String kind, Object content) {
        blocks.add(Map.of(kind, content));
        return this;
    }

    public Page section(String heading) {
        return add("heading", heading);
    }

    public Page text(String paragraph) {
        return add("paragraph", paragraph);
    }

    public Page code(String command) {
        return add("command", command);
    }

    public Page facts(List<String> lines) {
        return add("list", Map.of("items", List.copyOf(lines)));
    }

    /** Adds a section of warnings, if there are any. */
    public Page warnings(List<Warning> warnings) {
        return warnings.isEmpty()
                ? this
                : section("Warnings")
                        .facts(warnings.stream().map(Warning::message).toList());
    }

    /** A table's cell. Numbers are set to the right. */
    public record TableCell(String text, String marks, boolean number) {
        private Map<String, Object> model() {
            return Map.of("text", text, "marks", marks, "number", number, "phrase", text.contains(" "));
        }
    }

    public Page table(String caption, List<String> names, List<List<TableCell>> cells, List<String> notes) {
        List<Map<String, Object>> header = IntStream.range(0, names.size())
                .mapToObj(column -> new TableCell(
                                names.get(column), "", cells.stream().anyMatch(row -> row.get(column).number))
                        .model())
                .toList();
        List<Map<String, Object>> rows = cells.stream()
                .map(row -> Map.<String, Object>of(
                        "cells", row.stream().map(TableCell::model).toList()))
                .toList();
        return add("table", Map.of("caption", caption, "header", header, "rows", rows, "notes", notes));
    }

    public Page chart(Chart chart) {
        return charts(List.of(chart));
    }

    /** Sets charts side by side, as far as they fit. */
    public Page charts(List<Chart> charts) {
        return figures(charts, false);
    }

    /** Sets small charts in rows. */
    public Page grid(List<Chart> charts) {
        return figures(charts, true);
    }

    private Page figures(List<Chart> charts, boolean small) {
        return add(
                "figures",
                Map.of(
                        "small",
                        small,
                        "charts",
                        charts.stream()
                                .map(chart -> Map.of("caption", chart.title(), "json", Json.compact(chart)))
                                .toList()));
    }

    public Page explorer(Explorer explorer) {
        return add("explorer", explorer.model());
    }

    /** Writes the page whole or not at all. */
    public void write(Path file) {
        Map<String, Object> model = Map.of(
                "title",
                title,
                "blocks",
                blocks,
                "style",
                resource("page.css"),
                "script",
                "/*\n" + resource("echarts/NOTICE") + "*/\n" + resource("echarts/dist/echarts.common.min.js") + "\n"
                        + resource("chart.js") + resource("page.js"));
        WholeFile.write(
                file,
                out -> Mustache.compiler().compile(resource("page.mustache")).execute(model, out));
    }

    private static String resource(String name) {
        return Resources.text(Page.class, name);
    }
}
