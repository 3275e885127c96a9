package dfm.cli.model;

import dfm.api.Cadence;
import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.FactorModel;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.RegressionForecaster;
import dfm.api.Spec;
import dfm.api.Warning;
import dfm.cli.data.Data;
import dfm.cli.data.DataOptions;
import dfm.cli.data.SpecificationFile;
import dfm.cli.shell.Flags;
import dfm.cli.shell.Subcommand;
import dfm.eval.options.SampleKeys;
import dfm.io.Models;
import dfm.io.SavedModel;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that give a command its model: an estimator to fit, or a saved model. */
public final class ModelOptions {
    /** The estimators of commands that name none: that of forecast, and that of the others. */
    static final String FORECAST_SPEC = "auto";

    static final String DEFAULT_SPEC = "spectral";

    @Option(
            names = {"-e", "--estimator"},
            paramLabel = "SPEC",
            description = "The estimator, such as 'spectral(lags=6,factors=4)'. dfm list shows all. Default: "
                    + FORECAST_SPEC + " for forecast, else " + DEFAULT_SPEC + ".")
    @Nullable
    String spec;

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            description =
                    "A model from dfm fit --out, in place of -e. With DATA it starts from the end of that data, without a new fit.")
    @Nullable
    Path saved;

    @Mixin
    DataOptions data;

    /** A model, and the data that it starts from, which a saved model can do without. */
    public record Fitted<T>(T model, Optional<Data> data) {}

    /**
     * Fits or loads the model, and prints its warnings.
     *
     * @param defaultSpec the estimator to fit without -e
     * @param lack what a model without the ability does not do, such as "gives no covariance forecasts"
     */
    public <T extends Forecaster> Fitted<T> model(
            Subcommand command, String defaultSpec, Class<T> ability, String lack) {
        Estimators estimators = command.plugins().estimators();
        Fitted<T> fitted = saved == null
                ? fit(Spec.parse(Objects.requireNonNullElse(spec, defaultSpec)), command, estimators, ability, lack)
                : load(saved, command, estimators, ability, lack);
        fitted.model.warnings().forEach(command::warn);
        return fitted;
    }

    private <T> Fitted<T> fit(Spec parsed, Subcommand command, Estimators estimators, Class<T> ability, String lack) {

        Estimator estimator = estimators.create(parsed);
        Data loaded = ability == Forecaster.class ? data.loadFor(estimator, command::warn) : data.load(command::warn);
        T model = require(loaded.sample().fit(estimator), parsed.name(), estimators, ability, lack);
        if (model instanceof FactorModel || ability != Forecaster.class) {
            loaded.sample().levelsWarning().ifPresent(command::warn);
        }
        return new Fitted<>(model, Optional.of(loaded));
    }

    private <T> Fitted<T> load(Path file, Subcommand command, Estimators estimators, Class<T> ability, String lack) {
        if (spec != null) {
            throw new InputException("Give either -e or --model, not both.");
        }
        SavedModel stored = Models.open(file, estimators);
        String name = stored.model().spec().name();
        List<String> known = stored.model() instanceof RegressionForecaster regression ? regression.known() : List.of();
        if (!known.isEmpty() && ability == Forecaster.class && !data.isGiven()) {
            throw new InputException("The model needs the future of " + String.join(", ", known)
                    + ". Give a data file with those rows beside --model.");
        } else if (!known.isEmpty()) {
            data.known(known);
        }
        if (!data.isGiven()) {
            if (data.inLevels) {
                throw new InputException(
                        "--levels needs the last levels, which a model does not hold. Give the data file beside --model, and --to "
                                + stored.model()
                                        .span()
                                        .label(stored.model().span().size() - 1) + " for the same origin.");
            } else if (data.from != null
                    || data.to != null
                    || !data.series.isEmpty()
                    || data.seriesFile != null
                    || data.transform != null) {
                throw new InputException("The data options need data. Give the data file beside --model.");
            }
            return new Fitted<>(require(stored.model(), name, estimators, ability, lack), Optional.empty());
        }
        Data loaded = dataFor(stored, data, command);
        if (data.inLevels
                && loaded.sample().isTransformed()
                && estimators.create(stored.model().spec()).takesLevels()) {
            command.warn(new Warning(
                    "levels",
                    "The model was fitted to transformed series, whose forecasts can run away in levels. " + name
                            + " does better on the levels themselves: fit it again with --levels."));
        }
        Cadence fittedTo = stored.model().span().cadence();
        Cadence given = loaded.panel().timeline().cadence();
        if (fittedTo.frequency() != given.frequency() || fittedTo.months() != given.months()) {
            command.warn(new Warning(
                    "frequency", "The model's calendar is " + fittedTo + ", and that of the data is " + given + "."));
        }
        return new Fitted<>(
                require(stored.model().applyTo(loaded.panel()), name, estimators, ability, lack), Optional.of(loaded));
    }

    /** Reads the data, and prepares it as that of a saved model was. */
    static Data dataFor(SavedModel stored, DataOptions data, Subcommand command) {
        return SpecificationFile.of(stored, data)
                .map(specification -> specification.load(data, command::warn))
                .orElseGet(() ->
                        stored.transforms().isEmpty() ? data.load(command::warn) : data.loadAs(stored, command::warn));
    }

    /** Returns a model as one of an ability, or names the estimators that have it. */
    public static <T> T require(Forecaster model, String name, Estimators estimators, Class<T> ability, String lack) {
        if (ability.isInstance(model)) {
            return ability.cast(model);
        }
        List<String> able = estimators.providers().stream()
                .filter(provider -> ability.isAssignableFrom(provider.modelType()))
                .map(EstimatorProvider::name)
                .toList();
        throw new InputException(name + " " + lack + ". "
                + (able.isEmpty()
                        ? "No installed estimator does that."
                        : "Use one of: " + String.join(", ", able) + "."));
    }

    /** Returns the series that a command's {@code --target} names. */
    static List<String> targets(List<String> all, CommandSpec command) {
        return SampleKeys.names("target", all, Flags.given(command)).stream()
                .distinct()
                .toList();
    }

    /** Names the data files, or else the model file. */
    String dataName() {
        return data.isGiven() || saved == null ? data.name() : String.valueOf(saved.getFileName());
    }

    /** Refuses an output file that is the model or one of the data files. */
    void refuseToOverwrite(Path output) {
        data.refuseToOverwrite(output);
        if (saved != null
                && saved.toAbsolutePath()
                        .normalize()
                        .equals(output.toAbsolutePath().normalize())) {
            throw new InputException(output + " is the model file. Give the output another name.");
        }
    }

    /** Refuses {@code --levels} where a result exists only for the transformed series. */
    public void refuseLevels(Fitted<?> fitted, String result) {
        if (data.inLevels
                && fitted.data.filter(loaded -> loaded.sample().isTransformed()).isPresent()) {
            throw new InputException(
                    result + " are those of the transformed series. Leave out --levels, or add --transform none.");
        }
    }
}
