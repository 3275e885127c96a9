package dfm.eval.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GuardTest {
    private final List<String> heard = new CopyOnWriteArrayList<>();

    private void run(Consumer<String> work, String... specs) {
        new Guard(Duration.ofSeconds(2))
                .runAll(
                        new ConcurrentLinkedQueue<>(
                                Stream.of(specs).map(spec -> new Task(spec, 0)).toList()),
                        task -> () -> {
                            work.accept(task.spec());
                            return Outcome.failed(Outcome.Status.REFUSED, "ended");
                        },
                        (task, outcome) ->
                                heard.add(task.spec() + " " + outcome.note().status()
                                        + (Thread.currentThread().isInterrupted() ? " interrupted" : "")));
    }

    @Test
    void aLateTaskIsReportedOnceThoughItEndsAndTheRestGoOn() {
        Semaphore wake = new Semaphore(0);
        Semaphore ended = new Semaphore(0);
        run(
                spec -> {
                    if (spec.equals("slow")) {
                        wake.acquireUninterruptibly();
                        ended.release();
                    } else if (spec.equals("b")) {
                        wake.release();
                        ended.acquireUninterruptibly();
                    }
                },
                "a",
                "slow",
                "b",
                "slow",
                "c");
        assertThat(heard).containsExactly("a REFUSED", "slow TIMED_OUT", "b REFUSED", "slow TIMED_OUT", "c REFUSED");
    }

    @Test
    void anInterruptThatATaskLeavesDoesNotReachTheSink() {
        run(spec -> Thread.currentThread().interrupt(), "a", "b");
        assertThat(heard).containsExactly("a REFUSED", "b REFUSED");
    }
}
