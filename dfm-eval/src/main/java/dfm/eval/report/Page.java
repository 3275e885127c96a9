package dfm.eval.report;

import com.samskivert.mustache.Mustache;
import dfm.api.Warning;
import dfm.eval.Table;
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

    public Page(String title) {
        this.title = title;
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

    public Page warnings(List<Warning> warnings) {
        return warnings.isEmpty()
                ? text("None.")
                : facts(warnings.stream().map(Warning::message).toList());
    }

    public Page table(Table table) {
        List<Map<String, Object>> header = IntStream.range(0, table.header().size())
                .mapToObj(column -> Map.<String, Object>of(
                        "text",
                        table.header().get(column),
                        "number",
                        table.rows().stream()
                                .anyMatch(row -> row.get(column).value().isPresent())))
                .toList();
        List<Map<String, Object>> rows = table.rows().stream()
                .map(row -> Map.<String, Object>of(
                        "cells",
                        row.stream()
                                .map(cell -> Map.of(
                                        "text",
                                        cell.text(),
                                        "marks",
                                        cell.marks(),
                                        "number",
                                        cell.value().isPresent()))
                                .toList()))
                .toList();
        return add("table", Map.of("caption", table.title(), "header", header, "rows", rows, "notes", table.notes()));
    }

    public Page chart(Chart chart) {
        return charts(List.of(chart));
    }

    /** Sets charts side by side, as far as they fit. */
    public Page charts(List<Chart> charts) {
        return add(
                "figures",
                Map.of(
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
                resource("uplot/dist/uPlot.min.css") + resource("page.css"),
                "script",
                "/*\n" + resource("uplot/LICENSE") + "*/\n" + resource("uplot/dist/uPlot.iife.min.js")
                        + resource("page.js"));
        WholeFile.write(
                file,
                out -> Mustache.compiler().compile(resource("page.mustache")).execute(model, out));
    }

    private static String resource(String name) {
        return Resources.text(Page.class, name);
    }
}
