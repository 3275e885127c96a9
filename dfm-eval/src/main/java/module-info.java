/** The harness: backtests, scores, tests of significance, Monte Carlo studies and reports. */
@org.jspecify.annotations.NullMarked
module dfm.eval {
    requires transitive dfm.api;
    requires com.fasterxml.jackson.databind;
    requires com.google.common;
    requires com.google.guice;
    requires com.samskivert.jmustache;
    requires commons.math3;
    requires transitive dfm.io;
    requires transitive dfm.kalman;
    requires transitive dfm.pca;
    requires transitive dfm.spectral;
    requires dfm.core;

    exports dfm.eval;
    exports dfm.eval.study;
    exports dfm.eval.options to
            dfm.cli;
    exports dfm.eval.run to
            dfm.cli;

    opens dfm.eval.backtest to
            com.fasterxml.jackson.databind;
    opens dfm.eval.report to
            com.fasterxml.jackson.databind;
    opens dfm.eval.simulation to
            com.fasterxml.jackson.databind;
    opens dfm.eval.run to
            com.fasterxml.jackson.databind,
            com.google.guice;

    uses dfm.api.Design;
    uses dfm.api.Metric;
    uses dfm.eval.run.Cluster;

    provides dfm.api.Design with
            dfm.eval.simulation.EconomyDesign,
            dfm.eval.simulation.FactorDesign,
            dfm.eval.simulation.MovingSpectraDesign;
}
