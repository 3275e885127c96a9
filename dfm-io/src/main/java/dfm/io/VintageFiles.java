package dfm.io;

import dfm.api.InputException;
import dfm.io.format.FileFormat;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Finds the vintages in folders, zip archives and single files. */
final class VintageFiles {
    private static final Pattern DATA = Pattern.compile("(?i).*\\.(csv|tsv|txt|dat|xlsx?|xlsm|parquet|tsf)(\\.gz)?");

    /** What comes with the data: hidden files, a spreadsheet's lock, and texts to read. */
    private static final Pattern BESIDE =
            Pattern.compile("(?i)(.*/)?(\\.|~\\$|__MACOSX).*|.*(read_?me|licen[cs]e|changelog)[^/]*");

    /** A file on its own, in a folder or in an archive. */
    private record Member(String name, Function<Notes, Source> bytes) {
        Optional<VintageLabel> label() {
            return VintageLabel.of(VintageLabel.stem(name));
        }
    }

    private final ReadOptions options;
    private final List<VintageSource> sources = new ArrayList<>();

    private VintageFiles(ReadOptions options) {
        this.options = options;
    }

    /** Each folder, archive and table of vintages is a source. Dated files that are given one by one make one together. */
    static List<VintageSource> read(List<Path> paths, ReadOptions options) {
        VintageFiles found = new VintageFiles(options);
        List<Member> single = new ArrayList<>();
        for (Path path : paths) {
            if (Files.isDirectory(path)
                    || path.toString().toLowerCase(Locale.ROOT).endsWith(".zip")) {
                found.add(members(path), false);
            } else {
                single.add(file(path));
            }
        }
        found.add(single, true);
        return found.sources;
    }

    /** A table of vintages may have a date in its name too. In a folder, the first dated file shows what such files are. */
    private void add(List<Member> members, boolean lookAtEach) {
        List<VintageSource.Entry> dated = new ArrayList<>();
        for (Member member : members) {
            Optional<VintageLabel> label = member.label();
            List<VintageSource> tables = lookAtEach || label.isEmpty() || dated.isEmpty() ? tables(member) : List.of();
            sources.addAll(tables);
            if (tables.isEmpty()) {
                LocalDate date = label.orElseThrow(() -> new InputException(member.name
                                + " has no readable date of publication: none in its name, in its columns' headings or in a column such as realtime_start."
                                + " Write the date as " + VintageLabel.FORMS + "."))
                        .date();
                dated.add(new VintageSource.Entry(member.name, date, () -> panel(member)));
            }
        }
        if (!dated.isEmpty()) {
            sources.add(new VintageSource(dated));
        }
    }

    private List<VintageSource> tables(Member member) {
        return Source.withinHeap(member.name, () -> {
            Notes notes = new Notes();
            return FileFormat.sheets(member.bytes.apply(notes), options.encoding, options.delimiter, notes).stream()
                    .filter(sheet -> sheet.rows() > 0)
                    .flatMap(sheet -> VintageRows.read(sheet, VintageLabel.stem(member.name), options).stream())
                    .findFirst()
                    .map(List::of)
                    .orElseGet(() -> VintageColumns.read(member.name, panel(member)));
        });
    }

    private Dataset panel(Member member) {
        Notes notes = new Notes();
        return FileReading.read(member.bytes.apply(notes), options, notes);
    }

    private static Member file(Path path) {
        return new Member(path.toString(), notes -> Source.read(path, notes));
    }

    private static List<Member> members(Path path) {
        try {
            List<Member> members = Files.isDirectory(path) ? inFolder(path) : inArchive(path);
            if (members.isEmpty()) {
                throw new InputException(
                        path + " holds no data file. Give a folder or zip of files such as 2016-12-16.csv.");
            }
            return members;
        } catch (IOException e) {
            throw unreadable(path.toString(), e);
        } catch (java.io.UncheckedIOException e) {
            throw unreadable(path.toString(), Objects.requireNonNull(e.getCause()));
        }
    }

    private static boolean isData(String name) {
        return DATA.matcher(name).matches()
                && !BESIDE.matcher(name.replace('\\', '/')).matches();
    }

    private static List<Member> inFolder(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return files.filter(file -> Files.isRegularFile(file)
                            && isData(folder.relativize(file).toString()))
                    .sorted()
                    .map(VintageFiles::file)
                    .toList();
        }
    }

    private static List<Member> inArchive(Path archive) throws IOException {
        if (!Files.exists(archive)) {
            throw new InputException(archive + " does not exist. Check the name and the folder.");
        }
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(VintageFiles::isData)
                    .sorted()
                    .map(entry -> new Member(archive + "/" + entry, notes -> unpack(archive, entry, notes)))
                    .toList();
        }
    }

    private static Source unpack(Path archive, String entry, Notes notes) {
        try (ZipFile zip = new ZipFile(archive.toFile());
                InputStream in = zip.getInputStream(zip.getEntry(entry))) {
            return Source.read(archive + "/" + entry, in, notes);
        } catch (IOException e) {
            throw unreadable(archive + "/" + entry, e);
        }
    }

    private static InputException unreadable(String name, IOException e) {
        return new InputException(
                name + " cannot be read: " + Source.reason(e) + ". Check that it is whole and readable.", e);
    }
}
