package dfm.api;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The times of a timeline's rows, which its slices share. */
final class Stamps {
    static final Stamps NONE = new Stamps(new long[0], new int[0], Clock.STEADY);

    /** What is known of the clock that the times were read from. */
    enum Clock {
        /** It never changes. */
        STEADY,
        /** It may be put forward or back by an hour. */
        LOCAL,
        /** Each time has its offset from UTC. */
        OFFSET
    }

    private final long[] seconds;
    private final int[] offsets;
    private final Clock clock;

    /** Takes the times on the clock, and the seconds by which each is ahead of UTC if the clock tells them. */
    Stamps(long[] seconds, int[] offsets, Clock clock) {
        this.seconds = seconds;
        this.offsets = offsets;
        this.clock = clock;
    }

    static Stamps of(Cadence cadence, List<LocalDateTime> times, int[] offsets, Clock clock) {
        return new Stamps(
                times.stream().map(cadence::normalize).mapToLong(Dates::seconds).toArray(), offsets, clock);
    }

    Clock clock() {
        return clock;
    }

    int size() {
        return seconds.length;
    }

    long seconds(int index) {
        return seconds[index];
    }

    LocalDateTime time(int index) {
        return Dates.time(seconds[index]);
    }

    int offset(int index) {
        return clock == Clock.OFFSET ? offsets[index] : 0;
    }

    /** Tells whether a row can be the one after the row before it. */
    boolean follows(Cadence cadence, int index) {
        LocalDateTime earlier = time(index - 1).minusSeconds(offset(index - 1));
        LocalDateTime later = time(index).minusSeconds(offset(index));
        return cadence.follows(earlier, later)
                || (clock == Clock.LOCAL
                        && (cadence.follows(earlier, later.plusHours(1))
                                || cadence.follows(earlier, later.minusHours(1))));
    }

    /** Returns the first index in a range whose time, on the clock or in UTC, is not before the given one. */
    int firstFrom(int from, int to, long time, boolean universal) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (seconds[middle] - (universal ? offset(middle) : 0) < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    Stamps range(int from, int to) {
        return new Stamps(
                Arrays.copyOfRange(seconds, from, to),
                clock == Clock.OFFSET ? Arrays.copyOfRange(offsets, from, to) : offsets,
                clock);
    }

    /** Times without offsets that follow times with them, or come before them, are taken to be on the same clock. */
    Stamps followedBy(Stamps later) {
        Clock joint = clock.compareTo(later.clock) >= 0 ? clock : later.clock;
        IntStream own = IntStream.range(0, size()).map(k -> clock == Clock.OFFSET ? offset(k) : later.offset(0));
        IntStream theirs = IntStream.range(0, later.size())
                .map(k -> later.clock == Clock.OFFSET ? later.offset(k) : offset(size() - 1));
        return new Stamps(
                LongStream.concat(Arrays.stream(seconds), Arrays.stream(later.seconds))
                        .toArray(),
                joint == Clock.OFFSET ? IntStream.concat(own, theirs).toArray() : offsets,
                joint);
    }

    boolean sameTimes(Stamps other) {
        return Arrays.equals(seconds, other.seconds) && Arrays.equals(offsets, other.offsets);
    }
}
