package dfm.cli.model;

import dfm.api.FactorModel;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.eval.Residuals;
import dfm.io.Panels;
import dfm.io.text.Csv;
import dfm.io.text.WholeFile;
import dfm.pca.PcaModel;
import dfm.pca.StandardErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The CSV files of a factor model. */
final class FactorFiles {
    private static final String FACTORS = "factors.csv";
    private static final String LOADINGS = "loadings.csv";
    private static final String COMMON = "common.csv";
    private static final String FILLED = "filled.csv";
    private static final String MONTHLY = "monthly.csv";

    private static final String RESIDUALS = "residuals.csv";

    /** Stands before the name of the file whose standard errors these are. */
    private static final String ERRORS_OF = "se-";

    private FactorFiles() {}

    /** Returns every file that may be written to a folder. */
    static List<Path> in(Path folder) {
        return Stream.of(
                        FACTORS,
                        LOADINGS,
                        COMMON,
                        FILLED,
                        MONTHLY,
                        RESIDUALS,
                        ERRORS_OF + FACTORS,
                        ERRORS_OF + LOADINGS,
                        ERRORS_OF + COMMON)
                .map(folder::resolve)
                .toList();
    }

    static void write(FactorModel model, Panel data, Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new InputException(folder + " cannot be made a folder. Give --export another name.", e);
        }
        Panel factors = model.factors();
        Panel common = model.commonComponents();
        Panel filled = model.filled();

        write(factors, folder.resolve(FACTORS));
        write(common, folder.resolve(COMMON));
        write(filled, folder.resolve(FILLED));
        write(Residuals.of(model, data).values(), folder.resolve(RESIDUALS));
        write(model.loadings(), common, factors, folder.resolve(LOADINGS));
        if (model instanceof PcaModel pca && !pca.monthlyValues().equals(filled)) {
            write(pca.monthlyValues(), folder.resolve(MONTHLY));
        }
    }

    static void write(StandardErrors errors, Path folder) {
        write(errors.factors(), folder.resolve(ERRORS_OF + FACTORS));
        write(errors.commonComponents(), folder.resolve(ERRORS_OF + COMMON));
        write(errors.loadings(), errors.commonComponents(), errors.factors(), folder.resolve(ERRORS_OF + LOADINGS));
    }

    private static void write(Matrix loadings, Panel common, Panel factors, Path file) {
        WholeFile.write(file, out -> {
            out.append(Csv.line(Stream.concat(
                                    Stream.of("series"),
                                    factors.series().stream().map(Csv::text))
                            .toList()))
                    .append('\n');
            for (int i = 0; i < loadings.rows(); i++) {
                out.append(Csv.line(Stream.concat(
                                        Stream.of(Csv.text(common.series().get(i))),
                                        Arrays.stream(loadings.row(i)).mapToObj(Csv::number))
                                .toList()))
                        .append('\n');
            }
        });
    }

    private static void write(Panel panel, Path file) {
        WholeFile.write(file, out -> Panels.write(panel, out));
    }
}
