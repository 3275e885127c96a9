package dfm.io.text;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.grid.Source;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;

/** Writes a file whole or not at all. */
public final class WholeFile {
    /** The text of a file. */
    @FunctionalInterface
    public interface Content {
        /** Writes the text. */
        void writeTo(Writer out) throws IOException;
    }

    /** The bytes of a file. */
    @FunctionalInterface
    public interface Bytes {
        /** Writes the bytes. */
        void writeTo(OutputStream out) throws IOException;
    }

    private WholeFile() {}

    /**
     * Writes UTF-8 text beside the file and then moves it into place, creating folders as needed. After a failure an
     * older file is as it was. A link is followed, and a device or pipe is written directly.
     *
     * @throws InputException if the file cannot be written
     */
    public static void write(Path file, Content content) {
        write(file, content, WholeFile::log);
    }

    /** Does the same, and hands on a warning if an older file's permissions cannot be kept. */
    public static void write(Path file, Content content, Consumer<Warning> warnings) {
        Bytes encoded = bytes -> {
            try (Writer out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8), 1 << 16)) {
                content.writeTo(out);
            }
        };
        writeBytes(file, encoded, warnings);
    }

    /** Does the same for bytes. */
    public static void writeBytes(Path file, Bytes content, Consumer<Warning> warnings) {
        try {
            if (Files.isDirectory(file)) {
                throw new InputException(file + " is a folder. Give the name of a file.");
            } else if (Files.isRegularFile(file)) {
                replace(file.toRealPath(), content, warnings);
            } else if (Files.exists(file)) {
                try (OutputStream out = Files.newOutputStream(file)) {
                    content.writeTo(out);
                }
            } else {
                replace(file.toAbsolutePath(), content, warnings);
            }
        } catch (IOException e) {
            throw new InputException(
                    file + " cannot be written: " + Source.reason(e)
                            + ". Check the folder, its permissions and the free space.",
                    e);
        }
    }

    private static void replace(Path file, Bytes content, Consumer<Warning> warnings) throws IOException {
        Path folder = Objects.requireNonNull(file.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        Path draft = folder.resolve(".dfm-" + UUID.randomUUID() + ".tmp");
        try {
            try (FileChannel channel =
                            FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
                    // The content may close its stream, so that is not the channel which forces the bytes to disk.
                    OutputStream out = Files.newOutputStream(draft)) {
                if (Files.exists(file) && Files.getFileAttributeView(file, PosixFileAttributeView.class) != null) {
                    keepPermissions(file, draft, warnings);
                }
                content.writeTo(out);
                channel.force(false);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Logs a warning that no result can carry. */
    public static void log(Warning warning) {
        System.getLogger("dfm.io").log(System.Logger.Level.WARNING, warning.message());
    }

    /** Network shares often refuse to set permissions, which is no reason to lose the text. */
    static void keepPermissions(Path file, Path draft, Consumer<Warning> warnings) {
        try {
            Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
        } catch (IOException | UnsupportedOperationException e) {
            warnings.accept(new Warning(
                    "file-system",
                    "The file system refuses to set permissions, so " + file + " has those of a new file."));
        }
    }
}
