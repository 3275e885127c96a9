package dfm.api;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a mistyped one most likely meant. */
final class Spelling {
    private static final int LONGEST_COMPARED = 200;

    private Spelling() {}

    static Optional<String> nearest(String typed, Collection<String> known) {
        if (typed.length() > LONGEST_COMPARED) {
            return Optional.empty();
        }
        String lower = typed.toLowerCase(Locale.ROOT);
        int least = Math.max(1, (lower.length() + 1) / 3) + 1;
        Optional<String> best = Optional.empty();
        for (String name : known) {
            if (Math.abs(name.length() - lower.length()) < least) {
                int distance = distance(lower, name.toLowerCase(Locale.ROOT));
                if (distance < least) {
                    least = distance;
                    best = Optional.of(name);
                }
            }
        }
        return best.or(() -> known.stream()
                .filter(name ->
                        lower.length() > 2 && name.toLowerCase(Locale.ROOT).contains(lower))
                .findFirst());
    }

    /** Counts insertions, deletions, substitutions and swaps of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int substitute = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(substitute, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
