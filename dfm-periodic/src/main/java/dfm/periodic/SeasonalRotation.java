package dfm.periodic;

import dfm.api.Warning;
import dfm.core.data.Scaling;
import dfm.core.data.Signs;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The form of Eq. 2.1, in which each of the first r series loads on one factor alone, by 1 in its own units. */
final class SeasonalRotation {
    /** The least share of a series' squared loadings that the series before it must leave unexplained. */
    private static final double INDEPENDENT = 1e-8;

    private SeasonalRotation() {}

    /**
     * Returns, for each season, the matrix that takes the fitted factors to the identified ones: the inverse of C_m in
     * Eq. 2.2. The series of {@code anchor} come first. One whose loadings depend on those before it is passed over.
     */
    static List<Dense> bases(PeriodicSystem system, SeasonalWindow window, String anchor) {
        Scaling scaling = window.seasons().scaling();
        List<String> names = scaling.keptSeries();
        int[] order = Signs.leading(scaling, anchor);
        Set<String> passed = new LinkedHashSet<>();
        List<Dense> bases = new ArrayList<>();
        for (int m = 0; m < window.period(); m++) {
            int count = system.counts()[system.grouping().groupOf()[m]];
            Dense loadings = system.loadingsAt(m).columnRange(0, count);
            int[] chosen = new int[0];
            for (int k = 0; k < order.length && chosen.length < count; k++) {
                int[] tried = Arrays.copyOf(chosen, chosen.length + 1);
                tried[chosen.length] = order[k];
                double[] spread = Eigen.of(
                                SeasonalWindow.select(loadings, tried).rowGram())
                        .values();
                if (spread[chosen.length] > INDEPENDENT * spread[0]) {
                    chosen = tried;
                } else {
                    passed.add(names.get(order[k]));
                }
            }
            Dense basis = Dense.identity(system.dynamics().dimension());
            if (chosen.length == count) {
                basis.put(
                        0,
                        0,
                        SeasonalWindow.select(
                                loadings.scaledRows(window.seasons().units(m)), chosen));
            }
            bases.add(basis);
        }
        if (!passed.isEmpty()) {
            window.warnings()
                    .add(Warning.about(
                            "identification",
                            "Passed over in naming the factors, since their loadings follow from those of earlier series",
                            List.copyOf(passed)));
        }
        return bases;
    }

    /** Inverts a basis, whose rows may differ greatly in size. */
    static Dense inverse(Dense basis) {
        double[] scales = Vectors.of(basis.rows(), k -> 1 / Math.sqrt(Vectors.dot(basis.row(k), basis.row(k))));
        return Svd.of(basis.scaledRows(scales)).pseudoInverse(Eigen.NEGLIGIBLE).scaledColumns(scales);
    }
}
