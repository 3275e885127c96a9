package dfm.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Reads text and bytes through temporary files. */
final class Texts {
    private Texts() {}

    static Dataset load(ReadOptions options, byte[]... contents) {
        List<Path> files = new ArrayList<>();
        try {
            Path folder = Files.createTempDirectory("dfm");
            try {
                for (byte[] content : contents) {
                    files.add(Files.write(folder.resolve("file" + (files.size() + 1) + ".csv"), content));
                }
                return Panels.load(files, options);
            } finally {
                for (Path file : files) {
                    Files.delete(file);
                }
                Files.delete(folder);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads texts in which a tilde ends a line. */
    static Dataset load(ReadOptions options, String... texts) {
        return load(
                options,
                Arrays.stream(texts)
                        .map(text -> text.replace('~', '\n').getBytes(StandardCharsets.UTF_8))
                        .toArray(byte[][]::new));
    }

    static Dataset load(String... texts) {
        return load(ReadOptions.defaults(), texts);
    }

    /** Writes the levels with a tilde between lines, and whole numbers without a point. */
    static String shown(Dataset data) {
        StringBuilder text = new StringBuilder();
        Panels.write(data.levels(), text);
        return text.toString().strip().replaceAll("\\.0\\b", "").replace('\n', '~');
    }

    /** Deletes, repeats, replaces or inserts a few stretches of a text. */
    static String damage(String text, long seed) {
        Random random = new Random(seed);
        List<String> junk = List.of(
                ",", ";", "\"", "\n", "\n\n", "-", "/", ":", "0", "99999", "1e999", "x", " ", "\t", "Q", ".", "[", "{",
                "}", "null", "@", "\u0660");
        StringBuilder damaged = new StringBuilder(text);
        for (int k = random.nextInt(4); k >= 0; k--) {
            int from = random.nextInt(damaged.length() + 1);
            int to = Math.min(damaged.length(), from + random.nextInt(random.nextBoolean() ? 3 : 40));
            damaged.replace(
                    from,
                    to,
                    switch (random.nextInt(4)) {
                        case 0 -> "";
                        case 1 -> damaged.substring(from, to).repeat(2);
                        default -> junk.get(random.nextInt(junk.size()));
                    });
        }
        return damaged.toString();
    }
}
