package dfm.cli.plugins;

import dfm.api.Design;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.InputException;
import dfm.api.Metric;
import dfm.api.Parameter;
import dfm.api.Warning;
import dfm.eval.Catalog;
import dfm.eval.run.StandardMetrics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The estimators, metrics and designs that are built in, and those that plug-ins add. */
public final class Plugins {
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_-]*");

    private final List<Path> paths;
    private final Consumer<Warning> warnings;
    private final Map<String, EstimatorProvider> estimators = new LinkedHashMap<>();
    private final Map<String, Metric> metrics = new LinkedHashMap<>();
    private final Map<String, Design> designs = new LinkedHashMap<>();

    private Plugins(List<Path> paths, Consumer<Warning> warnings) {
        this.paths = List.copyOf(paths);
        this.warnings = warnings;
    }

    /** Loads each jar or folder with a class loader of its own. What fails is reported, and the rest goes on. */
    public static Plugins load(List<Path> paths, Consumer<Warning> warnings) {
        Plugins plugins = new Plugins(paths, warnings);
        Estimators.installed().providers().forEach(provider -> plugins.estimators.put(provider.name(), provider));
        ServiceLoader.load(Metric.class).forEach(metric -> plugins.metrics.put(metric.name(), metric));
        ServiceLoader.load(Design.class).forEach(design -> plugins.designs.put(design.name(), design));
        paths.forEach(plugins::add);
        return plugins;
    }

    public Estimators estimators() {
        return Estimators.of(estimators.values());
    }

    public Catalog catalog() {
        return new Catalog(estimators(), metrics(), designs());
    }

    public List<Metric> metrics() {
        return List.copyOf(metrics.values());
    }

    public List<Design> designs() {
        return List.copyOf(designs.values());
    }

    /** Returns the jars and folders as the user gave them. */
    public List<Path> paths() {
        return paths;
    }

    private void add(Path path) {
        if (!Files.exists(path)) {
            throw new InputException(
                    "--plugins: " + path + " does not exist. Give a jar, or a folder of jars or classes.");
        }
        try {
            List<Path> entries = PluginEntry.under(path);
            URL[] urls = new URL[entries.size()];
            for (int k = 0; k < urls.length; k++) {
                urls[k] = entries.get(k).toUri().toURL();
            }
            // The loader stays open, since plug-ins load classes for as long as the command runs.
            ClassLoader loader = new URLClassLoader(urls, Plugins.class.getClassLoader());
            int offered = 0;
            for (Path entry : entries) {
                offered += add(new PluginEntry(entry, loader));
            }
            if (offered == 0) {
                report(
                        path.toString(),
                        "it offers no estimator, metric or design. Name its providers in META-INF/services or module-info.java");
            }
        } catch (IOException | UncheckedIOException e) {
            report(path.toString(), "it cannot be read (" + e.getMessage() + ")");
        }
    }

    private int add(PluginEntry entry) {
        try {
            return add(
                            entry,
                            EstimatorProvider.class,
                            estimators,
                            provider -> declared(provider.name(), provider.summary(), provider.parameters()))
                    + add(entry, Metric.class, metrics, Plugins::declared)
                    + add(
                            entry,
                            Design.class,
                            designs,
                            design -> declared(design.name(), design.summary(), design.parameters()));
        } catch (IOException | RuntimeException e) {
            report(entry.path().toString(), "it cannot be read (" + e.getMessage() + ")");
            return 1;
        }
    }

    /** Takes all of a provider's declarations, so that a broken one shows now and not in the middle of a command. */
    private static String declared(String name, String summary, List<Parameter<?>> parameters) {
        Objects.requireNonNull(summary, "its summary is null");
        parameters.forEach(Objects::requireNonNull);
        return name;
    }

    private static String declared(Metric metric) {
        if (StandardMetrics.isTaken(metric.name())) {
            throw new InputException("the name \"" + metric.name() + "\" is already in use");
        }
        return metric.name();
    }

    private <T> int add(PluginEntry entry, Class<T> service, Map<String, T> known, Function<T, String> naming)
            throws IOException {
        Set<String> classes = entry.providers(service);
        for (String className : classes) {
            String plugin = className + " in " + entry.path();
            try {
                T provider = entry.create(service, className);
                String name = naming.apply(provider);
                if (!NAME.matcher(name).matches()) {
                    report(plugin, "its name \"" + name + "\" must be made of letters, digits and hyphens");
                } else if (known.putIfAbsent(name, provider) != null) {
                    report(plugin, "the name \"" + name + "\" is already in use. Rename it");
                }
            } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
                report(plugin, "it does not load (" + Objects.requireNonNullElse(e.getCause(), e) + ")");
            }
        }
        return classes.size();
    }

    private void report(String plugin, String reason) {
        warnings.accept(new Warning("plug-in", "The plug-in " + plugin + " is left out: " + reason + "."));
    }
}
