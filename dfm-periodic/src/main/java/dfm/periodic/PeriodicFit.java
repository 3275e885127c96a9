package dfm.periodic;

import dfm.api.Warning;
import dfm.kalman.StopReason;
import dfm.numerics.Dense;
import java.util.List;

/**
 * All that is saved of a periodic factor model.
 *
 * @param own each series' autoregression for what the factors leave; none if that is white noise
 * @param bases for each season, the matrix that takes the system's factors to those shown; none if they are the same
 * @param path the log-likelihood at the start of EM and after each iteration; empty without EM
 */
record PeriodicFit(
        Deseasonalizer seasons,
        PeriodicSystem system,
        List<PeriodicVar> own,
        List<Dense> bases,
        double[] path,
        StopReason stop,
        List<Warning> warnings) {}
