package dfm.spark;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Forecast;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Warning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A plug-in that forecasts the last row. Given a folder, it notes each fit's process there, and holds the fits on 101
 * to 109 rows until the folder has a file named open.
 */
public final class Gated implements EstimatorProvider {
    static final String FOLDER = "dfm.test.gate";

    @Override
    public String name() {
        return "gated";
    }

    @Override
    public String summary() {
        return "The last row.";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of();
    }

    @Override
    public Estimator create(Parameters values) {
        return history -> {
            if (System.getProperty(FOLDER) != null && history.periods() > 100 && history.periods() < 110) {
                hold(Path.of(System.getProperty(FOLDER)));
            }
            return horizon -> Forecast.after(history, horizon, (t, i) -> history.get(history.periods() - 1, i))
                    .withWarnings(List.of(new Warning("gated", "It only repeats.")));
        };
    }

    private static void hold(Path gate) {
        try {
            Files.writeString(gate.resolve(Long.toString(ProcessHandle.current().pid())), "");
            while (!Files.exists(gate.resolve("open"))) {
                Thread.sleep(20);
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
