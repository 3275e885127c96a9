package dfm.cli.study;

import dfm.eval.Check;
import dfm.io.text.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes checks in the form that CI servers read. */
final class JUnitXml {
    private JUnitXml() {}

    static void write(Path file, String suite, List<Check> checks) {
        WholeFile.write(file, out -> {
            try {
                XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out);
                xml.writeStartDocument("1.0");
                xml.writeStartElement("testsuite");
                xml.writeAttribute("name", legal(suite));
                xml.writeAttribute("tests", Integer.toString(checks.size()));
                xml.writeAttribute(
                        "failures",
                        Long.toString(
                                checks.stream().filter(check -> !check.passed()).count()));
                xml.writeAttribute("errors", "0");
                xml.writeAttribute("skipped", "0");
                for (Check check : checks) {
                    xml.writeCharacters("\n");
                    xml.writeStartElement("testcase");
                    xml.writeAttribute("classname", legal(suite));
                    xml.writeAttribute("name", legal(check.name()));
                    if (!check.passed()) {
                        xml.writeEmptyElement("failure");
                        xml.writeAttribute("message", legal(check.failure().orElseThrow()));
                    }
                    xml.writeEndElement();
                }
                xml.writeEndDocument();
                xml.flush();
            } catch (XMLStreamException e) {
                throw new IOException(e);
            }
        });
    }

    /** XML cannot hold most control characters. */
    private static String legal(String text) {
        return text.replaceAll("[\\p{Cc}\\uFFFE\\uFFFF]", " ");
    }
}
