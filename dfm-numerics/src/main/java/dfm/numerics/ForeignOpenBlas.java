package dfm.numerics;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/**
 * Keeps our calls from another OpenBLAS in the same process, such as NumPy's when Python hosts Java. Linux binds a library by
 * its name to the copy that came first. Debian's copy lacks LAPACKE, and a call of a missing function ends the process.
 */
final class ForeignOpenBlas {
    private static final Path MAPPED_FILES = Path.of("/proc/self/maps");

    private ForeignOpenBlas() {}

    /** Gives our copy precedence if there is another. Call it before any function of the library. */
    static void overrule() {
        String binding = Loader.load(openblas.class);
        if (binding == null) {
            return; // The host has told JavaCPP to load nothing.
        }
        Path ours = Path.of(binding).resolveSibling("libopenblas.so.0");
        if (Files.exists(ours) && isLoadedOutside(String.valueOf(ours.getParent()))) {
            Loader.loadGlobal(ours.toString());
        }
    }

    private static boolean isLoadedOutside(String folder) {
        try {
            return Files.readAllLines(MAPPED_FILES, StandardCharsets.ISO_8859_1).stream()
                    .anyMatch(line -> line.contains("/libopenblas") && !line.contains(folder));
        } catch (IOException unreadable) {
            return false; // Only Linux has this list.
        }
    }
}
