/** The naive and covariance benchmarks. They are found by name, and export nothing. */
@org.jspecify.annotations.NullMarked
module dfm.baselines {
    requires dfm.core;

    provides dfm.api.EstimatorProvider with
            dfm.baselines.Univariate.Mean,
            dfm.baselines.Univariate.Naive,
            dfm.baselines.Univariate.Drift,
            dfm.baselines.Univariate.SeasonalNaive,
            dfm.baselines.Univariate.SeasonalMean,
            dfm.baselines.Univariate.Ar,
            dfm.baselines.VarEstimator.Provider,
            dfm.baselines.CovarianceBenchmark.Sample,
            dfm.baselines.CovarianceBenchmark.Ewma,
            dfm.baselines.CovarianceBenchmark.LedoitWolf;
}
