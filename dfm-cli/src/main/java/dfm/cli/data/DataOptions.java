package dfm.cli.data;

import dfm.api.Estimator;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.cli.shell.Flags;
import dfm.eval.Sample;
import dfm.eval.options.Options;
import dfm.eval.options.ReadingKeys;
import dfm.eval.options.SampleKeys;
import dfm.eval.run.DataName;
import dfm.io.Dataset;
import dfm.io.Panels;
import dfm.io.SavedModel;
import dfm.io.Vintages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The data files of a command, and the options that choose and transform its sample. */
public final class DataOptions {
    @CommandLine.Parameters(
            paramLabel = "DATA",
            arity = "0..*",
            description =
                    "CSV, TSV, .xlsx, .xls or .tsf, gzipped or not; - for standard input. Several files are joined by date.")
    public List<Path> files = new ArrayList<>();

    @Option(names = "--from", paramLabel = "DATE", description = "The first period, after the transform.")
    @Nullable
    public String from;

    @Option(names = "--to", paramLabel = "DATE", description = "The last period.")
    @Nullable
    public String to;

    @Option(names = "--series", paramLabel = "A,B", description = "The series to keep.")
    public List<String> series = new ArrayList<>();

    @Option(names = "--series-file", paramLabel = "CSV", description = "A file that names the series to keep.")
    @Nullable
    public Path seriesFile;

    @Option(names = "--complete", description = "Drop the series that have gaps in the sample.")
    public boolean complete;

    @Option(
            names = "--transform",
            paramLabel = "WORD",
            description =
                    "none, diff, log, logdiff or auto; for single series also as in GDP=annualized,CPI=percent. Default: a FRED file's codes, else none.")
    @Nullable
    public List<String> transform;

    @Option(names = "--levels", description = "Forecast and score in the file's own units.")
    public boolean inLevels;

    @Mixin
    FileOptions reading;

    @CommandLine.Spec
    CommandSpec declared;

    private List<String> known = List.of();

    /** Takes the arguments of {@code --known}, from a command that has it. */
    public void known(List<String> arguments) {
        known = List.copyOf(arguments);
    }

    /** Tells whether a data file is given. */
    public boolean isGiven() {
        return !files.isEmpty();
    }

    /** Names the data files, without their paths. */
    public String name() {
        return DataName.of(files);
    }

    /** Refuses an output file that is one of the data files. */
    public void refuseToOverwrite(Path output) {
        for (Path file : files) {
            try {
                if (Files.exists(file) && Files.exists(output) && Files.isSameFile(file, output)) {
                    throw new InputException(output + " is the data file. Give the output another name.");
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Reads the files and prepares the sample. */
    public Data load(Consumer<Warning> warnings) {
        return load(warnings, Optional.empty());
    }

    /** Does the same for an estimator that is to forecast. With {@code --levels}, one that takes levels is handed them. */
    public Data loadFor(Estimator estimator, Consumer<Warning> warnings) {
        return load(
                warnings,
                inLevels && estimator.takesLevels() ? Optional.of(Transforms.all(Transform.NONE)) : Optional.empty());
    }

    /** Reads the files and gives their series the transforms that a saved model was fitted with. */
    public Data loadAs(SavedModel stored, Consumer<Warning> warnings) {
        return load(warnings, Optional.of(transformsOf(stored)));
    }

    /** Returns a saved model's transforms, and refuses options that ask for others. */
    public Transforms transformsOf(SavedModel stored) {
        Transforms fitted = stored.allTransforms();
        Optional<String> forAll = SampleKeys.transform(given()).map(Transform::toString);
        Map<String, String> own = SampleKeys.ownTransforms(given());
        for (String name : stored.transforms().keySet()) {
            String used = fitted.nameOf(name);
            // A model of the levels gives what --levels asks for, whatever the transform.
            if (!own.getOrDefault(name, forAll.orElse(used)).equals(used)
                    && !(inLevels && fitted.of(name) == Transform.NONE)) {
                throw new InputException("The model was fitted to \"" + name + "\" with the transform " + used
                        + ". Leave out --transform, or fit it again.");
            }
        }
        return fitted;
    }

    private Data load(Consumer<Warning> warnings, Optional<Transforms> imposed) {
        return load(read(files, warnings), warnings, imposed);
    }

    /** Prepares the sample of data that is already read, with the options' transforms unless others are imposed. */
    public Data load(Dataset source, Consumer<Warning> warnings, Optional<Transforms> imposed) {
        Sample.Builder builder = SampleKeys.configure(Sample.builder(source), source.levels(), given());
        Sample sample = imposed.map(builder::transforms).orElse(builder).build();
        sample.warnings().forEach(warnings);
        return new Data(source, sample);
    }

    /** Prepares the sample of other levels than those of the data files, such as an older vintage. */
    public Sample prepare(Panel levels, Transforms transforms) {
        return SampleKeys.configure(Sample.builder(levels), levels, given())
                .transforms(transforms)
                .build();
    }

    /** Reads files with the options for reading the data. */
    public Dataset read(List<Path> paths, Consumer<Warning> warnings) {
        Dataset source = ReadingKeys.load(paths, given());
        source.warnings().forEach(warnings);
        return source;
    }

    /** Reads files for a nowcast, which averages daily and weekly ones to months. */
    public Dataset readAveraged(List<Path> paths, Consumer<Warning> warnings) {
        Dataset source = Panels.loadAveraged(paths, ReadingKeys.options(given()));
        source.warnings().forEach(warnings);
        return source;
    }

    public Vintages vintages(List<Path> paths) {
        return Vintages.load(paths, ReadingKeys.options(given()));
    }

    boolean isAuto() {
        return SampleKeys.isAuto(given());
    }

    private Options given() {
        return Flags.given(declared).with(new Options(Map.of("known", known), Options.AS_FLAG));
    }
}
