package dfm.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LanesTest {
    @Test
    void threadsThatComeAndGoShareOneLaneAndItsMemory() throws InterruptedException {
        Set<Integer> used = ConcurrentHashMap.newKeySet();
        for (int k = 0; k < 200; k++) {
            Thread thread = new Thread(() -> Lanes.call(used::add));
            thread.start();
            thread.join();
        }
        assertThat(used).hasSize(1);
    }

    @Test
    void threadsBeyondTheLanesWaitTheirTurn() throws InterruptedException {
        Queue<Integer> entered = new ConcurrentLinkedQueue<>();
        Semaphore exit = new Semaphore(0);
        Runnable call = () -> Lanes.call(lane -> {
            entered.add(lane);
            exit.acquireUninterruptibly();
            return lane;
        });
        List<Thread> threads =
                Stream.generate(() -> new Thread(call)).limit(Lanes.COUNT + 10).toList();
        try {
            for (Thread thread : threads) {
                thread.start();
                while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
                    Thread.sleep(1);
                }
            }
            assertThat(entered).hasSize(Lanes.COUNT).doesNotHaveDuplicates();
        } finally {
            exit.release(threads.size());
        }
        for (Thread thread : threads) {
            thread.join();
        }
        assertThat(entered).hasSameSizeAs(threads);
    }
}
