/** The harness: backtests, naive benchmarks, scores, tests of significance, Monte Carlo studies and reports. */
@org.jspecify.annotations.NullMarked
module dfm.eval {
    requires transitive dfm.api;
    requires com.fasterxml.jackson.databind;
    requires com.google.common;
    requires com.google.guice;
    requires com.samskivert.jmustache;
    requires commons.math3;
    requires dfm.io;
    requires dfm.numerics;

    exports dfm.eval;
    exports dfm.eval.backtest to
            dfm.cli;
    exports dfm.eval.report to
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
            dfm.eval.simulation.FactorDesign;
    provides dfm.api.EstimatorProvider with
            dfm.eval.auto.Auto,
            dfm.eval.auto.Combine,
            dfm.eval.naive.Univariate.Mean,
            dfm.eval.naive.Univariate.Naive,
            dfm.eval.naive.Univariate.Drift,
            dfm.eval.naive.Univariate.SeasonalNaive,
            dfm.eval.naive.Univariate.SeasonalMean,
            dfm.eval.naive.Univariate.Ar,
            dfm.eval.naive.VarEstimator.Provider,
            dfm.eval.naive.CovarianceBenchmark.Sample,
            dfm.eval.naive.CovarianceBenchmark.Ewma,
            dfm.eval.naive.CovarianceBenchmark.LedoitWolf;
}
