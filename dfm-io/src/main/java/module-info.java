/** Files to panels and back, and model files. */
@org.jspecify.annotations.NullMarked
module dfm.io {
    requires transitive dfm.api;
    requires com.fasterxml.jackson.core;
    requires de.siegmar.fastcsv;
    requires org.apache.commons.compress;
    requires org.apache.poi.poi;
    requires com.fasterxml.aalto;
    requires java.xml;
    requires parquet.format.structures;
    requires aircompressor;
    requires org.slf4j;
    // The codecs of Parquet use sun.misc.Unsafe, and an automatic module cannot ask for it.
    requires jdk.unsupported;

    exports dfm.io;
    exports dfm.io.text to
            dfm.eval,
            dfm.cli,
            dfm.papers;

    uses dfm.io.format.FileFormat;

    provides dfm.io.format.FileFormat with
            dfm.io.format.XlsxFormat,
            dfm.io.format.XlsFormat,
            dfm.io.parquet.ParquetFormat;
}
