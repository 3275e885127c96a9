package dfm.papers;

import dfm.api.Growth;
import dfm.api.InputException;
import dfm.eval.Backtest;
import dfm.eval.Execution;
import dfm.eval.Results;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import dfm.io.ReadOptions;
import dfm.io.Vintages;
import dfm.io.text.Csv;
import dfm.numerics.Vectors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Nowcasts of US GDP growth from true vintages, beside those of the professionals. */
final class UsGdpTable implements PublishedTable {
    static final List<String> ESTIMATORS = List.of("auto", "bridge", "em", "pca");

    private static final String GDP = "gdp-vintages";
    private static final String AR = "ar(lags=1)";
    private static final double TOLERANCE = 0.02;
    private static final int MONTHS = 3;

    /** The forecasters of scoreboard.csv, by its columns. */
    private static final List<Map.Entry<String, String>> OTHERS = List.of(
            Map.entry("spf", "Survey of Professional Forecasters"),
            Map.entry("nyfed", "New York Fed"),
            Map.entry("ar1", "AR(1)"));

    /** The years of a table, with the RMSE in months 1 to 3 that release 1.0.0 had where the protocol was run outside the harness. */
    private record Years(String title, IntPredicate holds, Map<String, List<Double>> reference) {}

    private static final List<Years> PERIODS = List.of(
            new Years(
                    "2000 to 2014",
                    year -> year >= 2000 && year <= 2014,
                    Map.of("pca", List.of(1.92, 1.64, 1.61), "em", List.of(1.93, 1.62, 1.57))),
            new Years("2002 to 2014", year -> year >= 2002 && year <= 2014, Map.of("em", List.of(1.94, 1.55, 1.54))),
            new Years("from 2015", year -> year >= 2015, Map.of()),
            new Years("from 2015, without 2020", year -> year >= 2015 && year != 2020, Map.of()));

    private final List<String> estimators;

    UsGdpTable(List<String> estimators) {
        this.estimators = estimators;
    }

    @Override
    public String name() {
        return "us-gdp";
    }

    @Override
    public String summary() {
        return "US GDP in real time, against the professionals. --data is the folder with fred-md, gdp-vintages.csv and scoreboard.csv.";
    }

    @Override
    public Reproduction run(Request request) {
        Path folder = request.requireData("the folder with fred-md, gdp-vintages.csv and scoreboard.csv");
        if (!Files.isDirectory(folder)) {
            throw new InputException(
                    folder + " is no folder. Give the one with fred-md, gdp-vintages.csv and scoreboard.csv.");
        }
        Map<String, Map<YearMonth, Double>> errors = professionals(folder.resolve("scoreboard.csv"));
        Vintages vintages =
                Vintages.load(List.of(folder.resolve("fred-md"), folder.resolve(GDP + ".csv")), ReadOptions.defaults());
        Results results = Backtest.builder(
                        vintages, sample -> sample.from("1985").transform(GDP, Growth.ANNUALIZED))
                .targets(List.of(GDP))
                .estimators(estimators.toArray(String[]::new))
                .relativeTo(AR)
                .horizons(0, 1, 2)
                .interval(0.8)
                .build()
                .run(Execution.defaults().threads(request.threads()));
        results.ranking().forEach(name -> errors.put(name, errors(results, name)));
        List<Years> periods = PERIODS.stream()
                .filter(years ->
                        !months(errors.getOrDefault(AR, Map.of()), years).isEmpty())
                .toList();
        List<Table> tables = new ArrayList<>(
                periods.stream().map(years -> table(years, errors)).toList());
        tables.add(coverage(results));
        List<String> notes = new ArrayList<>(List.of(
                "The target is the first release of annualized growth. In month m of a quarter, a model sees that month's vintages, from 1985.",
                "The survey closes in about the middle of month 2, so a model in month 2 has some two weeks more of data.",
                "em and pca check the harness against a run of the same protocol outside it: the tolerance is "
                        + TOLERANCE + "."));
        results.warnings().stream()
                .filter(warning -> warning.kind().equals("failed"))
                .forEach(warning -> notes.add(warning.message()));
        return new Reproduction(
                tables,
                notes,
                results.ranking().containsAll(estimators) && periods.stream().allMatch(years -> agrees(years, errors)));
    }

    private boolean agrees(Years years, Map<String, Map<YearMonth, Double>> errors) {
        return years.reference.entrySet().stream()
                .filter(row -> estimators.contains(row.getKey()))
                .allMatch(row -> IntStream.rangeClosed(1, MONTHS)
                        .allMatch(month -> Math.abs(rmse(errors, row.getKey(), years, month)
                                        - row.getValue().get(month - 1))
                                <= TOLERANCE));
    }

    /** Returns an estimator's error for each quarter, by the month in which it was made. */
    private static Map<YearMonth, Double> errors(Results results, String estimator) {
        Map<YearMonth, Double> errors = new TreeMap<>();
        List<String> origins = results.origins();
        for (int horizon = 0; horizon < MONTHS; horizon++) {
            double[] forecasts = results.forecasts(estimator, horizon, GDP);
            double[] outcomes = results.outcomes(horizon, GDP);
            for (int t = 0; t < origins.size(); t++) {
                if (!Double.isNaN(outcomes[t] - forecasts[t])) {
                    errors.put(YearMonth.parse(origins.get(t)), outcomes[t] - forecasts[t]);
                }
            }
        }
        return errors;
    }

    private static Map<String, Map<YearMonth, Double>> professionals(Path file) {
        List<List<String>> rows = Csv.rows(file);
        List<String> header = rows.get(0);
        List<String> needed = Stream.concat(
                        Stream.of("vintage", "first_release"), OTHERS.stream().map(Map.Entry::getKey))
                .toList();
        if (!header.containsAll(needed)) {
            throw new InputException(file + " needs the columns " + String.join(", ", needed) + ".");
        }
        Map<String, Map<YearMonth, Double>> errors = new LinkedHashMap<>();
        for (int k = 1; k < rows.size(); k++) {
            List<String> row = rows.get(k);
            String outcome = row.get(header.indexOf("first_release"));
            for (Map.Entry<String, String> other : OTHERS) {
                Map<YearMonth, Double> own = errors.computeIfAbsent(other.getValue(), absent -> new TreeMap<>());
                String forecast = row.get(header.indexOf(other.getKey()));
                try {
                    if (!forecast.isEmpty() && !outcome.isEmpty()) {
                        own.put(
                                YearMonth.parse(row.get(header.indexOf("vintage"))),
                                Double.parseDouble(outcome) - Double.parseDouble(forecast));
                    }
                } catch (NumberFormatException | java.time.DateTimeException e) {
                    throw new InputException(
                            file + ", row " + (k + 1) + ": give a vintage such as 2000-01, and numbers.", e);
                }
            }
        }
        return errors;
    }

    private static List<YearMonth> months(Map<YearMonth, Double> errors, Years years) {
        return errors.keySet().stream()
                .filter(month -> years.holds.test(month.getYear()))
                .toList();
    }

    /** Is undefined for a forecaster that lacks one of the quarters which ours have, since the figures would not compare. */
    private static double rmse(
            Map<String, Map<YearMonth, Double>> errors, String name, Years years, int monthOfQuarter) {
        Map<YearMonth, Double> own = errors.getOrDefault(name, Map.of());
        return Math.sqrt(months(errors.getOrDefault(AR, Map.of()), years).stream()
                .filter(month -> (month.getMonthValue() - 1) % MONTHS + 1 == monthOfQuarter)
                .mapToDouble(month -> Math.pow(own.getOrDefault(month, Double.NaN), 2))
                .average()
                .orElse(Double.NaN));
    }

    private static Table table(Years years, Map<String, Map<YearMonth, Double>> errors) {
        List<List<Cell>> rows = new ArrayList<>();
        for (String name : errors.keySet()) {
            double[] figures = Vectors.of(MONTHS, m -> rmse(errors, name, years, m + 1));
            List<Double> reference = years.reference.getOrDefault(name, Collections.nCopies(MONTHS, Double.NaN));
            if (Vectors.observed(figures).length > 0) {
                rows.add(Stream.concat(
                                Stream.of(Cell.of(name)),
                                Stream.concat(Arrays.stream(figures).boxed(), reference.stream())
                                        .map(value -> Cell.of(value, 2)))
                        .toList());
            }
        }
        return new Table(
                "US GDP growth, " + years.title + ": RMSE against the first release",
                List.of("forecaster", "month 1", "month 2", "month 3", "reference 1", "reference 2", "reference 3"),
                rows,
                List.of());
    }

    private static Table coverage(Results results) {
        return new Table(
                "The share of all outcomes within the 80% intervals",
                List.of("forecaster", "month 1", "month 2", "month 3"),
                results.ranking().stream()
                        .map(name -> Stream.concat(
                                        Stream.of(Cell.of(name)),
                                        IntStream.rangeClosed(1, MONTHS)
                                                .mapToObj(month ->
                                                        Cell.of(results.score(name, MONTHS - month, "coverage"), 2)))
                                .toList())
                        .toList(),
                List.of());
    }
}
