package dfm.numerics;

import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Limits the calls that are inside OpenBLAS at once. It has a fixed table of work areas, and ends the process if they run
 * out. Each lane has a lock of its own, so that threads share nothing until all lanes are taken.
 */
final class Lanes {
    /** The MAX_THREADS of JavaCPP's build. It has twice as many work areas, and its own idle threads may hold half. */
    static final int COUNT = 64;

    private static final List<ReentrantLock> LOCKS =
            Stream.generate(ReentrantLock::new).limit(COUNT).toList();

    private Lanes() {}

    /** Runs a call, which is handed the number of a lane that no other thread is in. */
    static <T> T call(IntFunction<T> work) {
        int lane = take();
        try {
            return work.apply(lane);
        } finally {
            LOCKS.get(lane).unlock();
        }
    }

    private static int take() {
        int own = Math.floorMod(Thread.currentThread().hashCode(), COUNT);
        for (int k = 0; k < COUNT; k++) {
            if (LOCKS.get((own + k) % COUNT).tryLock()) {
                return (own + k) % COUNT;
            }
        }
        LOCKS.get(own).lock();
        return own;
    }
}
