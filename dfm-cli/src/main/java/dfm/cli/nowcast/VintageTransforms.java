package dfm.cli.nowcast;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.cli.data.DataOptions;
import dfm.cli.data.SpecificationFile;
import dfm.eval.Sample;
import dfm.io.Dataset;
import dfm.io.SavedModel;
import dfm.kalman.NowcastData;
import dfm.kalman.Nowcaster;
import dfm.kalman.calendar.VintagePair;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Turns each vintage's levels into the model's series: by a specification, or else by transforms that the first one settles. */
final class VintageTransforms {
    private final DataOptions options;
    private final Optional<SpecificationFile> specification;
    private final Consumer<Warning> warnings;
    private final Set<String> settled = new HashSet<>();
    private Optional<Transforms> transforms;

    /** Takes the transforms of a saved model, if there are any. */
    VintageTransforms(
            DataOptions options,
            Optional<SpecificationFile> specification,
            Optional<SavedModel> stored,
            Consumer<Warning> warnings) {
        this.options = options;
        this.specification = specification;
        this.warnings = warnings;
        transforms = stored.map(options::transformsOf);
        stored.filter(saved -> saved.model() instanceof Nowcaster)
                .ifPresent(saved -> settled.addAll(((Nowcaster) saved.model()).series()));
    }

    UnaryOperator<Panel> of(Dataset source) {
        if (specification.isPresent()) {
            return levels -> specification.get().prepare(levels, options).panel();
        }
        Transforms known = transforms.orElseGet(
                () -> options.load(source, warnings, Optional.empty()).transforms());
        for (String name : source.levels().series()) {
            // A series that comes with a later vintage brings its own code.
            known = settled.add(name) && options.transform == null ? known.with(name, source.transforms()) : known;
        }
        Transforms fixed = known;
        transforms = Optional.of(fixed);
        return levels -> {
            Sample sample = options.prepare(levels, fixed);
            VintagePair.requireMixable(sample.levels());
            return sample.panel();
        };
    }

    NowcastData read(List<Path> files) {
        Dataset source = options.readAveraged(files, warnings);
        try {
            return NowcastData.of(source.levels(), source.monthsToDate(), of(source));
        } catch (InputException e) {
            throw e.at(files.stream().map(Path::toString).collect(Collectors.joining(", ")));
        }
    }

    SavedModel with(Nowcaster model) {
        return specification
                .map(file -> file.with(model))
                .orElseGet(() -> SavedModel.of(model, model.series(), transforms.orElseThrow()));
    }
}
