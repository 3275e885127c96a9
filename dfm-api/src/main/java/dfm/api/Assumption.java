package dfm.api;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;

/**
 * One value of a scenario, in its place in a forecast.
 *
 * @param step from 0
 */
record Assumption(int series, int step, double value) {
    /**
     * Places a scenario's values by their dates.
     *
     * @param periodEnd gives, for a series and a step, the step at which its period ends
     * @throws InputException for an unknown series, or a date outside the forecast
     */
    static List<Assumption> in(Panel scenario, Panel forecast, IntUnaryOperator strides, IntBinaryOperator periodEnd) {
        Timeline given = scenario.timeline();
        Timeline future = forecast.timeline();
        int rowsPerPeriod = future.cadence().months() == 0
                ? 1
                : given.cadence().months() / future.cadence().months();
        List<Assumption> assumptions = new ArrayList<>();
        for (String name : scenario.series()) {
            int series = forecast.indexOf(name);
            for (int row = 0; row < scenario.periods(); row++) {
                if (Double.isNaN(scenario.get(row, name))) {
                    continue;
                }
                if (rowsPerPeriod > 1 && strides.applyAsInt(series) != rowsPerPeriod) {
                    throw new InputException("The scenario is " + given.cadence() + ", and series \"" + name
                            + "\" is not. Give it a value for a period such as " + future.label(0) + ".");
                }
                int step = step(given, row, future, rowsPerPeriod > 1);
                int end = step < future.size() ? periodEnd.applyAsInt(series, step) : step;
                if (step < 0 || end >= future.size()) {
                    throw new InputException("The scenario's value of \"" + name + "\" at " + given.label(row)
                            + (step < 0
                                    ? " is not in the future: the forecast starts at " + future.label(0)
                                            + ". Remove it."
                                    : " lies beyond the forecast, which ends at " + future.label(future.size() - 1)
                                            + ". Raise the horizon."));
                }
                assumptions.add(new Assumption(series, end, scenario.get(row, name)));
            }
        }
        if (assumptions.isEmpty()) {
            throw new InputException("The scenario holds no value. Give some future values of some series.");
        }
        return assumptions;
    }

    /** Returns a row's step: below 0 if it is before the forecast, and the horizon if it is after it. */
    private static int step(Timeline given, int row, Timeline future, boolean longer) {
        if ((given.frequency() == Frequency.NUMBERED) != (future.frequency() == Frequency.NUMBERED)) {
            throw new InputException("The scenario (" + given + ") and the forecast (" + future
                    + ") must both have dates, or both row numbers.");
        }
        String label = longer ? given.lastMonth(row).toString() : given.label(row);
        int step = future.rowsBefore(label);
        int through = future.rowsThrough(label);
        if (through > 0 && step < future.size() && through != step + 1) {
            throw new InputException("The scenario's date " + label + " is not one period of the forecast (" + future
                    + "). Give dates such as " + future.label(0) + ".");
        }
        return through == 0 ? -1 : step;
    }

    String describe(Panel forecast) {
        return "\"" + forecast.series().get(series) + "\" at "
                + forecast.timeline().label(step);
    }
}
