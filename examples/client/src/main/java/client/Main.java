package client;

import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.eval.Backtest;
import dfm.eval.Catalog;
import dfm.eval.Results;
import dfm.eval.Table;
import dfm.io.Panels;
import java.nio.file.Path;

/** Forecasts the panel in a file, or a simulated one, and then backtests the estimator. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        Panel panel = arguments.length > 0
                ? Panels.read(Path.of(arguments[0]))
                : Catalog.installed().draw("factor(factors=2)", 6, 150, 1).panel();

        Forecast next = Estimators.installed().create("auto").fit(panel).forecast(3);
        Panels.write(next.mean(), System.out);
        next.warnings().forEach(warning -> System.err.println("warning: " + warning.message()));

        Results results = Backtest.builder(panel)
                .estimators("auto", "mean")
                .horizons(1)
                .test(30)
                .build()
                .run();
        System.out.println(Table.format(results.tables(), Table.Format.TEXT));
    }
}
