package dfm.pca;

import dfm.api.Parameters;
import dfm.api.Warning;
import dfm.core.data.Extraction;
import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The conditional maximum likelihood of the exact static model, for the factors and the noise variances in turn. */
final class GeneralizedComponents {
    /** The likelihood grows without bound as a noise variance falls to zero, so it stops here. */
    private static final double LEAST_NOISE = 0.02;

    private GeneralizedComponents() {}

    static Extraction iterate(
            Extraction start, Dense z, List<String> series, Parameters settings, Consumer<Warning> warn) {
        Extraction current = start;
        double change = Double.POSITIVE_INFINITY;
        int iterations = 0;
        for (;
                iterations < settings.get(PcaSettings.ITERATIONS) && change > settings.get(PcaSettings.TOLERANCE);
                iterations++) {
            double[] before = noise(current, z);
            current = Extraction.weighted(z, before, start.weights().columns());
            double[] after = noise(current, z);
            change = IntStream.range(0, after.length)
                    .mapToDouble(i -> Math.abs(after[i] / before[i] - 1))
                    .max()
                    .orElse(0);
        }
        if (change > settings.get(PcaSettings.TOLERANCE)) {
            warn.accept(PcaSettings.unsettled("The generalized components", iterations));
        }
        double[] noise = noise(current, z);
        List<String> floored = IntStream.range(0, noise.length)
                .filter(i -> noise[i] <= LEAST_NOISE)
                .mapToObj(series::get)
                .toList();
        if (!floored.isEmpty()) {
            warn.accept(Warning.about(
                    "noise-floor", "The noise variance is held at its floor of " + LEAST_NOISE + " for", floored));
        }
        return current;
    }

    private static double[] noise(Extraction factors, Dense z) {
        return Arrays.stream(factors.noise(z))
                .map(variance -> Math.max(LEAST_NOISE, variance))
                .toArray();
    }
}
