package dfm.cli.data;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.eval.Sample;
import dfm.io.Dataset;
import dfm.io.SavedModel;
import dfm.io.text.Csv;
import dfm.kalman.NowcastSpecification;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** A nowcast specification with the cells that it was read from, which a saved model keeps. */
public record SpecificationFile(List<List<String>> cells, NowcastSpecification content) {
    public static final String HELP =
            "Each series' frequency, blocks and transform, as in the New York Fed's specification file.";

    /** The estimator of a nowcast, and of a fit to a specification, unless one is named. */
    public static final String DEFAULT_SPEC = "em(lags=1,noise=ar1,tolerance=1e-6)";

    public static SpecificationFile read(Path file, DataOptions options) {
        refuseChoices(options, "--spec chooses");
        List<List<String>> cells = Csv.rows(file);
        try {
            return new SpecificationFile(cells, NowcastSpecification.of(cells));
        } catch (InputException e) {
            throw e.at(file.toString());
        }
    }

    /** Returns the specification that a model was saved with, if there is one. */
    public static Optional<SpecificationFile> of(SavedModel stored, DataOptions options) {
        if (stored.specification().isEmpty()) {
            return Optional.empty();
        }
        refuseChoices(options, "The model's specification chooses");
        return Optional.of(
                new SpecificationFile(stored.specification(), NowcastSpecification.of(stored.specification())));
    }

    private static void refuseChoices(DataOptions options, String who) {
        if (options.transform != null
                || !options.series.isEmpty()
                || options.seriesFile != null
                || options.complete
                || options.inLevels) {
            throw new InputException(
                    who
                            + " the series and their transforms. Leave out --transform, --series, --series-file, --complete and --levels.");
        }
    }

    public Sample prepare(Panel levels, DataOptions options) {
        return options.prepare(content.transform(levels), Transforms.all(Transform.NONE));
    }

    /** Reads and prepares the data files. */
    public Data load(DataOptions options, Consumer<Warning> warnings) {
        Dataset source = options.readAveraged(options.files, warnings);
        return new Data(source, prepare(source.levels(), options));
    }

    public SavedModel with(Storable model) {
        return new SavedModel(model, Map.of(), Map.of(), cells);
    }
}
