package dfm.io.format;

import dfm.api.InputException;
import dfm.io.grid.Grid;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** The visible sheets of an {@code .xlsx} workbook, transitional or strict. */
public final class XlsxFormat implements FileFormat {
    @Override
    public boolean recognizes(Source source) {
        return source.startsWith('P', 'K', 3, 4);
    }

    @Override
    public List<Grid> read(Source source, Notes notes) {
        notes.decide("format: .xlsx workbook");
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(source.bytes()))
                .get()) {
            if (zip.getEntry("[Content_Types].xml") == null) {
                throw new InputException(source.name()
                        + " is an archive, and not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
            }
            requireUnpackedSize(source.name(), zip);
            return new XlsxParts(source.name(), zip, notes).sheets();
        } catch (IOException | XMLStreamException | RuntimeException e) {
            throw Workbook.unreadable(source, e);
        }
    }

    /** Counts what the parts really unpack to, since the sizes that an archive states can be false. */
    private static void requireUnpackedSize(String name, ZipFile zip) throws IOException {
        List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
        Limits.requireBytes(
                name, entries.stream().mapToLong(ZipArchiveEntry::getSize).sum());
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        for (ZipArchiveEntry entry : entries) {
            try (InputStream in = zip.getInputStream(entry)) {
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    size += count;
                    Limits.requireBytes(name, size);
                }
            }
        }
    }
}
