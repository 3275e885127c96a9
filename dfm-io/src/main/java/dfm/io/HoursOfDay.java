package dfm.io;

import dfm.io.grid.Notes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A column of hours beside a column of days. Hours from 1 to 24 are named by their end, and stand at their start. */
final class HoursOfDay {
    private static final Pattern HOUR = Pattern.compile("(?i)(?:he ?)?(\\d\\d?)(:00)?(?::00|[.,]0+)?[x*]?");

    /** Clocks change after the day's second hour. */
    private static final int HOURS_BEFORE_A_CHANGE = 2;

    private HoursOfDay() {}

    /** Returns each cell as a time of day. A cell that is no hour stays as it is. */
    static List<String> times(List<String> days, List<String> cells, String heading, Notes notes) {
        int[] hours = new int[cells.size()];
        boolean clock = false;
        Map<String, Integer> lastHours = new HashMap<>();
        for (int k = 0; k < hours.length; k++) {
            Matcher parts = HOUR.matcher(cells.get(k));
            if (!parts.matches()) {
                return cells;
            }
            hours[k] = Integer.parseInt(parts.group(1));
            clock |= parts.group(2) != null;
            lastHours.merge(days.get(k), hours[k], Math::max);
        }
        boolean ending = IntStream.of(hours).allMatch(hour -> hour > 0)
                && (heading.matches("he|.*end.*")
                        || (!clock && IntStream.of(hours).anyMatch(hour -> hour == 24)));
        if (ending) {
            notes.decide("times: hours are numbered by their end, so hour 1 stands at 00:00");
        }
        return IntStream.range(0, hours.length)
                .map(k -> ending ? start(hours[k], lastHours.getOrDefault(days.get(k), 24)) : hours[k])
                .mapToObj(hour -> hour + ":00")
                .toList();
    }

    /** A day of 25 hours has its third hour twice. */
    private static int start(int hour, int lastHour) {
        return lastHour == 25 && hour > HOURS_BEFORE_A_CHANGE + 1 ? hour - 2 : hour - 1;
    }
}
