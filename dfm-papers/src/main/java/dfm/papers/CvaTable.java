package dfm.papers;

import dfm.core.data.Windows;
import dfm.cva.CvaEstimator;
import dfm.cva.CvaModel;
import dfm.cva.LagRule;
import dfm.cva.OrderRule;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import dfm.numerics.Dense;
import dfm.papers.CvaDesign.Form;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The tables on the integers p, n and q, and the accuracy, in Bauer's slides (CFE 2023). */
final class CvaTable implements PublishedTable {
    private static final int[] PERIODS = {200, 400, 800, 1600};
    private static final int REPLICATIONS = 100;
    private static final int RESPONSES = 12;
    private static final double LEAST_SHARE = 0.95;
    private static final CvaEstimator ESTIMATOR = CvaEstimator.builder()
            .lagRule(LagRule.TRACE)
            .orderRule(OrderRule.SVC)
            .ownLags(0)
            .build();

    private record Setting(Form form, int series) {}

    /** What is averaged over the draws, with the slides' figures by T. */
    private enum Measure {
        FACTORS("Share of draws with the right number r of static factors"),
        LAGS("Mean number p of past periods"),
        ORDER("Share of draws with the right order n"),
        SHOCKS("Share of draws with the right number q of shocks"),
        ERROR("Error of the common components' impulse responses, relative to their size");

        private final String title;

        Measure(String title) {
            this.title = title;
        }

        /** Returns its place in a row of results. */
        int column() {
            return List.of(values()).indexOf(this);
        }
    }

    private static final Map<Measure, Map<Setting, List<Double>>> PUBLISHED = Map.of(
            Measure.LAGS,
                    Map.of(
                            new Setting(Form.STATIONARY, 200), List.of(1.0, 1.0, 1.0, 1.0),
                            new Setting(Form.DIFFERENCED, 200), List.of(1.0, 1.04, 1.80, 3.39),
                            new Setting(Form.INTEGRATED, 200), List.of(1.0, 1.0, 1.0, 1.0)),
            Measure.ORDER,
                    Map.of(
                            new Setting(Form.STATIONARY, 50), List.of(1.0, 1.0, 1.0, 1.0),
                            new Setting(Form.DIFFERENCED, 50), List.of(0.0, 0.01, 0.28, 0.81),
                            new Setting(Form.INTEGRATED, 50), List.of(0.06, 0.36, 0.95, 1.0)),
            Measure.SHOCKS,
                    Map.of(
                            new Setting(Form.INTEGRATED, 50), List.of(0.09, 0.34, 0.95, 1.0),
                            new Setting(Form.INTEGRATED, 100), List.of(0.08, 0.29, 0.93, 1.0),
                            new Setting(Form.INTEGRATED, 150), List.of(0.08, 0.28, 0.92, 1.0),
                            new Setting(Form.INTEGRATED, 200), List.of(0.09, 0.31, 0.92, 1.0)));

    @Override
    public String name() {
        return "cva";
    }

    @Override
    public String summary() {
        return "Bauer (2023): the choice of p, n and q, and the accuracy of CVA, on simulated panels.";
    }

    @Override
    public Reproduction run(Request request) {
        int draws = request.replications().orElse(REPLICATIONS);
        long[] seeds = new SplittableRandom(request.seed()).longs(draws).toArray();
        Map<Setting, Dense> means = new LinkedHashMap<>();
        for (Form form : Form.values()) {
            for (int series : form == Form.INTEGRATED ? new int[] {50, 100, 150, 200} : new int[] {50, 200}) {
                means.put(
                        new Setting(form, series),
                        Dense.ofRows(Arrays.stream(PERIODS)
                                .mapToObj(periods -> Dense.ofRows(request.map(
                                                        draws,
                                                        k -> measure(CvaDesign.sample(form, series, periods, seeds[k])))
                                                .toArray(double[][]::new))
                                        .columnMeans())
                                .toArray(double[][]::new)));
            }
        }
        return new Reproduction(
                Arrays.stream(Measure.values())
                        .map(measure -> table(measure, means))
                        .toList(),
                List.of(
                        "The system is ours: the slides do not give their random matrices, so their figures are no target. They have 1000 draws, and this run has "
                                + draws + ".",
                        "Every integer is chosen from the data, with lag-rule=trace and order-rule=svc. The right order is 3 in the stationary form, and 5 in the others.",
                        "The slides' criteria for n and q are misprinted; ours are in docs/cva.md. Their accuracy figures are not at hand.",
                        "The tolerance: in the stationary form, n and q are right in at least 95% of the draws at every size, and the error falls as T grows."),
                means.entrySet().stream()
                        .filter(entry -> entry.getKey().form == Form.STATIONARY)
                        .allMatch(entry -> passes(entry.getValue())));
    }

    private static boolean passes(Dense means) {
        double[] errors = means.column(Measure.ERROR.column());
        return IntStream.range(0, PERIODS.length)
                .allMatch(k -> means.get(k, Measure.ORDER.column()) >= LEAST_SHARE - 1e-12
                        && means.get(k, Measure.SHOCKS.column()) >= LEAST_SHARE - 1e-12
                        && (k == 0 || errors[k] < errors[k - 1]));
    }

    private static double[] measure(CvaDesign.Sample sample) {
        CvaModel model = ESTIMATOR.fit(sample.draw().panel());
        return Arrays.stream(Measure.values())
                .mapToDouble(measure -> switch (measure) {
                    case FACTORS -> model.factorCount() == CvaDesign.FACTORS ? 1 : 0;
                    case LAGS -> model.lags();
                    case ORDER -> model.order() == sample.form().order() ? 1 : 0;
                    case SHOCKS -> model.shockCount() == CvaDesign.SHOCKS ? 1 : 0;
                    case ERROR -> error(model, sample);
                })
                .toArray();
    }

    /** Sums the distances between the products w_j w_j', which do not depend on the shocks' rotation. */
    private static double error(CvaModel model, CvaDesign.Sample sample) {
        List<Dense> found = IntStream.rangeClosed(1, model.shockCount())
                .mapToObj(shock -> Windows.values(model.impulseResponses(shock, RESPONSES - 1)))
                .toList();
        List<Dense> truth = IntStream.range(0, CvaDesign.SHOCKS)
                .mapToObj(shock -> sample.responses(shock, RESPONSES))
                .toList();
        double distance = 0;
        double size = 0;
        for (int lag = 0; lag < RESPONSES; lag++) {
            Dense wanted = products(truth, lag);
            distance += products(found, lag).minus(wanted).norm();
            size += wanted.norm();
        }
        return distance / size;
    }

    private static Dense products(List<Dense> byShock, int lag) {
        return Dense.stacked(byShock.stream()
                        .map(responses -> responses.rowRange(lag, lag + 1))
                        .toList())
                .gram();
    }

    private static Table table(Measure measure, Map<Setting, Dense> means) {
        Map<Setting, List<Double>> published = PUBLISHED.getOrDefault(measure, Map.of());
        List<String> header = new ArrayList<>(List.of("form", "N"));
        Arrays.stream(PERIODS).forEach(periods -> header.add("T=" + periods));
        if (!published.isEmpty()) {
            Arrays.stream(PERIODS).forEach(periods -> header.add("slides " + periods));
        }
        List<List<Cell>> rows = new ArrayList<>();
        means.forEach((setting, values) -> {
            List<Cell> row = new ArrayList<>(
                    List.of(Cell.of(setting.form.name().toLowerCase(Locale.ROOT)), Cell.of(setting.series, 0)));
            Arrays.stream(values.column(measure.column())).forEach(value -> row.add(Cell.of(value, 2)));
            if (!published.isEmpty()) {
                published
                        .getOrDefault(setting, Collections.nCopies(PERIODS.length, Double.NaN))
                        .forEach(value -> row.add(Cell.of(value, 2)));
            }
            rows.add(row);
        });
        return new Table(measure.title, header, rows, List.of());
    }
}
