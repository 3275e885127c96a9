package dfm.auto.ragged;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Responses;
import dfm.api.Transform;
import dfm.core.data.OwnPeriods;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.Map;

/** Lets each slower series respond to its indicators' shocks as its bridge equation says. Its variances stay as they are. */
record SharedShocks(Forecast forecast, SlowSeries members, Panel rows) {
    /** A target keeps a twentieth of its variance for shocks of its own, however well its indicators explain it. */
    private static final double MOST_SHARED = 0.95;

    static Forecast apply(Forecast forecast, SlowSeries members, Panel rows) {
        return forecast.withResponses(new SharedShocks(forecast, members, rows)::responses);
    }

    private Responses responses(int i) {
        String name = rows.series().get(i);
        Responses own = forecast.responses(i).orElseThrow();
        if (own.common().columns() > 0 || !members.targets().contains(name)) {
            return own;
        }
        int unpublished = own.unpublished().size();
        Dense byStep = common(name, i);
        Dense common = Dense.stacked(List.of(new Dense(unpublished, byStep.columns()), byStep));
        double[] implied = common.transpose().columnSquares();
        double[] total = Dense.of(own.own()).transpose().columnSquares();
        double[] shares =
                Vectors.of(total.length, r -> implied[r] > 0 ? Math.min(MOST_SHARED, implied[r] / total[r]) : 0);
        return new Responses(
                common.scaledRows(Vectors.of(
                                total.length, r -> shares[r] > 0 ? Math.sqrt(shares[r] * total[r] / implied[r]) : 0))
                        .toMatrix(),
                Dense.of(own.own())
                        .scaledRows(Vectors.of(total.length, r -> Math.sqrt(1 - shares[r])))
                        .toMatrix(),
                own.unpublished());
    }

    /** Returns the target's responses, in its units, in the period that holds each step. */
    private Dense common(String name, int i) {
        int horizon = forecast.horizon();
        Stationarity form = members.form(name);
        double[] levels = rows.column(i);
        int last = OwnPeriods.lastObserved(levels);
        Dense sum = new Dense(horizon, 0);
        for (Map.Entry<String, double[]> indicator :
                members.bridges().weights(name).entrySet()) {
            double[] weights = indicator.getValue();
            Dense filter = new Dense(horizon, horizon);
            for (int step = 0; step < horizon; step++) {
                int row = rows.periods() + step;
                for (int end : form.rowsOf(levels, row + Math.floorMod(last - row, form.stride()))) {
                    for (int lag = 0; lag < weights.length; lag++) {
                        int source = end - lag - rows.periods();
                        if (source >= 0 && source < horizon) {
                            filter.add(
                                    step,
                                    source,
                                    weights[lag] * form.slope(forecast.mean().get(step, i)));
                        }
                    }
                }
            }
            Dense part = filter.times(stationary(indicator.getKey()));
            int width = Math.max(sum.columns(), part.columns());
            sum = widened(sum, width).plus(widened(part, width));
        }
        return sum;
    }

    /** Returns the responses of an indicator's stationary values at each step. */
    private Dense stationary(String name) {
        int j = rows.indexOf(name);
        Stationarity form = members.form(name);
        Responses responses = forecast.responses(j).orElseThrow();
        Dense relative = Dense.of(forecast.horizon(), responses.common().columns(), (step, k) -> {
            double slope = form.slope(forecast.mean().get(step, j));
            return slope > 0 ? responses.common().get(responses.unpublished().size() + step, k) / slope : 0;
        });
        return form.transform() == Transform.NONE
                ? relative
                : Dense.of(
                        relative.rows(),
                        relative.columns(),
                        (step, k) -> relative.get(step, k) - (step == 0 ? 0 : relative.get(step - 1, k)));
    }

    private static Dense widened(Dense matrix, int columns) {
        return Dense.beside(List.of(matrix, new Dense(matrix.rows(), columns - matrix.columns())));
    }
}
