package dfm.spark;

import dfm.eval.run.Guard;
import dfm.eval.run.Job;
import dfm.eval.run.Task;
import dfm.eval.run.Toolkit;
import dfm.numerics.Backends;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an executor needs beside the job. It is broadcast, so that each executor loads the plug-ins once. */
final class Workshop implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The back end, the time limit of a fit, and the jars of each plug-in with their loader. */
    record Order(String backend, Duration timeLimit, List<List<String>> plugins, Toolkit.Loader loader)
            implements Serializable {}

    private record Tools(Toolkit toolkit, Guard guard) {}

    private final Order settings;
    private transient @Nullable Tools tools;

    Workshop(Order settings) {
        this.settings = settings;
    }

    Reply run(Job job, Task task) throws IOException {
        Tools ready = tools();
        return Reply.of(task, ready.guard().run(task.spec(), () -> job.run(task, ready.toolkit())));
    }

    private synchronized Tools tools() throws IOException {
        if (tools == null) {
            if (!Backends.current().name().equals(settings.backend())) {
                Backends.select(settings.backend());
            }
            List<Path> plugins = new ArrayList<>();
            for (List<String> jars : settings.plugins()) {
                plugins.add(Shipment.receivePlugin(jars));
            }
            tools = new Tools(settings.loader().load(plugins), new Guard(settings.timeLimit()));
        }
        return tools;
    }
}
