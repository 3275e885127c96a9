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
    private static final int MOST = 64;

    /** A lane's tiles take 3.5 MB of direct memory, whose limit is by default that of the heap. All may take a quarter. */
    private static final long HEAP_PER_LANE = 14 << 20;

    static final int COUNT =
            (int) Math.max(1, Math.min(MOST, Runtime.getRuntime().maxMemory() / HEAP_PER_LANE));

    private static final ThreadLocal<Integer> LAST = ThreadLocal.withInitial(() -> 0);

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

    /** Takes the thread's last lane, or else the first free one. So no more lanes come into use than calls run at once. */
    private static int take() {
        int last = LAST.get();
        if (LOCKS.get(last).tryLock()) {
            return last;
        }
        for (int lane = 0; lane < COUNT; lane++) {
            if (LOCKS.get(lane).tryLock()) {
                LAST.set(lane);
                return lane;
            }
        }
        int awaited = Math.floorMod(Thread.currentThread().hashCode(), COUNT);
        LOCKS.get(awaited).lock();
        return awaited;
    }
}
