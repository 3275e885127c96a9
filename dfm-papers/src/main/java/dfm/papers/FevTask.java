package dfm.papers;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.eval.Backtest;
import dfm.eval.Execution;
import dfm.eval.Results;
import dfm.eval.Sample;
import dfm.io.Panels;
import dfm.io.ReadOptions;
import dfm.numerics.Vectors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The tasks of the leaderboard fev-bench that public files can rebuild. Their settings and scores are those of
 * autogluon/fev at commit 1bc95fd, for the entries that were not trained on a task's own data.
 */
@SuppressWarnings("ImmutableEnumChecker") // Its fields are records and unmodifiable lists.
enum FevTask {
    FRED_QD(
            "fred_qd_2025/macro",
            List.of("fred-qd-2025Q2.csv"),
            new Span(Frequency.QUARTERLY, "1959-Q1", 266),
            new Windows(8, 20, 1),
            new Published(
                    4.9115,
                    3.6149,
                    "3.3639 3.3697 3.3733 3.3930 3.3944 3.3990 3.4855 3.5102 3.5297 3.5367 3.5933 3.6105 "
                            + "3.6149 3.6156 3.6164 3.6544 3.7928 3.8251 3.8675 3.8720 3.9044 4.0397 4.1198 4.2447 "
                            + "4.2519 4.3215 4.5428 4.7066 4.8382 5.2213")),
    FRED_MD(
            "fred_md_2025/macro",
            List.of("fred-md-2025-07.csv"),
            new Span(Frequency.MONTHLY, "1959-01", 798),
            new Windows(12, 20, 1),
            new Published(
                    7.1694,
                    5.7429,
                    "5.0401 5.0622 5.1383 5.1662 5.2158 5.2766 5.3059 5.3070 5.6270 5.6802 5.7429 5.7936 "
                            + "5.8418 5.9752 6.0125 6.1825 6.2236 6.3128 6.3218 6.3883 6.4048 6.5439 6.6233 7.1011 "
                            + "7.7592 9.5793")),
    HOSPITAL(
            "hospital",
            List.of("hospital.csv"),
            new Span(Frequency.MONTHLY, "2000-01", 84),
            new Windows(12, 4, 12),
            new Published(
                    1.105,
                    0.6975,
                    "0.6732 0.6797 0.6825 0.6842 0.6842 0.6846 0.6851 0.6860 0.6884 0.6939 0.6961 0.6968 "
                            + "0.6975 0.6982 0.7064 0.7151 0.7259 0.7310 0.7334 0.7402 0.7755 0.7967 0.8075 0.8156 "
                            + "0.8343 1.0208 1.0844 1.0870 1.1000")),
    ETT(
            "ETT_1H",
            List.of("ETTh1.csv", "ETTh2.csv"),
            new Span(Frequency.HOURLY, "2016-07-01T00:00", 17_420),
            new Windows(168, 20, 24),
            new Published(
                    1.7184,
                    1.0524,
                    "0.8542 0.8650 0.8673 0.8674 0.8709 0.8726 0.8736 0.8787 0.8823 0.8830 0.8913 0.8961 "
                            + "0.9080 0.9339 0.9349 0.9436 0.9510 0.9521 0.9634 0.9923 1.0524 1.2069 1.2717 1.2735 "
                            + "1.2996 1.7645 2.0613 2.3137 2.4222")),
    EPF_DE(
            "epf_de",
            List.of("epf-de.csv"),
            new Span(Frequency.HOURLY, "2012-01-09T00:00", 52_416),
            new Windows(24, 20, 24),
            new Published(
                    1.7417,
                    1.1666,
                    "0.4368 0.4481 0.4600 0.4880 0.4911 0.5090 0.5904 0.6322 0.6418 0.9853 1.0084 1.0103 "
                            + "1.0154 1.0164 1.0208 1.0300 1.0305 1.0322 1.0376 1.0923 1.0961 1.0966 1.1666 1.1831 "
                            + "1.2777 1.3877 1.4012 1.4013 1.4207 1.4944")),
    EPF_NP(
            "epf_np",
            List.of("epf-np.csv"),
            new Span(Frequency.HOURLY, "2013-01-01T00:00", 52_416),
            new Windows(24, 20, 24),
            new Published(
                    2.3155,
                    1.2812,
                    "0.6120 0.6327 0.6353 0.6581 0.6784 0.6896 0.7758 0.8102 0.8173 0.9253 0.9451 0.9515 "
                            + "0.9548 0.9662 0.9663 0.9711 0.9821 1.0305 1.0787 1.1539 1.1706 1.2030 1.2812 1.2845 "
                            + "1.3025 1.3932 1.5298 1.9332 1.9404 1.9414"));

    /** The series of the two FRED tasks. */
    static final List<String> MACRO =
            List.of(("INDPRO,IPFINAL,IPCONGD,IPDCONGD,IPNCONGD,IPBUSEQ,IPMAT,IPDMAT,IPNMAT,IPMANSICS,"
                            + "CUMFNS,UNRATE,UEMPMEAN,UEMPLT5,UEMP5TO14,UEMP15T26,UEMP27OV,PAYEMS,USGOOD,USCONS,"
                            + "MANEMP,DMANEMP,NDMANEMP,SRVPRD,USTPU,USTRADE,USFIRE,USGOVT,AWHMAN,HOUST,"
                            + "PERMIT,BUSINVx,M2REAL,TOTRESNS,NONBORRES,S&P 500,FEDFUNDS,TB3MS,TB6MS,GS1,"
                            + "GS5,GS10,AAA,BAA,EXUSUKx,PPICMM,CPIAUCSL,CPIMEDSL,UMCSENTx,INVEST," + "VIXCLSx")
                    .split(",", -1));

    /** The target of the electricity tasks, whose other series are known in advance. */
    private static final String PRICE = "OT";

    final List<String> files;

    final String title;
    final Windows windows;
    final Published published;
    private final Span span;

    /** The rows of a task's data. */
    private record Span(Frequency frequency, String first, int periods) {}

    /** The last {@code count} blocks of {@code steps} periods are held out in turn, and errors are scaled at the lag {@code season}. */
    record Windows(int steps, int count, int season) {}

    /**
     * The leaderboard's figures.
     *
     * @param losses the scaled quantile loss of each entry, best first
     */
    record Published(double naiveMase, double bestStatistical, String losses) {
        double[] all() {
            return Arrays.stream(losses.split(" ", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        }

        /** Returns the rank that a further entry would have. */
        double rank(double loss) {
            return Double.isNaN(loss)
                    ? Double.NaN
                    : 1 + Arrays.stream(all()).filter(other -> other < loss).count();
        }
    }

    /** An estimator's scores, averaged over series, steps and windows. */
    record Score(double quantileLoss, double mase) {
        static final Score NONE = new Score(Double.NaN, Double.NaN);
    }

    FevTask(String title, List<String> files, Span span, Windows windows, Published published) {
        this.title = title;
        this.files = files;
        this.span = span;
        this.windows = windows;
        this.published = published;
    }

    private boolean isMacro() {
        return this == FRED_QD || this == FRED_MD;
    }

    private boolean hasKnownSeries() {
        return this == EPF_DE || this == EPF_NP;
    }

    /** Tells whether a panel has this task's rows and series. A FRED file may go on for longer. */
    boolean fits(Panel all) {
        Timeline timeline = all.timeline();
        return timeline.frequency() == span.frequency
                && timeline.label(0).startsWith(span.first)
                && (isMacro()
                        ? all.periods() >= span.periods && all.series().containsAll(MACRO)
                        : all.periods() == span.periods)
                && (!hasKnownSeries() || all.series().contains(PRICE));
    }

    /** Returns the raw values of one of the task's files. */
    Sample read(Path file) {
        Panel all = Panels.load(List.of(file), ReadOptions.defaults()).levels();
        if (!fits(all)) {
            throw new InputException(file + ": the task " + title + " needs its own series in " + span.periods + " "
                    + span.frequency + " periods from " + span.first + ", and the file has " + all + ".");
        }
        return Sample.builder(all.slice(0, span.periods))
                .series(isMacro() ? MACRO : List.of())
                .known(all.series().stream()
                        .filter(name -> hasKnownSeries() && !name.equals(PRICE))
                        .toList())
                .build();
    }

    Backtest.Builder backtest(Sample sample, List<String> estimators) {
        return Backtest.builder(sample)
                .estimators(estimators.toArray(String[]::new))
                .relativeTo("naive")
                .expanding()
                .test(windows.count)
                .step(windows.steps)
                .season(windows.season)
                .horizons(IntStream.rangeClosed(1, windows.steps).toArray());
    }

    /** An estimator that failed anywhere would change the origins of all, so then none has a score. */
    Score score(Results results, String estimator) {
        if (!results.ranking().contains(estimator) || results.origins().size() != windows.count) {
            return Score.NONE;
        }
        ToDoubleFunction<String> mean =
                metric -> Vectors.mean(Vectors.of(windows.steps, step -> results.score(estimator, step + 1, metric)));
        return new Score(mean.applyAsDouble("scaled_quantile_loss"), mean.applyAsDouble("seasonal_mase"));
    }

    /** Runs each of the task's files on its own, and averages their scores. */
    Map<String, Score> run(List<Path> paths, List<String> estimators, Execution execution) {
        List<Results> runs = paths.stream()
                .map(file -> backtest(read(file), estimators).build().run(execution))
                .toList();
        Map<String, Score> scores = new LinkedHashMap<>();
        for (String estimator : estimators) {
            List<Score> each =
                    runs.stream().map(results -> score(results, estimator)).toList();
            scores.put(
                    estimator,
                    new Score(
                            each.stream()
                                    .mapToDouble(Score::quantileLoss)
                                    .average()
                                    .orElseThrow(),
                            each.stream().mapToDouble(Score::mase).average().orElseThrow()));
        }
        return scores;
    }
}
