package dfm.papers;

import dfm.eval.Table;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tables 1 to 5 of Baek, Davis and Pipiras (2018), "Periodic dynamic factor models", Electronic Journal of Statistics 12. */
final class PeriodicTables implements PublishedTable {
    private static final int REPLICATIONS = 200;
    private static final double FIT_TOLERANCE = 0.005;
    private static final double MSE_TOLERANCE = 0.15;
    private static final int[] SERIES = {20, 50, 100};
    private static final List<String> MEASURES =
            List.of("R^2", "chi^2", "MSE(Lambda)", "MSE(Phi), PVAR", "MSE(Phi), sPVAR", "MSE(Phi), FPVAR");
    private static final List<String> EXACT_MEASURES =
            List.of("MSE(Lambda), two-stage", "MSE(Phi), two-stage", "MSE(Lambda), EM", "MSE(Phi), EM");

    // The published figures: a row for each measure. Along it T changes fastest, then rho, then q.
    private static final double[][] DGP1 = {
        {.956, .959, .955, .96, .976, .981, .975, .981, .983, .988, .983, .987},
        {.046, .041, .047, .041, .025, .019, .026, .020, .018, .012, .019, .013},
        {.146, .086, .175, .088, .340, .168, .386, .192, .667, .331, .751, .375},
        {.352, .171, .363, .180, .335, .163, .334, .162, .327, .157, .318, .158},
        {.252, .121, .258, .123, .235, .113, .237, .111, .236, .111, .235, .111},
        {.345, .177, .356, .190, .333, .171, .331, .170, .329, .160, .331, .164}
    };
    private static final double[][] DGP2 = {
        {.949, .953, .949, .952, .973, .977, .973, .978, .981, .986, .981, .986},
        {.056, .05, .057, .051, .031, .024, .032, .024, .023, .016, .023, .016},
        {.467, .255, .525, .288, 1.070, .530, 1.179, .585, 2.098, 1.045, 2.289, 1.138},
        {.367, .181, .377, .191, .352, .168, .362, .173, .340, .168, .346, .164},
        {.285, .148, .287, .156, .278, .139, .284, .140, .280, .140, .271, .136},
        {.249, .120, .243, .128, .239, .119, .240, .118, .237, .119, .239, .115}
    };
    private static final double[][] DGP3 = {
        {.637, .280, 1.470, .388}, {.433, .272, .448, .276}, {.596, .265, 1.290, .388}, {.374, .226, .373, .241}
    };

    /** One column of the paper's tables: q, rho and the number T of cycles. */
    private record Setting(int series, double rho, int cycles) {
        static Setting of(int series, int column) {
            return new Setting(series, column % 4 < 2 ? 0.3 : 0.7, column % 2 == 0 ? 100 : 200);
        }
    }

    /** Our mean and its Monte Carlo error beside the published figure. A tolerance of NaN leaves it unjudged. */
    private record Line(String measure, Setting setting, double published, double[] draws, double tolerance) {
        boolean misses() {
            return !Double.isNaN(tolerance) && !(Math.abs(Vectors.mean(draws) - published) <= tolerance);
        }

        List<Table.Cell> cells() {
            return List.of(
                    Table.Cell.of(measure),
                    Table.Cell.of(setting.series, 0),
                    Table.Cell.of(setting.rho, 1),
                    Table.Cell.of(setting.cycles, 0),
                    Table.Cell.of(published, 3),
                    Table.Cell.of(Vectors.mean(draws), 3),
                    Table.Cell.of(Math.sqrt(Vectors.variance(draws) / (draws.length - 1)), 4),
                    Table.Cell.of(Double.isNaN(tolerance) ? "" : misses() ? "NO" : "yes"));
        }
    }

    @Override
    public String name() {
        return "periodic";
    }

    @Override
    public String summary() {
        return "Baek, Davis and Pipiras (2018), Tables 1 to 5: periodic factor models. The paper has --replications 500.";
    }

    @Override
    public Reproduction run(Request request) {
        List<Line> first = approximate(new PeriodicDesign.Dgp1(), DGP1, request);
        List<Line> second = approximate(new PeriodicDesign.Dgp2(), DGP2, request);
        int fitLines = 2 * DGP1[0].length;
        return new Reproduction(
                List.of(
                        table("Table 1. DGP1: the fit of the factors", first.subList(0, fitLines)),
                        table("Table 2. DGP1: mean squared errors", first.subList(fitLines, first.size())),
                        table("Table 3. DGP2: the fit of the factors", second.subList(0, fitLines)),
                        table("Table 4. DGP2: mean squared errors", second.subList(fitLines, second.size())),
                        table("Table 5. DGP3: the exact model", exact(request))),
                notes(request.replications().orElse(REPLICATIONS)),
                Stream.concat(first.stream(), second.stream()).noneMatch(Line::misses));
    }

    private static List<String> notes(int replications) {
        return List.of(
                "Each cell has " + replications
                        + " replications, and the paper's have 500 (--replications 500). T counts cycles.",
                "The tolerance is " + FIT_TOLERANCE
                        + " for R^2 and chi^2, and 15% for the plain PVAR's MSE. The other cells are not judged.",
                "The sparse PVAR's MSE tends to lie above the paper's. The paper leaves its lasso to another article; ours is Appendix B's, season by season, with two rounds.",
                "MSE(Lambda) maps the loadings by the inverse of the rotation Q. The paper writes its transpose, which is the same only if Q is orthogonal.",
                "Table 5 is not matched. The paper does not give DGP3's innovation covariance; ours is the identity. With it, the noise is as large as the factors, "
                        + "and the model takes that noise as white. So the fits read its autocorrelation as the factors', and their errors grow with rho and hardly fall with T. "
                        + "The two-stage loadings escape this, since principal components suit noise of equal variances.");
    }

    private static Table table(String title, List<Line> lines) {
        return new Table(
                title,
                List.of("measure", "q", "rho", "T", "published", "ours", "mc_error", "within"),
                lines.stream().map(Line::cells).toList(),
                List.of());
    }

    /** Returns replications by results. */
    private static Dense replicate(
            PeriodicDesign design,
            Setting setting,
            Request request,
            BiFunction<PeriodicDesign, PeriodicDesign.Truth, double[]> trial) {
        int count = request.replications().orElse(REPLICATIONS);
        long[] seeds = new SplittableRandom(request.seed()).longs(count).toArray();
        int periods = setting.cycles * design.coefficients().size();
        return Dense.ofRows(request.map(
                        count, k -> trial.apply(design, design.truth(setting.rho, setting.series, periods, seeds[k])))
                .toArray(double[][]::new));
    }

    private static List<Line> approximate(PeriodicDesign design, double[][] published, Request request) {
        List<Setting> settings = IntStream.range(0, published[0].length)
                .mapToObj(column -> Setting.of(SERIES[column / 4], column))
                .toList();
        List<Dense> results = settings.stream()
                .map(setting -> replicate(design, setting, request, PeriodicTrial::approximate))
                .toList();
        List<Line> lines = new ArrayList<>();
        for (int measure = 0; measure < MEASURES.size(); measure++) {
            for (int column = 0; column < settings.size(); column++) {
                Dense result = results.get(column);
                double figure = published[measure][column];
                lines.add(new Line(
                        MEASURES.get(measure),
                        settings.get(column),
                        figure,
                        measure == 0 ? ratio(result.column(0), result.column(1)) : result.column(measure + 1),
                        measure < 2 ? FIT_TOLERANCE : measure == 3 ? MSE_TOLERANCE * figure : Double.NaN));
            }
        }
        return lines;
    }

    /** Returns values whose mean is the ratio of two means, and whose spread gives its error by the delta method. */
    private static double[] ratio(double[] numerators, double[] denominators) {
        double size = Vectors.mean(denominators);
        double ratio = Vectors.mean(numerators) / size;
        return Vectors.of(numerators.length, k -> ratio + (numerators[k] - ratio * denominators[k]) / size);
    }

    private static List<Line> exact(Request request) {
        List<Setting> settings = IntStream.range(0, DGP3[0].length)
                .mapToObj(column -> Setting.of(4, column))
                .toList();
        List<Dense> results = settings.stream()
                .map(setting -> replicate(new PeriodicDesign.Dgp3(), setting, request, PeriodicTrial::exact))
                .toList();
        List<Line> lines = new ArrayList<>();
        for (int measure = 0; measure < EXACT_MEASURES.size(); measure++) {
            for (int column = 0; column < settings.size(); column++) {
                lines.add(new Line(
                        EXACT_MEASURES.get(measure),
                        settings.get(column),
                        DGP3[measure][column],
                        results.get(column).column(measure),
                        Double.NaN));
            }
        }
        return lines;
    }
}
