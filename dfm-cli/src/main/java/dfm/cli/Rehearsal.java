package dfm.cli;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs the common commands on a small panel, so that the launcher can list the classes that they load, and archive them. */
final class Rehearsal {
    private static final List<String> COMMANDS = List.of(
            "forecast -e spectral --series production,employment,hours,sales",
            "forecast --interval 0.9",
            "nowcast --target gdp",
            "inspect",
            "bench -e pca -e ar --test 2");

    private Rehearsal() {}

    /** Takes a folder for the panel. */
    public static void main(String[] arguments) throws IOException {
        Path panel = Path.of(arguments[0], "panel.csv");
        Files.writeString(panel, output("simulate", "economy", "--series", "8", "--periods", "96"));
        for (String command : COMMANDS) {
            output(Stream.concat(Stream.of(command.split(" ", -1)), Stream.of(panel.toString()))
                    .toArray(String[]::new));
        }
        output("list");
    }

    private static String output(String... arguments) {
        StringWriter results = new StringWriter();
        StringWriter messages = new StringWriter();
        if (Main.run(results, messages, arguments) != 0) {
            throw new IllegalStateException(String.join(" ", arguments) + " failed: " + messages);
        }
        return results.toString();
    }
}
