package dfm.kalman;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Warning;
import dfm.core.data.FactorWindow;
import dfm.core.data.Outliers;
import dfm.core.data.Scaling;
import dfm.core.statespace.Maximization;
import dfm.core.store.IfAbsent;
import dfm.kalman.calendar.Quarters;
import java.util.ArrayList;
import java.util.List;

/**
 * All that an estimation leaves, and all that is saved of a model beside its rows.
 *
 * @param path the log-likelihood at the start values and after each iteration
 */
record KalmanFit(
        Outliers outliers,
        Scaling scaling,
        Estimates estimates,
        double[] path,
        StopReason stop,
        List<Warning> warnings,
        @IfAbsent Adaptation adaptation) {
    /** Applies the sign rule, and gathers what the user should know. */
    static KalmanFit of(
            EstimationSample sample, Estimates estimates, double[] path, StopReason stop, List<Warning> more) {
        FactorWindow window = sample.window();
        List<Warning> warnings = new ArrayList<>(sample.warnings());
        if (estimates.dynamics().diffuse()) {
            warnings.add(new Warning(
                    "unit-root",
                    "The factors have a root near or above 1. It is held to 1 at most, and the filter "
                            + "starts diffuse. A transform such as logdiff may suit the data better."));
        }
        warnings.addAll(Maximization.floored(
                window.scaling().keptSeries(), i -> estimates.equations().get(i).variance()));
        warnings.addAll(more);
        return new KalmanFit(
                window.outliers(),
                window.scaling(),
                estimates.withSigns(window.signs(estimates.loadingsAt(0))),
                path,
                stop,
                warnings,
                Adaptation.NONE);
    }

    KalmanFit with(Adaptation other) {
        return new KalmanFit(outliers, scaling, estimates, path, stop, warnings, other);
    }

    /** Drops an outlier rule that served only the scaling and the start values. */
    KalmanFit unclipped() {
        return new KalmanFit(
                Outliers.off(),
                scaling,
                estimates,
                path,
                stop,
                warnings.stream()
                        .filter(warning -> !List.of("clipped", "level-shift").contains(warning.kind()))
                        .toList(),
                adaptation);
    }

    /**
     * Clips and standardizes rows of the model's series, in their order.
     *
     * @throws InputException if a quarterly or yearly series has a value in the wrong row
     */
    double[][] standardize(Panel data) {
        int[] kept = scaling.kept();
        for (int i = 0; i < kept.length; i++) {
            Sampling sampling = estimates.structure().members().get(i).sampling();
            if (sampling.isSlower()) {
                Quarters.requireInStep(data, kept[i], sampling.stride());
            }
        }
        return scaling.standardize(outliers.clip(data)).toArray();
    }
}
