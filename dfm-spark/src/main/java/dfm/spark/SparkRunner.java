package dfm.spark;

import dfm.api.InputException;
import dfm.eval.run.Cluster;
import dfm.eval.run.Job;
import dfm.eval.run.Outcome;
import dfm.eval.run.Task;
import dfm.eval.run.TaskRunner;
import dfm.numerics.Backends;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.FutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import scala.Function1;
import scala.collection.Iterator;
import scala.jdk.javaapi.CollectionConverters;
import scala.jdk.javaapi.FutureConverters;
import scala.runtime.BoxedUnit;

/**
 * Runs tasks in small batches, one to a partition. Spark runs a lost executor's partitions again, and hands over each
 * partition's result once, as soon as it is there.
 */
final class SparkRunner implements TaskRunner {
    private static final int LARGEST_BATCH = 16;
    private static final int BATCHES_PER_CORE = 8;
    private static final String PATIENCE = "spark.dfm.executorTimeout";

    private final JavaSparkContext spark;
    private final Shipment shipment;
    private final Broadcast<Workshop> workshop;
    private final IdentityHashMap<Job, Broadcast<Job>> jobs = new IdentityHashMap<>();

    SparkRunner(JavaSparkContext spark, Cluster.Request request, Duration timeLimit) {
        this.spark = spark;
        this.shipment = new Shipment(spark);
        List<List<String>> plugins = new ArrayList<>();
        try {
            shipment.sendProgram();
            for (Path plugin : request.plugins()) {
                plugins.add(shipment.sendPlugin(plugin));
            }
        } catch (IOException e) {
            shipment.close();
            throw new InputException("The program and its plug-ins cannot be sent to Spark (" + e + ").", e);
        }
        this.workshop = spark.broadcast(
                new Workshop(new Workshop.Order(Backends.current().name(), timeLimit, plugins, request.loader())));
    }

    /** Turns a partition's tasks into their replies. */
    private record Batch(Broadcast<Workshop> workshop, Broadcast<Job> job)
            implements Function1<Iterator<Task>, List<Reply>>, Serializable {
        @Override
        public List<Reply> apply(Iterator<Task> tasks) {
            List<Reply> replies = new ArrayList<>();
            try {
                while (tasks.hasNext()) {
                    replies.add(workshop.value().run(job.value(), tasks.next()));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return replies;
        }
    }

    @Override
    public void run(Job job, List<Task> tasks, BiConsumer<Task, Outcome> sink) {
        for (Job.Part part : job.parts(tasks)) {
            submit(part.job(), part.tasks(), sink);
            if (!part.job().equals(job)) {
                Objects.requireNonNull(jobs.remove(part.job())).destroy();
            }
        }
    }

    private void submit(Job job, List<Task> tasks, BiConsumer<Task, Outcome> sink) {
        if (spark.sc().isStopped()) {
            throw new IllegalStateException(
                    "Spark has stopped the application. See the log of " + spark.master() + ".");
        }
        int batches = Math.min(
                tasks.size(),
                Math.max(tasks.size() / LARGEST_BATCH + 1, BATCHES_PER_CORE * spark.defaultParallelism()));
        JavaRDD<Task> spread = spark.parallelize(new ArrayList<>(tasks), batches);
        FutureAction<BoxedUnit> action = spark.sc()
                .submitJob(
                        spread.rdd(),
                        new Batch(workshop, jobs.computeIfAbsent(job, spark::broadcast)),
                        CollectionConverters.asScala(IntStream.range(0, batches)
                                        .<Object>mapToObj(k -> k)
                                        .toList())
                                .toList(),
                        (partition, replies) -> {
                            replies.forEach(reply -> sink.accept(reply.task(), reply.outcome()));
                            return BoxedUnit.UNIT;
                        },
                        () -> BoxedUnit.UNIT);
        await(FutureConverters.asJava(action).toCompletableFuture());
    }

    /** Waits for as long as there are executors. Spark itself would wait for ever without any. */
    private void await(Future<?> work) {
        long patience = spark.getConf().getTimeAsSeconds(PATIENCE, "120s");
        long idle = 0;
        while (idle <= patience) {
            try {
                work.get(1, TimeUnit.SECONDS);
                return;
            } catch (TimeoutException e) {
                // The driver is listed as an executor too.
                idle = spark.isLocal() || spark.statusTracker().getExecutorInfos().length > 1 ? 0 : idle + 1;
            } catch (ExecutionException e) {
                Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
                throw cause.getCause() instanceof InputException refusal
                        ? refusal
                        : new IllegalStateException("Spark gave up: " + SparkCluster.firstLine(cause) + ".", cause);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException("The study was interrupted.", e);
            }
        }
        throw new InputException("The Spark master " + spark.master() + " has given no executor for " + patience
                + " s. Check that it has workers with free cores and memory that can reach this machine, or raise "
                + PATIENCE + ".");
    }

    @Override
    public void close() {
        try (shipment) {
            spark.close();
        }
    }
}
