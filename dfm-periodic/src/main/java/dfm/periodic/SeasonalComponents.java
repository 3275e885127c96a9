package dfm.periodic;

import dfm.api.Parameters;
import dfm.api.Warning;
import dfm.core.data.Components;
import dfm.numerics.Dense;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The principal components of each group of seasons, in the scaling of Eq. 2.12 (steps 2 and 3).
 *
 * <p>Each group's components are rotated onto those of all seasons, so that a factor means much the same all year.
 *
 * @param loadings each group's series by factors, with zeros for the factors that it lacks (Eq. 2.26)
 * @param counts each group's number of factors
 * @param scores periods by factors
 */
record SeasonalComponents(Grouping grouping, List<Dense> loadings, int[] counts, Dense scores) {
    static SeasonalComponents of(SeasonalWindow window, Parameters settings) {
        Grouping grouping = Grouping.of(settings, window.period());
        List<int[]> groups = grouping.rows(window.first(), window.values().rows());
        int[] counts = SeasonalFactorCount.of(window, groups, settings);
        int factors = Arrays.stream(counts).max().orElseThrow();
        Dense values = SeasonalWindow.filled(window.values(), factors);
        Components unsigned = Components.of(values, factors);
        Components common = unsigned.withSigns(window.window().signs(unsigned.directions()));
        if (groups.size() == 1) {
            return new SeasonalComponents(grouping, List.of(common.unitLoadings()), counts, common.unitScores());
        }
        List<Dense> loadings = new ArrayList<>();
        List<String> thin = new ArrayList<>();
        Dense scores = new Dense(values.rows(), factors);
        for (int g = 0; g < counts.length; g++) {
            int[] rows = groups.get(g);
            Dense own = SeasonalWindow.select(values, rows);
            Dense basis = own;
            if (isThin(rows.length, factors)) {
                thin.add(Integer.toString(g + 1));
                double share = rows.length / (2.0 * factors + 3 + rows.length);
                basis = Dense.stacked(List.of(
                                own.scaled(Math.sqrt(share / rows.length)),
                                values.scaled(Math.sqrt((1 - share) / values.rows()))))
                        .scaled(Math.sqrt(rows.length + values.rows()));
            }
            Components components = Components.of(basis, factors);
            Dense rotation = rotation(components.unitLoadings().transposeTimes(common.unitLoadings()), counts[g]);
            int count = counts[g];
            loadings.add(components
                    .unitLoadings()
                    .times(rotation)
                    .scaledColumns(Vectors.of(factors, k -> k < count ? 1 : 0)));
            Dense ownScores = new Components(
                            components.directions(), own.times(components.directions()), components.variances())
                    .unitScores()
                    .times(rotation);
            for (int k = 0; k < rows.length; k++) {
                scores.put(rows[k], 0, ownScores.rowRange(k, k + 1));
            }
        }
        if (!thin.isEmpty()) {
            window.warnings()
                    .add(Warning.about(
                            "thin-season",
                            "Too few rows for loadings of their own, which are shrunk toward those of all seasons, in the seasons or groups",
                            thin));
        }
        return new SeasonalComponents(grouping, loadings, counts, scores);
    }

    /** Tells whether some rows are too few to fit loadings to. */
    static boolean isThin(int rows, int factors) {
        return rows < 2 * factors + 3;
    }

    /** Solves the Procrustes problem apart for the factors that load and for those that do not. */
    private static Dense rotation(Dense overlap, int count) {
        int rest = overlap.rows() - count;
        Dense rotation = new Dense(overlap.rows(), overlap.rows());
        rotation.put(0, 0, Svd.of(overlap.block(0, 0, count, count)).polarFactor());
        if (rest > 0) {
            rotation.put(
                    count,
                    count,
                    Svd.of(overlap.block(count, count, rest, rest)).polarFactor());
        }
        return rotation;
    }

    /** Step 4: fits the dynamics, and each group's noise variances: the diagonal of Sigma_Y - Pi Pi', over the observed cells. */
    PeriodicSystem regress(SeasonalWindow window, SeasonalDynamics form, Parameters settings) {
        PeriodicRegression regression = new PeriodicRegression(form, settings, window.period(), window.first());
        PeriodicVar dynamics = regression.fit(scores, settings.get(PeriodicSettings.LAGS), "the factors");
        window.warnings().addAll(regression.warnings());
        List<int[]> groups = grouping.rows(window.first(), scores.rows());
        List<double[]> noise = new ArrayList<>();
        for (int g = 0; g < counts.length; g++) {
            int[] rows = groups.get(g);
            Dense residuals = SeasonalWindow.select(window.values(), rows)
                    .minus(SeasonalWindow.select(scores, rows).timesTranspose(loadings.get(g)));
            noise.add(PeriodicSystem.noiseOf(residuals));
        }
        return new PeriodicSystem(grouping, loadings, counts, noise, dynamics);
    }
}
