package dfm.spark;

import dfm.api.InputException;
import dfm.eval.run.Cluster;
import dfm.eval.run.TaskRunner;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ServiceLoader;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Connects to a Spark master. It is public for {@link ServiceLoader} alone. */
public final class SparkCluster implements Cluster {
    private static final String STANDALONE = "spark://";
    private static final String UNREGISTERED = "spark-application-";
    private static final int CONNECT_MILLISECONDS = 5000;

    /** Creates the service. */
    public SparkCluster() {}

    @Override
    public TaskRunner connect(Request request, Duration timeLimit) {
        String master = request.master();
        if (master.startsWith(STANDALONE)) {
            requireListening(master);
        }
        JavaSparkContext spark = start(master);
        try {
            // A driver that a standalone master has not answered stops itself in the background, and keeps this name.
            if (master.startsWith(STANDALONE) && spark.sc().applicationId().startsWith(UNREGISTERED)) {
                throw new InputException(
                        "What listens at " + master
                                + " does not answer as a Spark master. Give the URL that the master's web page shows; its port is 7077 by default.");
            }
            return new SparkRunner(spark, request, timeLimit);
        } catch (RuntimeException e) {
            spark.close();
            throw e;
        }
    }

    /** Order from spark-submit, and system properties that start with {@code spark.}, win over these. */
    private static JavaSparkContext start(String master) {
        SparkConf settings = new SparkConf()
                .setMaster(master)
                .setIfMissing("spark.app.name", "dfm")
                .setIfMissing("spark.ui.enabled", "false")
                // Outcomes go to disk as they come, so their total size does not matter.
                .setIfMissing("spark.driver.maxResultSize", "0");
        if (master.equals("local") || master.startsWith("local[")) {
            settings.setIfMissing("spark.driver.host", "127.0.0.1");
        }
        try {
            return new JavaSparkContext(settings);
        } catch (Exception e) {
            throw new InputException(
                    "Spark does not start with the master \"" + master + "\": " + firstLine(e)
                            + ". Give a running master, as in local[2] or spark://host:7077.",
                    e);
        }
    }

    static String firstLine(Throwable failure) {
        return String.valueOf(failure.getMessage())
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("[.\\s]+$", "");
    }

    /** Spark itself tries for a minute, and then does not say why it gave up. One of several masters is enough. */
    private static void requireListening(String master) {
        String reason = "";
        for (String address : master.substring(STANDALONE.length()).split(",", -1)) {
            try (Socket socket = new Socket()) {
                URI uri = URI.create(STANDALONE + address);
                socket.connect(new InetSocketAddress(uri.getHost(), uri.getPort()), CONNECT_MILLISECONDS);
                return;
            } catch (IllegalArgumentException e) {
                throw new InputException(
                        "The Spark master \"" + master + "\" must have the form spark://host:port.", e);
            } catch (IOException e) {
                reason = e instanceof UnknownHostException ? "its host is unknown" : firstLine(e);
            }
        }
        throw new InputException("The Spark master " + master + " cannot be reached (" + reason
                + "). Check its host and port, or use local[2] to run on this machine.");
    }
}
