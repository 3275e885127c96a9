package dfm.cli.shell;

import dfm.eval.Table;
import dfm.eval.options.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The format of a command that prints lines and tables. */
public final class ReportOptions {
    @Option(names = "--format", paramLabel = "WORD", description = "text, markdown, csv, json or latex. Default: text.")
    String format = "text";

    public Table.Format format() {
        return Words.choice("--format", format, Table.Format.class);
    }

    /** Starts a command's output, and refuses an unknown format before any work is done. */
    public Report start(Subcommand command) {
        return new Report(command, format());
    }

    /** Lines and tables in their order. Beside tables that a program reads, the lines go to standard error. */
    public static final class Report {
        private final Subcommand command;
        private final Table.Format format;
        private final List<String> lines = new ArrayList<>();
        private final List<Table> tables = new ArrayList<>();
        private final Map<String, Object> fields = new LinkedHashMap<>();

        private Report(Subcommand command, Table.Format format) {
            this.command = command;
            this.format = format;
        }

        public boolean isText() {
            return format == Table.Format.TEXT;
        }

        /** Adds a line for people. */
        public void line(String text) {
            if (isText()) {
                command.out().println(text);
            } else if (!text.isBlank()) {
                lines.add(text.strip());
            }
        }

        public void table(Table table) {
            if (isText()) {
                command.out().print(table);
            } else {
                tables.add(table);
            }
        }

        /** Adds a value that JSON holds by its name. */
        public void field(String name, Object value) {
            fields.put(name, value);
        }

        public void finish() {
            if (format == Table.Format.JSON) {
                fields.put("lines", lines);
                fields.put("tables", tables);
                command.printJson(fields);
            } else if (!isText()) {
                lines.forEach(command.err()::println);
                command.out().print(Table.format(tables, format));
            }
        }
    }
}
