package dfm.cli.model;

import dfm.api.Estimators;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Updatable;
import dfm.cli.data.Data;
import dfm.cli.data.DataOptions;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.ReportOptions;
import dfm.cli.shell.Subcommand;
import dfm.io.Models;
import dfm.io.SavedModel;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Takes new rows into a saved model. */
@Command(
        name = "update",
        description = "Takes the rows after a saved model's last date into it, and ignores revisions of earlier ones.")
public final class UpdateCommand extends Subcommand {
    @Option(names = "--model", paramLabel = "MODEL", required = true, description = "A model from dfm fit --out.")
    Path source = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "MODEL",
            required = true,
            description = "Saves the new model. It may replace the old one.")
    Path target = Path.of("");

    @Mixin
    ReportOptions format;

    @Mixin
    DataOptions options;

    @Override
    public Integer call() {
        ReportOptions.Report output = format.start(this);
        options.refuseToOverwrite(target);
        Estimators estimators = plugins().estimators();
        SavedModel stored = Models.open(source, estimators);
        String name = stored.model().spec().name();
        Updatable old = ModelOptions.require(stored.model(), name, estimators, Updatable.class, "takes no updates");
        Data data = ModelOptions.dataFor(stored, options, this);
        Timeline span = stored.model().span();
        String last = span.label(span.size() - 1);
        Panel rows = after(last, data.panel());
        data.sample().lastRowsWarning().ifPresent(this::warn);
        Storable model = ModelOptions.require(old.update(rows), name, estimators, Storable.class, "cannot be saved");
        requireLeadIn(data, last);
        model.warnings().forEach(this::warn);
        Models.save(new SavedModel(model, stored.transforms(), stored.growth(), stored.specification()), target);

        output.line("estimator: " + model.spec());
        output.line("new rows: " + rows);
        model.details().forEach((label, value) -> output.line(label + ": " + value));
        output.line("saved: " + target);
        output.field("rows", rows.periods());
        output.field("details", model.details());
        output.finish();
        return ExitCode.DONE;
    }

    private static Panel after(String last, Panel data) {
        int seen = data.timeline().rowsThrough(last);
        if (seen == data.periods()) {
            throw new InputException(
                    "The data (" + data.timeline() + ") has no row after the model's last, which is " + last + ".");
        }
        return data.slice(seen, data.periods());
    }

    /** Without the rows that a difference starts from, the first new values would pass for gaps. */
    private static void requireLeadIn(Data data, String last) {
        int earlier = data.source().levels().timeline().rowsThrough(last);
        Panel levels = data.levels();
        for (int i = 0; i < levels.seriesCount(); i++) {
            String name = levels.series().get(i);
            int needed = data.transforms().of(name).order() * levels.stride(i);
            if (earlier < needed) {
                throw new InputException("The transform " + data.transforms().nameOf(name) + " of \"" + name
                        + "\" needs earlier values. Give the new rows after the "
                        + (needed == 1 ? "row of " : needed + " rows up to ") + last + ".");
            }
        }
    }
}
