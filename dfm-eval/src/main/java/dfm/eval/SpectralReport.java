package dfm.eval;

import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.eval.Table.Cell;
import dfm.io.Panels;
import dfm.io.text.WholeFile;
import dfm.numerics.Vectors;
import dfm.spectral.CycleBand;
import dfm.spectral.SpectralAnalysis;
import dfm.spectral.SpectralAnalysis.Lead;
import dfm.spectral.SpectralAnalysis.Share;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A {@link SpectralAnalysis} as tables and files, for chosen bands, a reference series and an index. Immutable. */
public final class SpectralReport {
    /** Below this coherence a series has too little to do with the reference for its lead to be ranked. */
    private static final double LEAST_COHERENCE = 0.25;

    /** A lead that rounds to no period is not worth a sentence. */
    private static final double LEAST_LEAD = 0.5;

    /** A short table shows this many series from each end of a ranking. */
    private static final int EXTREMES = 5;

    /** A short table shows this many of the last periods. */
    private static final int LATEST = 3;

    private static final String SERIES = "series";

    private static final String BANDS = "bands.csv";
    private static final String LEADS = "leads.csv";
    private static final String INDEX = "index.csv";
    private static final String COMMON = "common.csv";
    private static final String CHOICES = "filter-choices.csv";
    private static final String SPECTRUM = "filter-spectrum.csv";
    private static final String LOADINGS = "filter-loadings.csv";

    private final SpectralAnalysis analysis;
    private final List<CycleBand> bands;

    /** Bands by series. */
    private final List<List<Share>> shares;

    private final String reference;
    private final List<Lead> leads;
    private final String target;
    private final Optional<Panel> index;

    private SpectralReport(Builder choices) {
        analysis = choices.analysis;
        bands = choices.bands.isEmpty() ? analysis.usualBands() : choices.bands;
        shares = bands.stream().map(analysis::shares).toList();
        reference = choices.reference.or(() -> choices.target).orElseGet(() -> mostCommon(shares.get(0)));
        leads = analysis.leads(reference, bands.get(0));
        target = choices.target.orElse(reference);
        if (choices.cutoff.isPresent()) {
            index = Optional.of(analysis.index(target, choices.cutoff.getAsDouble()));
        } else {
            index = choices.target.map(analysis::index).or(() -> ifPossible(() -> analysis.index(target)));
        }
    }

    /** Starts from the usual bands. The reference and the index's target are the series with the most common variance in the first. */
    public static Builder builder(SpectralAnalysis analysis) {
        return new Builder(analysis, List.of(), Optional.empty(), Optional.empty(), OptionalDouble.empty());
    }

    /** Returns the report with no choices made, if the model is spectral and has enough rows. */
    static Optional<SpectralReport> usual(Forecaster model, Panel data) {
        return SpectralAnalysis.suits(model)
                ? ifPossible(() -> builder(SpectralAnalysis.of(model, data)).build())
                : Optional.empty();
    }

    /** What nobody asked for is left out where the rows are too few for it. */
    private static <T> Optional<T> ifPossible(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (InputException tooFewRows) {
            return Optional.empty();
        }
    }

    private static String mostCommon(List<Share> shares) {
        return shares.stream()
                .filter(share -> !Double.isNaN(share.common()))
                .max(Comparator.comparingDouble(share -> share.common() * share.ofVariance()))
                .orElseThrow(() -> new InputException("No series has values often enough for the first band."))
                .series();
    }

    SpectralAnalysis analysis() {
        return analysis;
    }

    String reference() {
        return reference;
    }

    String target() {
        return target;
    }

    Optional<Panel> index() {
        return index;
    }

    /** Returns a sentence on the series that leads most. */
    String finding() {
        return ranking().stream()
                        .findFirst()
                        .filter(first -> first.periods() >= LEAST_LEAD)
                        .map(first -> first.series() + " leads " + reference + " most, by "
                                + Cell.of(first.periods(), 1).text() + " periods,")
                        .orElse("No series clearly leads " + reference)
                + " in cycles of " + bands.get(0).cycles() + ".";
    }

    /**
     * Returns the tables of the common shares, the leads and the index.
     *
     * @param whole whether they have every series and period, and are followed by the choices and the spectrum of {@code spectral-filter}; or else five series from each end, and the last periods
     */
    public List<Table> tables(boolean whole) {
        List<Table> tables = new ArrayList<>(
                List.of(shareTable(whole ? leads.size() : EXTREMES), whole ? everyLead() : leadTable(EXTREMES)));
        index.ifPresent(values -> tables.add(byDate(
                "One-sided index of the medium and long run of " + target,
                whole ? values : values.last(LATEST).select(List.of("observed", "index")))));
        analysis.history().filter(history -> whole).ifPresent(history -> {
            tables.add(byDate("The filter's rate of forgetting and number of components", history.choices()));
            tables.add(byDate("Largest eigenvalue of the filter's spectral density, per series", history.spectrum()));
        });
        return List.copyOf(tables);
    }

    private static <T> List<T> ends(List<T> ranked, int count) {
        return IntStream.range(0, ranked.size())
                .filter(k -> k < count || k >= ranked.size() - count)
                .mapToObj(ranked::get)
                .toList();
    }

    private static String part(List<?> shown, List<?> all) {
        return shown.size() < all.size() ? ": the first and last of " + all.size() : "";
    }

    Table shareTable(int ends) {
        List<Share> first = shares.get(0);
        List<Integer> ranked = IntStream.range(0, first.size())
                .boxed()
                .filter(i -> shares.stream()
                        .anyMatch(band -> !Double.isNaN(band.get(i).common())))
                .sorted(Comparator.comparingDouble(i -> -first.get(i).common()))
                .toList();
        List<Integer> shown = ends(ranked, ends);
        List<String> notes = new ArrayList<>();
        for (int b = 0; b < bands.size(); b++) {
            notes.add(bands.get(b).name() + ": cycles of " + bands.get(b).cycles() + ". On average it has "
                    + mean(shares.get(b), Share::ofVariance) + " of a series' variance, and "
                    + mean(shares.get(b), Share::common) + " of that is common.");
        }
        notes.add("The spectrum has " + analysis.lags() + " lags, from "
                + analysis.commonComponents().timeline() + ".");
        return new Table(
                "Common share of the variance, by band" + part(shown, ranked),
                Stream.concat(Stream.of(SERIES), bands.stream().map(CycleBand::name))
                        .toList(),
                shown.stream()
                        .map(i -> Stream.concat(
                                        Stream.of(Cell.of(first.get(i).series())),
                                        shares.stream()
                                                .map(band -> Cell.of(band.get(i).common(), 3)))
                                .toList())
                        .toList(),
                notes);
    }

    private static String mean(List<Share> band, ToDoubleFunction<Share> value) {
        return Cell.of(
                        Vectors.mean(Vectors.observed(
                                band.stream().mapToDouble(value).toArray())),
                        2)
                .text();
    }

    /** Returns the series that are coherent with the reference, from the earliest to the latest. */
    private List<Lead> ranking() {
        return leads.stream()
                .filter(SpectralReport::isCoherent)
                .sorted(Comparator.comparingDouble(lead -> -lead.periods()))
                .toList();
    }

    List<Lead> ranking(int ends) {
        return ends(ranking(), ends);
    }

    Table leadTable(int ends) {
        List<Lead> ranked = ranking();
        List<Lead> shown = ends(ranked, ends);
        return leadTable(shown, part(shown, ranked), "Only they are ranked.");
    }

    private Table everyLead() {
        Stream<Lead> unranked = leads.stream().filter(lead -> !isCoherent(lead));
        return leadTable(
                Stream.concat(ranking().stream(), unranked).toList(),
                "",
                "They come first; the others' leads are unreliable.");
    }

    private Table leadTable(List<Lead> shown, String part, String remark) {
        return new Table(
                "Leads over " + reference + ", in cycles of " + bands.get(0).cycles() + part,
                List.of(SERIES, "lead", "coherence", "moves"),
                shown.stream().map(lead -> leadCells(lead).toList()).toList(),
                List.of("A lead is in periods, and negative for a lag. Of " + leads.size() + " series, "
                        + ranking().size() + " have a coherence of " + LEAST_COHERENCE + " or more. " + remark));
    }

    private static boolean isCoherent(Lead lead) {
        return lead.coherence() >= LEAST_COHERENCE;
    }

    private static Stream<Cell> leadCells(Lead lead) {
        String moves = lead.opposite() ? "against" : "with";
        // The reference's own lead is zero up to rounding, which must not show as -0.0.
        double periods = Math.abs(lead.periods()) < 1e-9 ? 0 : lead.periods();
        return Stream.of(
                Cell.of(lead.series()),
                Cell.of(periods, 1),
                Cell.of(lead.coherence(), 2),
                Cell.of(Double.isNaN(periods) ? "" : moves));
    }

    private static Table byDate(String title, Panel panel) {
        return new Table(
                title,
                Stream.concat(Stream.of("date"), panel.series().stream()).toList(),
                IntStream.range(0, panel.periods())
                        .mapToObj(t -> Stream.concat(
                                        Stream.of(Cell.of(panel.timeline().label(t))),
                                        Arrays.stream(panel.row(t)).mapToObj(Cell::of))
                                .toList())
                        .toList(),
                List.of());
    }

    /** Returns every file that {@link #export} may write to a folder. */
    public static List<Path> files(Path folder) {
        return Stream.of(BANDS, LEADS, INDEX, COMMON, CHOICES, SPECTRUM, LOADINGS)
                .map(folder::resolve)
                .toList();
    }

    /**
     * Writes the shares and the leads of every series and band, the index, and the history of {@code spectral-filter} with its
     * common components.
     *
     * @throws InputException if the folder or a file cannot be written
     */
    public void export(Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new InputException(folder + " cannot be made a folder. Give the export another name.", e);
        }
        write(
                folder.resolve(BANDS),
                List.of("band", SERIES, "common_share", "variance_share"),
                IntStream.range(0, bands.size()).boxed().flatMap(b -> shares.get(b).stream()
                        .map(share -> List.of(
                                Cell.of(bands.get(b).name()),
                                Cell.of(share.series()),
                                Cell.of(share.common()),
                                Cell.of(share.ofVariance())))));
        write(
                folder.resolve(LEADS),
                List.of("band", "reference", SERIES, "lead", "coherence", "moves"),
                bands.stream().flatMap(band -> analysis.leads(reference, band).stream()
                        .map(lead -> Stream.concat(Stream.of(Cell.of(band.name()), Cell.of(reference)), leadCells(lead))
                                .toList())));
        index.ifPresent(values -> write(folder.resolve(INDEX), values));
        analysis.history().ifPresent(history -> {
            write(folder.resolve(COMMON), analysis.commonComponents());
            write(folder.resolve(CHOICES), history.choices());
            write(folder.resolve(SPECTRUM), history.spectrum());
            write(folder.resolve(LOADINGS), history.loadings());
        });
    }

    private static void write(Path file, List<String> header, Stream<List<Cell>> rows) {
        String text = Table.format(List.of(new Table("", header, rows.toList(), List.of())), Table.Format.CSV);
        WholeFile.write(file, out -> out.append(text));
    }

    private static void write(Path file, Panel panel) {
        WholeFile.write(file, out -> Panels.write(panel, out));
    }

    /** The choices of a {@link SpectralReport}. Immutable. */
    public static final class Builder {
        private final SpectralAnalysis analysis;
        private final List<CycleBand> bands;
        private final Optional<String> reference;
        private final Optional<String> target;
        private final OptionalDouble cutoff;

        private Builder(
                SpectralAnalysis analysis,
                List<CycleBand> bands,
                Optional<String> reference,
                Optional<String> target,
                OptionalDouble cutoff) {
            this.analysis = analysis;
            this.bands = bands;
            this.reference = reference;
            this.target = target;
            this.cutoff = cutoff;
        }

        /**
         * Sets the bands, in place of the usual ones. The series are ranked in the first.
         *
         * @throws InputException if two have the same name, or one is called {@code series}
         */
        public Builder bands(List<CycleBand> own) {
            if (own.stream()
                            .map(CycleBand::name)
                            .filter(name -> !name.equals(SERIES))
                            .distinct()
                            .count()
                    < own.size()) {
                throw new InputException("Each band needs a name of its own, other than \"series\", and these have "
                        + own.stream().map(CycleBand::name).toList() + ".");
            }
            return new Builder(analysis, List.copyOf(own), reference, target, cutoff);
        }

        /** Sets the series that leads are measured against. By default it is the index's target, if that is set. */
        public Builder reference(String series) {
            return new Builder(analysis, bands, Optional.of(series), target, cutoff);
        }

        /** Sets the target of the index. By default it is the reference. */
        public Builder index(String series) {
            return new Builder(analysis, bands, reference, Optional.of(series), cutoff);
        }

        /** Sets the shortest cycle that the index keeps, in periods. */
        public Builder indexCutoff(double periods) {
            return new Builder(analysis, bands, reference, target, OptionalDouble.of(periods));
        }

        /**
         * Works out the report.
         *
         * @throws InputException if a series is unknown or constant, or the lags do not resolve a band
         */
        public SpectralReport build() {
            return new SpectralReport(this);
        }
    }
}
