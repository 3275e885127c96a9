package dfm.eval;

import dfm.api.Design;
import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.InputException;
import dfm.api.Metric;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.support.CellLimit;
import dfm.eval.run.Toolkit;
import dfm.eval.simulation.ReleaseCalendar;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.SortedMap;

/**
 * All that a study can name.
 *
 * @param estimators those that specs can name
 * @param metrics those that are scored beside the standard ones
 * @param designs those that panels can be drawn from
 */
public record Catalog(Estimators estimators, List<Metric> metrics, List<Design> designs) {
    /** Copies the lists. */
    public Catalog {
        metrics = List.copyOf(metrics);
        designs = List.copyOf(designs);
    }

    /** Returns what {@link ServiceLoader} finds. */
    public static Catalog installed() {
        return new Catalog(
                Estimators.installed(),
                ServiceLoader.load(Metric.class).stream()
                        .map(ServiceLoader.Provider::get)
                        .toList(),
                ServiceLoader.load(Design.class).stream()
                        .map(ServiceLoader.Provider::get)
                        .toList());
    }

    /** Returns what tasks need of this catalog. A named estimator goes before a spec. */
    Toolkit toolkit(Map<String, Estimator> named) {
        return new Toolkit(
                label -> Objects.requireNonNullElseGet(named.get(label), () -> estimators.create(label)), this::draw);
    }

    /**
     * Draws a panel from a design's spec, such as {@code factor(factors=2)}.
     *
     * @throws InputException if a name, a value or the size is wrong
     */
    public Design.Draw draw(String design, int series, int periods, long seed) {
        Spec spec = Spec.parse(design);
        Design named = designs.stream()
                .filter(candidate -> candidate.name().equals(spec.name()))
                .findFirst()
                .orElseThrow(() -> InputException.unknown(
                        "design",
                        spec.name(),
                        designs.stream().map(Design::name).sorted().toList()));
        if (series < 1 || periods < 1 || (long) series * periods > CellLimit.MOST) {
            throw new InputException("A simulated panel has from 1 to " + CellLimit.MOST + " cells, not " + series
                    + " series of " + periods + " periods.");
        }
        try {
            return named.draw(Parameters.of(spec, named.parameters()), series, periods, seed);
        } catch (InputException e) {
            throw e.at(design);
        }
    }

    /**
     * Draws a monthly panel as {@link #draw} does, and returns what is published of it in each of 17 weeks, by their dates.
     * Each series has its own delay. The last vintage comes four weeks after the last month, before its quarter's figures.
     */
    public SortedMap<LocalDate, Panel> drawVintages(String design, int series, int periods, long seed) {
        return ReleaseCalendar.weekly(draw(design, series, periods, seed).panel());
    }
}
