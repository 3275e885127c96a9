package dfm.kalman;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimators;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.core.data.Scaling;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.testing.SharedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The expected values are from DynamicFactorMQ of statsmodels 0.13.5, on the New York Fed's example. */
class NewYorkFedReferenceTest {
    private static final String FOLDER = "reference/nowcast-nyfed/";
    private static final List<String> BLOCKS = List.of("Global", "Soft", "Real", "Labor");
    private static final List<String> THEIR_ORDER = List.of("Global", "Real", "Labor", "Soft");

    /** The columns that matter come before the first quoted one. */
    private final NowcastSpecification specification =
            NowcastSpecification.of(SharedData.rows("data/nyfed/Spec_US_example.csv"));

    private final Panel older = vintage("2016-12-16");
    private final Panel newer = vintage("2016-12-23");
    private final Spec spec = specification.withBlocks(Spec.parse("em(lags=1,noise=ar1,tolerance=1e-6)"));

    private Panel vintage(String date) {
        return specification
                .transform(Models.shared("data/nyfed/" + date + ".csv", "1985-01"))
                .between("2000", "2016");
    }

    private static Map<String, Double> values(String file) {
        return SharedData.rows(FOLDER + file).stream()
                .skip(1)
                .collect(Collectors.toMap(row -> row.get(0), row -> Double.parseDouble(row.get(row.size() - 1))));
    }

    /** Their weights of a flow are three times ours, so its loadings and noise are a third of ours. */
    private KalmanModel atPrintedParameters() {
        Map<String, Double> printed = values("parameters.csv");
        Structure structure = EstimationSample.of(
                        older,
                        Parameters.defaults().with(EstimationSample.LAGS, 1),
                        Block.parse(spec.arguments().get("blocks").get(0)),
                        0,
                        Noise.AR1)
                .structure();
        List<Equation> equations = new ArrayList<>();
        for (int i = 0; i < older.seriesCount(); i++) {
            String name = older.series().get(i);
            double unit = structure.isFlow(i) ? 3 : 1;
            equations.add(new Equation(
                    Arrays.stream(structure.loaded(i))
                            .mapToDouble(b -> unit * printed.get("loading." + BLOCKS.get(b) + "->" + name))
                            .toArray(),
                    printed.get("L1.eps_" + (structure.isFlow(i) ? "Q." : "M.") + name),
                    unit * unit * printed.get("sigma2." + name)));
        }
        FactorProcess dynamics = new FactorProcess(
                Dense.diagonal(Vectors.of(4, b -> printed.get("L1." + BLOCKS.get(b) + "->" + BLOCKS.get(b)))),
                Dense.diagonal(Vectors.of(
                        4,
                        b -> Math.pow(printed.get("\"fb(" + THEIR_ORDER.indexOf(BLOCKS.get(b)) + ").cov.chol[1"), 2))),
                false);
        return Models.at(new Estimates(structure, dynamics, equations), Scaling.of(older), older, "em");
    }

    @Test
    void likelihoodsNowcastsAndNewsMatchAtThePrintedParameters() {
        KalmanModel model = atPrintedParameters();
        Map<String, Double> summary = values("summary.csv");
        Nowcast nowcast = Nowcast.between(model, older, newer, "GDPC1", 1);
        News news = nowcast.news().orElseThrow();
        Map.of(
                        "loglik_2016-12-16",
                        model.logLikelihood(),
                        "loglik_2016-12-23",
                        model.applyTo(newer).logLikelihood(),
                        "nowcast_2016-12-16",
                        news.previous(),
                        "nowcast_2016-12-23",
                        nowcast.value(),
                        "impact_of_revisions",
                        news.revisions(),
                        "impact_of_news",
                        news.impact())
                .forEach((name, value) -> assertThat(value).as(name).isCloseTo(summary.get(name), within(1e-7)));
        assertThat(nowcast.period()).isEqualTo("2016-Q4");

        List<News.Release> releases = news.releases().stream()
                .sorted(Comparator.comparing(News.Release::series))
                .toList();
        assertThat(releases.stream().map(release -> List.of(release.period(), release.series())))
                .containsExactlyElementsOf(SharedData.rows(FOLDER + "news.csv").stream()
                        .skip(1)
                        .map(row -> row.subList(0, 2))
                        .toList());
        assertClose(
                releases.stream()
                        .map(r -> new double[] {r.actual(), r.expected(), r.weight(), r.impact()})
                        .toArray(double[][]::new),
                SharedData.numbers(FOLDER + "news.csv", 2),
                1e-9);
        assertThat(news.impactByBlock()).containsOnlyKeys("Global", "Real");
    }

    @Test
    void emReachesTheLikelihoodOfStatsmodels() {
        KalmanModel model = (KalmanModel) Estimators.installed().create(spec).fit(older);
        assertThat(model.logLikelihood()).isGreaterThan(values("summary.csv").get("loglik_2016-12-16"));
    }
}
