package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The pages of the manual, and the blocks in them that tests run. */
final class Manual {
    private static final Pattern BLOCK = Pattern.compile("^```(\\S*) ?(.*)\\n((?:.*\\n)*?)```$", Pattern.MULTILINE);
    private static final Pattern WORD = Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");
    private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");

    private Manual() {}

    /** A fenced block; {@code mark} is what follows the language, such as {@code slow} or a file's name. */
    record Block(String language, String mark, String text) {
        /** Splits a shell block into its dfm commands, each without the program's name. */
        List<List<String>> commands() {
            return text.replace("\\\n", " ")
                    .lines()
                    .filter(line -> line.startsWith("./dfm "))
                    .map(line -> WORD.matcher(line)
                            .results()
                            .skip(1)
                            .map(java.util.regex.MatchResult::group)
                            .takeWhile(word -> !word.startsWith("#"))
                            .map(word -> QUOTED.matcher(word).replaceAll("$1$2"))
                            .toList())
                    .toList();
        }
    }

    static List<Path> pages() throws IOException {
        return Stream.concat(
                        Stream.of(Sources.ROOT.resolve("README.md")),
                        Sources.under(Sources.ROOT.resolve("docs"), ".md").stream())
                .toList();
    }

    /** Returns the names in the first column of the page of data. */
    static List<String> publicFiles() throws IOException {
        return Files.readAllLines(Sources.ROOT.resolve("docs/data.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(row -> Stream.of(row.split("\\|", -1)[1].split(",", -1)))
                .map(name -> name.replace("`", "").strip())
                .toList();
    }

    static List<Block> blocks(String page) {
        return BLOCK.matcher(page)
                .results()
                .map(found -> new Block(found.group(1), found.group(2), found.group(3)))
                .toList();
    }

    /** Holds a checked-in file to its generated text. {@code -Ddfm.rewrite} writes the text instead. */
    static void assertCurrent(Path file, String expected) throws IOException {
        if (Boolean.getBoolean("dfm.rewrite")) {
            Files.writeString(file, expected);
        }
        assertThat(Files.readString(file))
                .as("%s is out of date. Run mvn verify -Ddfm.rewrite", file)
                .isEqualTo(expected);
    }
}
