package dfm.auto;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Responses;
import dfm.auto.adaptive.SamePeriod;
import dfm.core.data.OwnPeriods;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.Lazy;
import dfm.kalman.Nowcaster;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What {@code auto} expects of the cells of a vintage. The nowcasting members answer where they can, which is quick, and the
 * whole forecast elsewhere.
 *
 * @param published the number of rows up to the last value
 * @param slow the answers of the members for a slower target, up to the row {@code reach}
 */
record AutoExpectations(
        AutoModel model,
        Panel data,
        String target,
        int published,
        Optional<Nowcaster.Expectations> slow,
        int reach,
        Supplier<SamePeriod> samePeriod,
        Supplier<Forecast> forecast)
        implements Nowcaster.Expectations {
    static AutoExpectations of(AutoModel model, Panel data, String target, Optional<Nowcaster.Expectations> slow) {
        int published = 1
                + IntStream.range(0, data.seriesCount())
                        .map(i -> OwnPeriods.lastObserved(data.column(i)))
                        .max()
                        .orElse(-1);
        Panel seen = data.slice(0, published);
        return new AutoExpectations(
                model,
                data,
                target,
                published,
                slow,
                slow.isPresent() ? published + model.slow().orElseThrow().reach(target) : 0,
                Lazy.of(() -> model.main().applyTo(seen).samePeriod()),
                Lazy.of(() -> model.applyTo(seen).forecast(Math.max(1, data.periods() - published))));
    }

    @Override
    public double mean(int row, String series) {
        double value = data.get(row, series);
        return !Double.isNaN(value)
                ? value
                : row < reach
                        ? slow.orElseThrow().mean(row, series)
                        : estimate(row, series).means()[0];
    }

    @Override
    public double variance(int row, String series) {
        return !Double.isNaN(data.get(row, series))
                ? 0
                : row < reach
                        ? slow.orElseThrow().variance(row, series)
                        : estimate(row, series).variances()[0];
    }

    /** A gap before a series' last value gets the series' mean and variance. */
    private SamePeriod.Estimate estimate(int row, String series) {
        int i = data.indexOf(series);
        int back = published - row;
        if (back <= 0) {
            return single(
                    forecast.get().mean().get(-back, i),
                    forecast.get().variance().orElseThrow().get(-back, i));
        }
        Optional<SamePeriod.Estimate> quick = samePeriod.get().estimate(i).filter(rows -> rows.means().length >= back);
        if (quick.isPresent()) {
            int at = quick.get().means().length - back;
            return single(quick.get().means()[at], quick.get().variances()[at]);
        }
        Responses responses = forecast.get().responses(i).orElseThrow();
        int at = responses.unpublished().size() - back;
        double[] seen = Vectors.observed(data.column(i));
        return at < 0
                ? single(Vectors.mean(seen), Vectors.variance(seen))
                : single(
                        responses.unpublished().get(at),
                        new ErrorResponses(Dense.of(responses.common()), Dense.of(responses.own())).variances()[at]);
    }

    private static SamePeriod.Estimate single(double mean, double variance) {
        return new SamePeriod.Estimate(new double[] {mean}, new double[] {variance});
    }

    @Override
    public Nowcaster.Expectations with(Panel changed) {
        Panel rows = changed.select(data.series());
        return of(model, rows, target, slow.map(members -> members.with(rows)));
    }
}
