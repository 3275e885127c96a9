/** Commands and terminal output. */
@org.jspecify.annotations.NullMarked
module dfm.cli {
    requires dfm.api;
    requires dfm.eval;
    requires dfm.io;
    requires dfm.kalman;
    requires dfm.core;
    requires dfm.periodic;
    requires dfm.papers;
    requires dfm.pca;
    requires dfm.spectral;
    requires info.picocli;
    requires java.xml;
    requires me.tongfei.progressbar;

    opens dfm.cli to
            info.picocli;
    opens dfm.cli.catalog to
            info.picocli;
    opens dfm.cli.data to
            info.picocli;
    opens dfm.cli.model to
            info.picocli;
    opens dfm.cli.nowcast to
            info.picocli;
    opens dfm.cli.shell to
            info.picocli;
    opens dfm.cli.study to
            info.picocli;

    uses dfm.api.Design;
    uses dfm.api.Metric;
}
