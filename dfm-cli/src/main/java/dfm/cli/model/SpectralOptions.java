package dfm.cli.model;

import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.eval.SpectralReport;
import dfm.spectral.CycleBand;
import dfm.spectral.SpectralAnalysis;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for what a spectral model shows by frequency. */
final class SpectralOptions {
    private static final String NUMBER = "\\d+(?:\\.\\d+)?";
    private static final Pattern BAND =
            Pattern.compile("(?:(?<name>.+)=)?(?<cycles>(?<shortest>" + NUMBER + ")\\.\\.(?<longest>" + NUMBER + ")?)");

    @Option(
            names = "--band",
            paramLabel = "[NAME=]A..B",
            description = "For the spectral family: cycles of A to B periods, as in 18..96 or 96.. with no end. May be "
                    + "repeated. Default: the business cycle, the long run and the short run.")
    List<String> bands = new ArrayList<>();

    @Option(
            names = "--reference",
            paramLabel = "SERIES",
            description =
                    "Ranks the series by their lead over this one, in the first band. Default: that of --index, or the "
                            + "one with the most common variance there.")
    @Nullable
    String reference;

    @Option(
            names = "--index",
            paramLabel = "SERIES",
            description = "Gives a one-sided index of this series' medium and long run. Default: the reference.")
    @Nullable
    String target;

    @Option(
            names = "--index-cutoff",
            paramLabel = "PERIODS",
            description =
                    "The shortest cycle in the index. Default: a year and at least 4 rows, or 6 daily or undated rows.")
    @Nullable
    Double cutoff;

    @Option(
            names = "--spectrum-lags",
            paramLabel = "M",
            description =
                    "The spectrum's lag window, which resolves cycles of up to 2M periods. Default: four years, or 16 daily or undated rows; a third of the rows at most.")
    @Nullable
    Integer lags;

    /** Returns the report that the flags ask for, or nothing if none is given. */
    Optional<SpectralReport> report(Forecaster model, Panel data) {
        if (bands.isEmpty() && Stream.of(reference, target, cutoff, lags).allMatch(Objects::isNull)) {
            return Optional.empty();
        }
        SpectralAnalysis analysis = SpectralAnalysis.of(model, data);
        SpectralReport.Builder report = SpectralReport.builder(lags == null ? analysis : analysis.withLags(lags))
                .bands(bands.stream().map(SpectralOptions::band).toList());
        report = reference == null ? report : report.reference(reference);
        report = target == null ? report : report.index(target);
        report = cutoff == null ? report : report.indexCutoff(cutoff);
        return Optional.of(report.build());
    }

    private static CycleBand band(String text) {
        Matcher parts = BAND.matcher(text);
        if (!parts.matches()) {
            throw new InputException("--band \"" + text + "\" is no band. Give the shortest and the longest cycle in "
                    + "periods, as in 18..96, slow=96.. or fast=2..18.");
        }
        String longest = parts.group("longest");
        return new CycleBand(
                Objects.requireNonNullElse(parts.group("name"), parts.group("cycles")),
                Double.parseDouble(parts.group("shortest")),
                longest == null ? Double.POSITIVE_INFINITY : Double.parseDouble(longest));
    }
}
