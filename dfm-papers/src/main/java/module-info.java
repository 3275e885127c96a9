/** The papers' simulation designs and tables. Published figures are data with their source; ours are computed. */
@org.jspecify.annotations.NullMarked
module dfm.papers {
    requires transitive dfm.eval;
    requires dfm.cva;
    requires dfm.io;
    requires dfm.core;
    requires dfm.periodic;
    requires dfm.pca;

    exports dfm.papers to
            dfm.cli;

    provides dfm.api.Design with
            dfm.papers.CvaDesign,
            dfm.papers.PeriodicDesign.Dgp1,
            dfm.papers.PeriodicDesign.Dgp2,
            dfm.papers.PeriodicDesign.Dgp3;
}
