package dfm.io;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Growth;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.RegressionForecaster;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import dfm.io.text.WholeFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Saves fitted models as JSON, and loads them. A file names an estimator by its spec, and never a class. */
public final class Models {
    private static final String FORMAT = "dfm-model";
    private static final int VERSION = 1;

    /** Growth rates are stored as codes after FRED's seven, so that a release without them refuses the file. */
    private static final int FIRST_GROWTH_CODE = 8;

    private static final List<Growth> GROWTH_CODES = List.of(Growth.PERCENT, Growth.ANNUALIZED);

    /** The one code of a model with a specification, which a release that cannot apply it refuses. */
    private static final double SPECIFIED = 10;

    private static final String SPECIFICATION = "specification";

    private Models() {}

    /**
     * Saves a model. After a failure an older file is as it was.
     *
     * @throws InputException if the file cannot be written
     */
    public static void save(Storable model, Path file) {
        save(new SavedModel(model, Map.of()), file);
    }

    /** Saves a model with the transforms of its data, as {@link #save(Storable, Path)} does. */
    public static void save(SavedModel saved, Path file) {
        Timeline span = saved.model().span();
        ModelState state = saved.model().state();
        ModelState document = ModelState.empty()
                .with("format", FORMAT)
                .with("version", VERSION)
                .with("spec", saved.model().spec().toString())
                .with(
                        "span",
                        ModelState.empty()
                                .with("from", span.size() == 0 ? "" : span.label(0))
                                .with("to", span.size() == 0 ? "" : span.label(span.size() - 1))
                                .with("frequency", span.frequency().toString())
                                .with("periods", span.size()))
                .withTexts("series", List.copyOf(saved.transforms().keySet()))
                .with(
                        "transforms",
                        saved.transforms().entrySet().stream()
                                .mapToDouble(entry -> saved.growth().containsKey(entry.getKey())
                                        ? FIRST_GROWTH_CODE
                                                + GROWTH_CODES.indexOf(
                                                        saved.growth().get(entry.getKey()))
                                        : entry.getValue().code())
                                .toArray());
        ModelState head = saved.model() instanceof RegressionForecaster regression
                        && !regression.known().isEmpty()
                ? document.withTexts("known", regression.known())
                : document;
        ModelState whole = (saved.specification().isEmpty() ? head : withSpecification(head, saved.specification()))
                .with("state", state);
        WholeFile.write(file, out -> StateJson.write(whole, out));
    }

    private static ModelState withSpecification(ModelState head, List<List<String>> rows) {
        ModelState table = ModelState.empty().with("rows", rows.size());
        for (int k = 0; k < rows.size(); k++) {
            table = table.withTexts("row " + k, rows.get(k));
        }
        return head.withTexts("series", List.of(SPECIFICATION))
                .with("transforms", new double[] {SPECIFIED})
                .with(SPECIFICATION, table);
    }

    private static List<List<String>> specification(ModelState document) {
        if (!document.has(SPECIFICATION)) {
            return List.of();
        }
        ModelState table = document.child(SPECIFICATION);
        return IntStream.range(0, table.integer("rows"))
                .mapToObj(k -> table.texts("row " + k))
                .toList();
    }

    /**
     * Loads a model of an installed estimator.
     *
     * @throws InputException if the file is damaged, is from a newer version, or names an unknown estimator
     */
    public static Storable load(Path file) {
        return load(file, Estimators.installed());
    }

    /** Loads a model of one of the given estimators, as {@link #load(Path)} does. */
    public static Storable load(Path file, Estimators estimators) {
        return open(file, estimators).model();
    }

    /** Loads a model with the transforms of its data, as {@link #load(Path)} does. */
    public static SavedModel open(Path file, Estimators estimators) {
        return Source.withinHeap(file.toString(), () -> {
            try (InputStream in = stream(file)) {
                try {
                    return restore(StateJson.read(in, Models::check), estimators);
                } catch (InputException e) {
                    throw e.at(file.toString().equals("-") ? "standard input" : file.toString());
                }
            } catch (IOException e) {
                throw new InputException(
                        file + " cannot be read: " + Source.reason(e) + ". Check that it is whole and readable.", e);
            }
        });
    }

    /** Streams a file as it was saved, so that its size has no limit. Any other is read whole, and unpacked. */
    private static InputStream stream(Path file) throws IOException {
        if (Files.isRegularFile(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                if (in.read() == '{') {
                    return Files.newInputStream(file);
                }
            }
        }
        return Source.read(file, new Notes()).stream();
    }

    /** Runs as soon as the version is read, since what follows a newer one may be in any form. */
    private static void check(double version) {
        if (version > VERSION) {
            throw new InputException("The model is from a newer version of dfm: its format is " + (long) version
                    + ", and this version reads " + VERSION + ". Update dfm, or fit the model again.");
        }
    }

    private static SavedModel restore(ModelState document, Estimators estimators) {
        if (!document.has("format") || !document.text("format").equals(FORMAT)) {
            throw new InputException("This is not a model file. Make one with Models.save().");
        } else if (document.integer("version") != VERSION) {
            throw StateJson.damaged("there is no format version " + document.integer("version"));
        }
        Spec spec = Spec.parse(document.text("spec"));
        if (!estimators.has(spec.name())) {
            throw new InputException("The model's estimator " + Notes.quote(spec.name())
                    + " is not installed. If it is a plug-in, add it with Estimators.of().");
        }
        Estimator plain = estimators.create(spec);
        Estimator estimator = !document.has("known")
                ? plain
                : plain.withKnown(document.texts("known"))
                        .orElseThrow(() -> StateJson.damaged(
                                "it names series known in advance, which " + spec.name() + " cannot use"));
        if (!(estimator instanceof Storable.Restorer restorer)) {
            throw new InputException("The estimator " + spec.name() + " cannot load saved models. Fit it again.");
        }
        List<String> series = document.texts("series");
        double[] codes = document.numbers("transforms");
        if (codes.length != series.size()) {
            throw StateJson.damaged("it needs one transform for each series");
        }
        Map<String, Transform> transforms = new LinkedHashMap<>();
        Map<String, Growth> growth = new HashMap<>();
        for (int i = 0; i < codes.length && !document.has(SPECIFICATION); i++) {
            int rate = (int) codes[i] - FIRST_GROWTH_CODE;
            if (rate >= 0 && rate < GROWTH_CODES.size()) {
                growth.put(series.get(i), GROWTH_CODES.get(rate));
            }
            transforms.put(
                    series.get(i),
                    growth.containsKey(series.get(i)) ? Transform.LOGDIFF : Transform.ofCode((int) codes[i]));
        }
        try {
            return new SavedModel(
                    restorer.restore(document.child("state")), transforms, growth, specification(document));
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new InputException("The saved model is damaged: its parts do not fit together. Fit it again.", e);
        }
    }
}
