/** What the forecasters share. It is for dfm's own modules only. */
@org.jspecify.annotations.NullMarked
module dfm.core {
    requires transitive dfm.api;
    requires transitive dfm.numerics;
    requires commons.math3;
    requires hipparchus.core;
    requires hipparchus.filtering;

    exports dfm.core.data to
            dfm.pca,
            dfm.spectral,
            dfm.kalman,
            dfm.periodic,
            dfm.cva,
            dfm.baselines,
            dfm.auto,
            dfm.eval,
            dfm.papers,
            dfm.cli;
    exports dfm.core.forecast to
            dfm.pca,
            dfm.spectral,
            dfm.kalman,
            dfm.periodic,
            dfm.cva,
            dfm.baselines,
            dfm.auto,
            dfm.eval,
            dfm.papers,
            dfm.cli;
    exports dfm.core.known to
            dfm.pca,
            dfm.spectral,
            dfm.kalman,
            dfm.periodic,
            dfm.cva,
            dfm.baselines,
            dfm.auto,
            dfm.eval,
            dfm.papers,
            dfm.cli;
    exports dfm.core.model to
            dfm.pca,
            dfm.spectral,
            dfm.kalman,
            dfm.periodic,
            dfm.cva,
            dfm.baselines,
            dfm.auto,
            dfm.eval,
            dfm.papers,
            dfm.cli;
    exports dfm.core.statespace to
            dfm.pca,
            dfm.spectral,
            dfm.kalman,
            dfm.periodic,
            dfm.cva,
            dfm.baselines,
            dfm.auto,
            dfm.eval,
            dfm.papers,
            dfm.cli;
    exports dfm.core.store to
            dfm.pca,
            dfm.spectral,
            dfm.kalman,
            dfm.periodic,
            dfm.cva,
            dfm.baselines,
            dfm.auto,
            dfm.eval,
            dfm.papers,
            dfm.cli;
}
