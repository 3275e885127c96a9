package dfm.cli.model;

import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.StructuralModel;
import dfm.api.Warning;
import dfm.eval.StructuralShock;
import dfm.pca.FavarModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that identify a structural shock, and say how large it is. */
final class IdentificationOptions {
    @Option(
            names = "--order",
            paramLabel = "A,B",
            description =
                    "Identifies a structural shock: it moves none of the series or factors before its own within the period. Default for favar: its factors.")
    List<String> order = new ArrayList<>();

    @Option(
            names = "--instrument",
            paramLabel = "FILE",
            description = "Identifies it by the one series of this file instead.")
    @Nullable
    Path instrument;

    @Option(
            names = "--unit-effect",
            description = "The shock's size is its first effect on its own series, in that series' units.")
    boolean unitEffect;

    /** Tells whether the options, or the observed factors of a FAVAR, identify a shock to these series. */
    boolean identifies(Forecaster model, Set<String> shocked) {
        return !order.isEmpty()
                || instrument != null
                || (model instanceof FavarModel favar && favar.observed().containsAll(shocked));
    }

    StructuralShock shock(StructuralModel model, Map<String, Double> sizes, Consumer<Warning> warnings) {
        if (sizes.size() != 1) {
            throw new InputException(
                    "A structural shock is traced by itself. Give --shock one series, not " + sizes.size() + ".");
        } else if (instrument != null && !order.isEmpty()) {
            throw new InputException("Give either --order or --instrument, not both.");
        }
        Map.Entry<String, Double> size = sizes.entrySet().iterator().next();
        StructuralShock shock = instrument == null
                ? StructuralShock.ordered(model, ordering(model), size.getKey())
                : StructuralShock.instrumented(
                        model, SideFile.read(instrument, model.data().timeline(), warnings), size.getKey());
        return unitEffect ? shock.withEffect(size.getValue()) : shock.ofSize(size.getValue());
    }

    private List<String> ordering(StructuralModel model) {
        return order.isEmpty()
                ? model.factors().series()
                : order.stream()
                        .flatMap(names -> model.data().series().contains(names)
                                ? Stream.of(names)
                                : Arrays.stream(names.split(",", -1)).map(String::strip))
                        .toList();
    }
}
