/** Files to panels and back, and model files. */
@org.jspecify.annotations.NullMarked
module dfm.io {
    requires transitive dfm.api;
    requires com.fasterxml.jackson.core;
    requires de.siegmar.fastcsv;
    requires org.apache.commons.compress;
    requires org.apache.poi.poi;
    requires org.dhatim.fastexcel.reader;

    exports dfm.io;
    exports dfm.io.text to
            dfm.eval,
            dfm.cli,
            dfm.papers;
}
