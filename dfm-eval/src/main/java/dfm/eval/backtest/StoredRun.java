package dfm.eval.backtest;

import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.run.Json;
import dfm.eval.run.RunFolder;
import java.nio.file.Path;

/** A backtest as its run.json describes it. */
public record StoredRun(RunFolder.Header header, Plan plan) {
    public static StoredRun read(Path file) {
        RunFolder.Header header = Json.read(file, RunFolder.KIND, RunFolder.Header.class);
        return new StoredRun(header, Json.settings(file, header.settings(), Plan.class));
    }

    /** Returns the number of rows of the run's data up to its first origin, validation included. */
    public int rowsBeforeFirstForecast(Panel data) {
        Panel used = new BacktestData(data, data, Transforms.all(Transform.NONE))
                .trimmed()
                .panel();
        return plan.firstOrigin(used.periods()) + 1;
    }
}
