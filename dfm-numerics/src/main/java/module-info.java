/** Linear algebra. It is for dfm's own modules only. */
@org.jspecify.annotations.NullMarked
module dfm.numerics {
    requires transitive dfm.api;
    requires commons.math3;
    requires org.bytedeco.javacpp;
    requires org.bytedeco.openblas;

    exports dfm.numerics to
            dfm.core,
            dfm.baselines,
            dfm.auto,
            dfm.pca,
            dfm.spectral,
            dfm.kalman,
            dfm.periodic,
            dfm.cva,
            dfm.eval,
            dfm.papers,
            dfm.cli;

    uses dfm.numerics.Backend;
}
