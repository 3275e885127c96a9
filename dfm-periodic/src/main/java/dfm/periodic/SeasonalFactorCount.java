package dfm.periodic;

import dfm.api.InputException;
import dfm.api.Parameters;
import dfm.core.data.GapFiller;
import dfm.core.data.Scree;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The number of factors in each group of seasons (Eqs. 2.18 to 2.20, and Section 2.5). */
final class SeasonalFactorCount {
    private static final int MOST = 8;

    private SeasonalFactorCount() {}

    static int[] of(SeasonalWindow window, List<int[]> groups, Parameters settings) {
        String text = settings.get(PeriodicSettings.SEASON_FACTORS).strip();
        SeasonalFactorRule rule = settings.get(PeriodicSettings.FACTOR_RULE);
        if (text.isEmpty()) {
            int count = settings.get(PeriodicSettings.FACTORS).isPresent()
                    ? window.window().factors()
                    : choose(parts(window, groups), rule);
            return groups.stream().mapToInt(rows -> count).toArray();
        }
        if (text.equals("auto")) {
            return parts(window, groups).stream()
                    .mapToInt(part -> choose(List.of(part), rule))
                    .toArray();
        }
        int most = Math.min(window.values().columns(), window.values().rows() - 1);
        int[] counts = Arrays.stream(text.split(";", -1))
                .map(String::strip)
                .mapToInt(part -> part.matches("\\d{1,6}") ? Integer.parseInt(part) : 0)
                .toArray();
        if (counts.length != groups.size() || Arrays.stream(counts).anyMatch(count -> count < 1 || count > most)) {
            throw new InputException("season-factors=" + text + " does not fit. Give auto, or " + groups.size()
                    + " numbers from 1 to " + most + " joined by semicolons: one for each season or group.");
        }
        return counts;
    }

    /** Writes the numbers of the seasons as a spec does. None stands for auto. */
    static String write(int[] counts) {
        return counts.length == 0
                ? "auto"
                : Arrays.stream(counts).mapToObj(Integer::toString).collect(Collectors.joining(";"));
    }

    private static List<Dense> parts(SeasonalWindow window, List<int[]> groups) {
        Dense values = GapFiller.withZeros(window.values());
        return groups.stream().map(rows -> SeasonalWindow.select(values, rows)).toList();
    }

    /**
     * Minimizes Eq. 2.18 over sets of rows that each have their own loadings. The criterion overfits on a small panel, so
     * the count stays within a third of the series, and of the rows of any set.
     */
    static int choose(List<Dense> parts, SeasonalFactorRule rule) {
        int series = parts.get(0).columns();
        int periods = parts.stream().mapToInt(Dense::rows).sum();
        int most = Math.min(
                MOST,
                Math.min(series, parts.stream().mapToInt(Dense::rows).min().orElseThrow()) / 3);
        if (most <= 1) {
            return 1;
        }
        List<Scree> screes = parts.stream().map(part -> Scree.of(part, most)).toList();
        return 1
                + Vectors.argMin(Vectors.of(most, k -> {
                    double squares = screes.stream()
                            .mapToDouble(scree -> scree.residual(k + 1) * scree.periods() / periods)
                            .sum();
                    return Math.log(squares) + (k + 1) * rule.penalty(series, periods, k + 1);
                }));
    }
}
