package dfm.io.format;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dfm.api.Warning;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.ss.util.CellReference;

/**
 * Streams the XML parts of a workbook (ECMA-376). Elements are known by their local names, which the transitional and the
 * strict form share. The streaming libraries refuse the strict form, ISO dates and absent styles, and hide merged cells.
 */
final class XlsxParts {
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    private static final int MOST_COLUMNS = 16_384;

    private record Link(String type, String part) {}

    @FunctionalInterface
    private interface Visitor {
        void visit(String element, XMLStreamReader xml) throws XMLStreamException;
    }

    private final String file;
    private final ZipFile zip;
    private final Notes notes;
    private final XMLInputFactory factory = new InputFactoryImpl();
    private final Map<String, ZipArchiveEntry> entries = new HashMap<>();
    private final Grid.Builder cells;
    private final List<String> strings = new ArrayList<>();
    private final List<Boolean> dateStyles = new ArrayList<>();
    private boolean from1904;
    private boolean inCellStyles;
    private long line;
    private int column;
    private String firstUnsaved = "";

    XlsxParts(String file, ZipFile zip, Notes notes) {
        this.file = file;
        this.zip = zip;
        this.notes = notes;
        this.cells = new Grid.Builder(file);
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        zip.getEntries().asIterator().forEachRemaining(entry -> entries.put(key(entry.getName()), entry));
    }

    private static String key(String part) {
        return part.replace('\\', '/').toLowerCase(Locale.ROOT);
    }

    List<Grid> sheets() throws IOException, XMLStreamException {
        String book = links("").values().stream()
                .filter(link -> link.type.equals("officeDocument"))
                .map(Link::part)
                .findFirst()
                .orElse("xl/workbook.xml");
        Map<String, Link> links = links(book);
        Map<String, Link> visible = new LinkedHashMap<>();
        walk(book, (element, xml) -> {
            if (element.equals("workbookPr")) {
                from1904 |= attribute(xml, "date1904").matches("1|true");
            } else if (element.equals("sheet") && attribute(xml, "state").matches("|visible")) {
                visible.put(attribute(xml, "name"), Objects.requireNonNull(links.get(attribute(xml, "id"))));
            } else if (element.equals("sheet")) {
                Workbook.hidden(attribute(xml, "name"), notes);
            }
        });
        for (Link link : links.values()) {
            if (link.type.equals("sharedStrings") && entries.containsKey(key(link.part))) {
                walk(link.part, (element, xml) -> {
                    if (element.equals("si")) {
                        strings.add(richText(xml));
                    }
                });
            } else if (link.type.equals("styles") && entries.containsKey(key(link.part))) {
                readStyles(link.part);
            }
        }
        List<Grid> grids = new ArrayList<>();
        for (Map.Entry<String, Link> sheet : visible.entrySet()) {
            grids.add(sheet(sheet.getKey(), sheet.getValue().part));
        }
        return grids;
    }

    /** Returns the parts that a part refers to, by their ids. */
    private Map<String, Link> links(String part) throws IOException, XMLStreamException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        Map<String, Link> links = new LinkedHashMap<>();
        if (entries.containsKey(key(list))) {
            walk(list, (element, xml) -> {
                String target = attribute(xml, "Target");
                String path = target.startsWith("/") ? target.substring(1) : folder + target;
                links.put(
                        attribute(xml, "Id"),
                        new Link(
                                attribute(xml, "Type").replaceFirst(".*/", ""),
                                path.replaceAll("[^/]+/\\.\\./|\\./", "")));
            });
        }
        return links;
    }

    private void readStyles(String part) throws IOException, XMLStreamException {
        Map<Integer, String> formats = new HashMap<>();
        walk(part, (element, xml) -> {
            if (element.equals("numFmt")) {
                formats.putIfAbsent(number(xml, "numFmtId"), attribute(xml, "formatCode"));
            } else if (element.endsWith("Xfs")) {
                inCellStyles = element.equals("cellXfs");
            } else if (element.equals("xf") && inCellStyles) {
                int id = number(xml, "numFmtId");
                dateStyles.add(Workbook.showsDate(id, formats.get(id)));
            }
        });
    }

    private Grid sheet(String name, String part) throws IOException, XMLStreamException {
        List<CellRangeAddress> merged = new ArrayList<>();
        line = 0;
        firstUnsaved = "";
        walk(part, (element, xml) -> {
            switch (element) {
                case "row" -> {
                    cells.endRow(line);
                    line = attribute(xml, "r").isEmpty() ? line + 1 : number(xml, "r");
                    column = -1;
                }
                case "c" -> cell(xml);
                case "mergeCell" -> merged.add(CellRangeAddress.valueOf(attribute(xml, "ref")));
                default -> {}
            }
        });
        cells.endRow(line);
        Grid grid = cells.buildSheet(name);
        if (!firstUnsaved.isEmpty()) {
            notes.warn(new Warning(
                    "formulas",
                    grid.name() + " has formulas without a saved value, first in " + firstUnsaved
                            + ". They are read as gaps. Open and save the workbook to compute them."));
        }
        return Workbook.withMergedLabels(grid, merged);
    }

    private void cell(XMLStreamReader xml) throws XMLStreamException {
        String reference = attribute(xml, "r");
        column = reference.isEmpty() ? column + 1 : columnOf(reference);
        if (column < 0 || column >= MOST_COLUMNS || line < 0) {
            throw new XMLStreamException(file + " has a cell outside its sheet.");
        }
        String type = attribute(xml, "t");
        int style = number(xml, "s");
        String value = "";
        boolean formula = false;
        while (xml.next() != XMLStreamConstants.END_ELEMENT
                || !xml.getLocalName().equals("c")) {
            if (xml.isStartElement()) {
                switch (xml.getLocalName()) {
                    case "v" -> value = xml.getElementText();
                    case "is" -> value = richText(xml);
                    case "f" -> formula = true;
                    default -> {}
                }
            }
        }
        if (!value.isBlank()) {
            cells.set(line, column, text(type, value, style < dateStyles.size() && dateStyles.get(style)));
        } else if (formula && !type.equals("str") && firstUnsaved.isEmpty()) {
            firstUnsaved = CellReference.convertNumToColString(column) + line;
        }
    }

    private static int columnOf(String reference) {
        int number = 0;
        for (int k = 0; k < reference.length() && k < 4 && reference.charAt(k) >= 'A'; k++) {
            number = 26 * number + reference.charAt(k) - 'A' + 1;
        }
        return number - 1;
    }

    private String text(String type, String value, boolean date) {
        return switch (type) {
            case "s" -> strings.get(Integer.parseInt(value.strip()));
            case "b" -> Boolean.toString(value.equals("1"));
            case "d" -> value.replaceFirst("T00:00:00(\\.0+)?Z?$", "");
            case "", "n" -> Workbook.text(new BigDecimal(value.strip()).doubleValue(), date, from1904);
            default -> value;
        };
    }

    /** Joins the runs of a text, without their phonetic guides. */
    private static String richText(XMLStreamReader xml) throws XMLStreamException {
        String outer = xml.getLocalName();
        StringBuilder text = new StringBuilder();
        boolean guide = false;
        while (xml.next() != XMLStreamConstants.END_ELEMENT
                || !xml.getLocalName().equals(outer)) {
            if (xml.hasName() && xml.getLocalName().equals("rPh")) {
                guide = xml.isStartElement();
            } else if (xml.isStartElement() && xml.getLocalName().equals("t") && !guide) {
                text.append(xml.getElementText());
            }
        }
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    private void walk(String part, Visitor visitor) throws IOException, XMLStreamException {
        try (InputStream in = zip.getInputStream(Objects.requireNonNull(entries.get(key(part)), part))) {
            XMLStreamReader xml = factory.createXMLStreamReader(in);
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT) {
                    visitor.visit(xml.getLocalName(), xml);
                }
            }
            xml.close();
        }
    }

    private static String attribute(XMLStreamReader xml, String name) {
        for (int k = 0; k < xml.getAttributeCount(); k++) {
            if (xml.getAttributeLocalName(k).equals(name)) {
                return xml.getAttributeValue(k);
            }
        }
        return "";
    }

    private static int number(XMLStreamReader xml, String name) {
        String text = attribute(xml, name);
        return text.isEmpty() ? 0 : Integer.parseInt(text);
    }
}
