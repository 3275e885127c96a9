/** Commands and terminal output. */
@org.jspecify.annotations.NullMarked
module dfm.cli {
    requires dfm.api;
    requires dfm.eval;
    requires dfm.io;
    requires dfm.kalman;
    requires dfm.numerics;
    requires dfm.periodic;
    requires dfm.papers;
    requires dfm.pca;
    requires info.picocli;
    requires java.xml;
    requires me.tongfei.progressbar;

    opens dfm.cli to
            info.picocli;

    uses dfm.api.Design;
    uses dfm.api.Metric;
}
