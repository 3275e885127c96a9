package dfm.auto;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.auto.adaptive.ErrorShapes;
import dfm.core.store.IfAbsent;

/** What turns the combination's Gaussian forecasts into those of {@code auto}. A model of release 1.0.0 has neither part. */
record Marginal(@IfAbsent ErrorShapes shapes, @IfAbsent ZeroFloor floor) {
    Forecast apply(Forecast combined) {
        return floor.apply(shapes.apply(combined));
    }

    Marginal on(Panel rows) {
        return new Marginal(shapes, floor.on(rows));
    }
}
