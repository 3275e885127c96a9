package dfm.spectral;

import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The frequencies 2 pi q / period of a real series, and the real form of what is found at them.
 *
 * <p>Frequencies q and period - q are conjugates, so half are kept. In real form, each has {@code components} rows of
 * real parts, and then as many of imaginary parts unless it is 0 or pi.
 */
record Frequencies(int period, int components) {
    int count() {
        return period / 2 + 1;
    }

    double angle(int q) {
        return 2 * Math.PI * q / period;
    }

    boolean isReal(int q) {
        return 2 * q % period == 0;
    }

    /** Returns the weight of a kept frequency in the inverse DFT, its conjugate included. */
    double share(int q) {
        return (isReal(q) ? 1.0 : 2.0) / period;
    }

    List<Spectrum.Leading> solve(Spectrum spectrum) {
        return IntStream.range(0, count())
                .mapToObj(q -> spectrum.leading(angle(q), isReal(q), components))
                .toList();
    }

    /** Stacks the conjugates of the vectors that each frequency has. */
    Dense realForm(IntFunction<List<double[][]>> ofFrequency) {
        List<double[]> rows = new ArrayList<>();
        for (int q = 0; q < count(); q++) {
            List<double[][]> vectors = ofFrequency.apply(q);
            vectors.forEach(vector -> rows.add(vector[0]));
            if (!isReal(q)) {
                vectors.forEach(vector -> rows.add(Vectors.scaled(vector[1], -1)));
            }
        }
        return Dense.ofRows(rows.toArray(double[][]::new));
    }

    /** Returns {@link #turn} by a lag on row-major values, with its sines and cosines found once. */
    UnaryOperator<double[]> turner(int lag) {
        double[] cos = Vectors.of(count(), q -> Math.cos(angle(q) * lag));
        double[] sin = Vectors.of(count(), q -> Math.sin(angle(q) * lag));
        return in -> {
            double[] out = new double[in.length];
            int block = in.length / period;
            for (int q = 0; q < cos.length; q++) {
                int first = Math.max(0, 2 * q - 1) * block;
                boolean real = isReal(q);
                for (int k = first; k < first + block; k++) {
                    if (real) {
                        out[k] = cos[q] * in[k];
                    } else {
                        out[k] = cos[q] * in[k] - sin[q] * in[k + block];
                        out[k + block] = sin[q] * in[k] + cos[q] * in[k + block];
                    }
                }
            }
            return out;
        };
    }

    /** Returns {@link #share} for each row of the real form. */
    double[] shares() {
        return Vectors.of(period * components, row -> share((row / components + 1) / 2));
    }

    /** Multiplies each frequency's rows by exp(i angle lag). */
    Dense turn(Dense realForm, int lag) {
        return Dense.wrap(realForm.rows(), realForm.columns(), turner(lag).apply(realForm.data()));
    }

    /** Returns the eigenvalues at all frequencies, one row each. */
    Dense eigenvalues(List<Spectrum.Leading> solved) {
        return Dense.of(
                period,
                components,
                (q, k) -> Math.max(0, solved.get(Math.min(q, period - q)).values()[k]));
    }

    /** Labels the first half of such eigenvalues as a chart. */
    static Map<String, Panel> chart(Dense eigenvalues) {
        List<String> names = IntStream.rangeClosed(1, eigenvalues.columns())
                .mapToObj(k -> "eigenvalue " + k)
                .toList();
        return Map.of(
                "Eigenvalues by frequency, in cycles per " + eigenvalues.rows() + " periods",
                Panel.of(Timeline.numbered(0, eigenvalues.rows() / 2 + 1), names, eigenvalues::get));
    }
}
