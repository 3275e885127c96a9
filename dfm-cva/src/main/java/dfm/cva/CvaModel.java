package dfm.cva;

import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.core.data.FactorWindow;
import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** A fitted {@code cva} model. Immutable. */
public final class CvaModel extends SingularFactorModel {
    private static final int CORRELATIONS_SHOWN = 12;

    record Stored(SingularFit fit, int future, double[] correlations) {}

    /**
     * The system x_t+1 = A x_t + B u_t, F_t = C x_t + D u_t, with shocks u of unit variance.
     *
     * @param transition A
     * @param input B
     * @param output C
     * @param impact D
     */
    public record InnovationsForm(Matrix transition, Matrix input, Matrix output, Matrix impact) {}

    private final Stored stored;

    CvaModel(Parameters settings, Stored stored) {
        super(settings, stored.fit);
        this.stored = stored;
    }

    /** Returns the number f of future periods. */
    public int future() {
        return stored.future;
    }

    /** Returns the order n of the innovations form. The state of {@link #system()} also holds the current shocks. */
    public int order() {
        return stored.fit.predictor().transition().rows();
    }

    /** Returns the canonical correlations between the factors' past and future, in descending order. */
    public double[] canonicalCorrelations() {
        return stored.correlations.clone();
    }

    /** Returns the estimate in echelon form, which is step 7. */
    public InnovationsForm innovationsForm() {
        Predictor predictor = stored.fit.predictor();
        Dense impact = stored.fit.shocks().impact();
        Realization echelon = new Realization(
                        predictor.transition(), predictor.gain().times(impact), predictor.output())
                .minimal()
                .echelon();
        return new InnovationsForm(
                echelon.transition().toMatrix(),
                echelon.input().toMatrix(),
                echelon.output().toMatrix(),
                impact.toMatrix());
    }

    @Override
    void addDetails(Map<String, String> details) {
        details.put("future", FactorWindow.describe(future(), settings(), SingularSettings.FUTURE, "as the lags"));
        details.put(
                "order",
                FactorWindow.describe(
                        order(), settings(), SingularSettings.ORDER, "chosen from the canonical correlations"));
        details.put(
                "canonical correlations",
                Arrays.stream(stored.correlations)
                        .limit(Math.max(CORRELATIONS_SHOWN, order() + 1))
                        .mapToObj(value -> String.format(Locale.ROOT, "%.3f", value))
                        .collect(Collectors.joining(" ")));
    }

    @Override
    public Map<String, Panel> diagnostics() {
        Map<String, Panel> curves = new LinkedHashMap<>();
        curves.put("Canonical correlations", curve("correlation", stored.correlations));
        curves.putAll(super.diagnostics());
        return Collections.unmodifiableMap(curves);
    }

    @Override
    public Spec spec() {
        return settings().toSpec(new Providers.CvaProvider());
    }

    @Override
    public ModelState state() {
        return SingularSettings.CODEC.write(stored);
    }

    @Override
    public CvaModel applyTo(Panel history) {
        return new CvaModel(settings(), new Stored(stored.fit.applyTo(history), stored.future, stored.correlations));
    }
}
