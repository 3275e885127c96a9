package dfm.auto.adaptive;

import java.util.function.Supplier;

/**
 * What the panel tells of one series' coming errors.
 *
 * @param expected their means at the first steps, in standard deviations
 * @param turbulence the calm variances that shocks to the whole panel add to the first
 * @param exposures their correlations with the panel's common shocks
 */
record PanelOutlook(double[] expected, double turbulence, Supplier<double[]> exposures) {}
