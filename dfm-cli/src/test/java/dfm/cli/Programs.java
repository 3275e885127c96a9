package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Other programs that tests need. Without one its tests skip, or fail with {@code -Ddfm.programs.required}. */
final class Programs {
    private Programs() {}

    /** Returns the first program of a name on the PATH that succeeds with some arguments, if any are given. */
    static Path find(String name, String... trial) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(place -> Path.of(place, name))
                .filter(Files::isExecutable)
                .filter(program -> trial.length == 0 || succeeds(program, trial))
                .findFirst();
        if (found.isEmpty()) {
            String message = (name + " " + String.join(" ", trial)).strip() + " is not on the PATH, or fails";
            assertThat(Boolean.getBoolean("dfm.programs.required")).as(message).isFalse();
            System.err.println("Skipping a test: " + message + ".");
            Assumptions.abort(message);
        }
        return found.orElseThrow();
    }

    private static boolean succeeds(Path program, String... arguments) {
        try {
            return new ProcessBuilder(Stream.concat(Stream.of(program.toString()), Stream.of(arguments))
                                    .toList())
                            .redirectErrorStream(true)
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException e) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
