package dfm.periodic;

import dfm.api.InputException;
import dfm.api.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The seasons that share their loadings.
 *
 * @param groupOf each season's group, from 0
 */
record Grouping(int[] groupOf) {
    private static final Pattern RANGE = Pattern.compile("\\s*(\\d{1,6})\\s*(?:-\\s*(\\d{1,6})\\s*)?");

    /** Refuses settings that contradict each other, whatever the data. */
    static void check(Parameters settings) {
        SeasonalLoadings loadings = settings.get(PeriodicSettings.LOADINGS);
        if ((loadings == SeasonalLoadings.GROUPED)
                == settings.get(PeriodicSettings.GROUPS).isBlank()) {
            throw new InputException(
                    "loadings=grouped and groups go together. Give both, as in loadings=grouped,groups=12-3;4+6-11;5.");
        }
        if (loadings == SeasonalLoadings.COMMON
                && !settings.get(PeriodicSettings.SEASON_FACTORS).isBlank()) {
            throw new InputException(
                    "season-factors needs loadings that change. Add loadings=seasonal, or loadings=grouped with groups.");
        }
    }

    static Grouping of(Parameters settings, int period) {
        return new Grouping(
                switch (settings.get(PeriodicSettings.LOADINGS)) {
                    case COMMON -> new int[period];
                    case SEASONAL -> IntStream.range(0, period).toArray();
                    case GROUPED -> parse(settings.get(PeriodicSettings.GROUPS), period);
                });
    }

    /** Writes groups of seasons from 0 as a spec does. */
    static String write(List<List<Integer>> groups) {
        return groups.stream()
                .map(seasons ->
                        seasons.stream().map(m -> Integer.toString(m + 1)).collect(Collectors.joining("+")))
                .collect(Collectors.joining(";"));
    }

    private static int[] parse(String text, int period) {
        int[] groupOf = new int[period];
        Arrays.fill(groupOf, -1);
        String[] groups = text.split(";", -1);
        for (int group = 0; group < groups.length; group++) {
            for (String part : groups[group].split("\\+", -1)) {
                Matcher range = RANGE.matcher(part);
                int from = range.matches() ? Integer.parseInt(range.group(1)) : 0;
                int to = from > 0 && range.group(2) != null ? Integer.parseInt(range.group(2)) : from;
                if (Math.min(from, to) < 1 || Math.max(from, to) > period) {
                    throw complaint(text, period, "\"" + part + "\" is not a season or a range of seasons");
                }
                for (int step = 0; step <= Math.floorMod(to - from, period); step++) {
                    int season = (from - 1 + step) % period;
                    if (groupOf[season] >= 0) {
                        throw complaint(text, period, "season " + (season + 1) + " occurs twice");
                    }
                    groupOf[season] = group;
                }
            }
        }
        String absent = IntStream.range(0, period)
                .filter(m -> groupOf[m] < 0)
                .mapToObj(m -> Integer.toString(m + 1))
                .collect(Collectors.joining(", "));
        if (!absent.isEmpty()) {
            throw complaint(text, period, "no group holds " + absent);
        }
        return groupOf;
    }

    private static InputException complaint(String text, int period, String cause) {
        return new InputException("groups=" + text + ": " + cause + ". Name each season from 1 to " + period
                + " once. Join groups by semicolons, and a group's seasons or ranges by +.");
    }

    int count() {
        return Arrays.stream(groupOf).max().orElse(0) + 1;
    }

    /** Returns the rows of each group. */
    List<int[]> rows(int first, int length) {
        return IntStream.range(0, count())
                .mapToObj(g -> IntStream.range(0, length)
                        .filter(t -> groupOf[(first + t) % groupOf.length] == g)
                        .toArray())
                .toList();
    }
}
