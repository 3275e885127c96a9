package dfm.cva;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Spec;
import java.util.Map;

/** A fitted {@code singular-ar} model. Immutable. */
public final class SingularArModel extends SingularFactorModel {
    /** The rank is that of Gamma_p. */
    record Stored(SingularFit fit, int rank) {}

    private final Stored stored;

    SingularArModel(Parameters settings, Stored stored) {
        super(settings, stored.fit);
        this.stored = stored;
    }

    /** Returns the factors' autoregression: the Yule-Walker solution of least norm. */
    public LinearSystem.Autoregression autoregression() {
        return LinearSystem.Autoregression.of(
                stored.fit.predictor().output(), stored.fit.shocks().impact());
    }

    /**
     * Tells whether no other coefficients solve the Yule-Walker equations, up to the noise in the estimated factors.
     *
     * <p>That is so if the covariance of p successive factors is regular, which is Theorem 4's rank(b_p, c) = r. All
     * solutions give the same forecasts.
     */
    public boolean isUnique() {
        return stored.rank == factorCount() * lags();
    }

    @Override
    void addDetails(Map<String, String> details) {
        details.put(
                "unique solution",
                isUnique()
                        ? "yes"
                        : "no (the past has rank " + stored.rank + " of " + factorCount() * lags()
                                + "; this solution has the least norm)");
    }

    @Override
    public Spec spec() {
        return settings().toSpec(new Providers.SingularArProvider());
    }

    @Override
    public ModelState state() {
        return SingularSettings.CODEC.write(stored);
    }

    @Override
    public SingularArModel applyTo(Panel history) {
        return new SingularArModel(settings(), new Stored(stored.fit.applyTo(history), stored.rank));
    }
}
