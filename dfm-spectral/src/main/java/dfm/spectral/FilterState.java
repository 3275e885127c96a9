package dfm.spectral;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What {@code spectral-filter} carries from row to row, and stores. It takes rows in by blocks that count from the first
 * row, so the result does not depend on how they were handed over.
 *
 * @param span the periods seen
 * @param series their series
 * @param settled the moments after the last whole block
 * @param waiting the rows since then, and some before them as their lags
 * @param pending the number of rows since then
 * @param elsewhere the last rows of other data that the model was applied to
 * @param warnings those of the first extreme period and of the last clipped one
 */
record FilterState(
        Timeline span,
        List<String> series,
        FilterMoments settled,
        Dense waiting,
        int pending,
        Optional<Dense> elsewhere,
        List<Warning> warnings) {
    /** One eigenproblem serves this many rows. It is about half of the shortest half-life. */
    static final int BLOCK = 8;

    /** Rows kept beyond the stack's lags, for the own lags and to fill the gaps among them. */
    static final int LEAD_IN = 36;

    /** A period is extreme if its squared standardized values average more than this. */
    private static final double EXTREME = 20;

    static FilterState empty(Panel like, int lags, int rank) {
        int n = like.seriesCount();
        return new FilterState(
                like.timeline().slice(0, 0),
                like.series(),
                FilterMoments.empty(n, lags, rank),
                new Dense(0, n),
                0,
                Optional.empty(),
                List.of());
    }

    /**
     * A state with the dynamics of its settled moments, which serve until the next block is whole.
     *
     * @param state the state
     * @param dynamics those dynamics
     */
    record Running(FilterState state, FilterDynamics dynamics) {
        static Running of(FilterState state) {
            return new Running(state, FilterDynamics.of(state.settled));
        }

        /** Takes rows that follow those seen, and clips them at some interquartile ranges. */
        Running after(Panel newRows, Optional<Double> outliers) {
            Panel rows = newRows.select(state.series);
            Running running = state.elsewhere.isEmpty() ? this : of(state.restartedAtOrigin(latest()));
            Timeline span = dates(state.span).append(dates(rows.timeline())).timeline();
            for (int from = 0; from < rows.periods(); ) {
                int to = Math.min(rows.periods(), from + BLOCK - running.state.pending);
                running = running.within(rows.slice(from, to), outliers, span);
                from = to;
            }
            return running;
        }

        /** Takes rows that do not go beyond the present block. */
        private Running within(Panel rows, Optional<Double> outliers, Timeline span) {
            FilterMoments moments = state.settled;
            RunningScale scale = moments.scale();
            Dense given = values(rows);
            Dense taken = outliers.map(ranges -> scale.clip(given, ranges)).orElse(given);
            int pending = state.pending + taken.rows();
            int length = pending + moments.lags() + LEAD_IN;
            Dense waiting = last(state.waiting, taken, length);
            List<Warning> warnings = state.warningsAfter(rows, taken);
            if (pending < BLOCK) {
                return new Running(
                        new FilterState(span, state.series, moments, waiting, pending, Optional.empty(), warnings),
                        dynamics);
            }
            FilterMoments next = moments.after(dynamics, waiting, pending);
            requireSquares(next.scale(), rows.series());
            return of(new FilterState(span, state.series, next, waiting, 0, Optional.empty(), warnings));
        }

        /** Returns what forecasts after every row. While a series is young, each row counts, and all moments are renewed. */
        Present present() {
            FilterMoments settled = state.settled;
            if (state.pending == 0) {
                return new Present(settled, dynamics, settled.scale());
            }
            int end = state.waiting.rows();
            RunningScale seen = settled.scale().after(state.waiting.rowRange(end - state.pending, end));
            requireSquares(seen, state.series);
            if (settled.scale().standsFor(seen)) {
                return new Present(settled, settled.caughtUp(dynamics, state.waiting, state.pending), seen);
            }
            FilterMoments latest = latest();
            return new Present(latest, FilterDynamics.of(latest), seen);
        }

        /** Returns the moments after every row, those of an unfinished block included. */
        private FilterMoments latest() {
            return state.pending == 0 ? state.settled : state.settled.after(dynamics, state.waiting, state.pending);
        }
    }

    /**
     * What the filter holds at its last row.
     *
     * @param moments those in whose units the dynamics are
     * @param seen the scale of all rows
     */
    record Present(FilterMoments moments, FilterDynamics dynamics, RunningScale seen) {}

    private static Dense last(Dense earlier, Dense later, int count) {
        Dense all = Dense.stacked(List.of(earlier, later));
        return all.rowRange(Math.max(0, all.rows() - count), all.rows());
    }

    private static Panel dates(Timeline timeline) {
        return Panel.of(timeline, List.of(), (t, i) -> 0);
    }

    static Dense values(Panel rows) {
        return Dense.of(rows.periods(), rows.seriesCount(), rows::get);
    }

    private static void requireSquares(RunningScale scale, List<String> series) {
        for (int i = 0; i < series.size(); i++) {
            if (!Double.isFinite(scale.squares()[i])) {
                throw new InputException("Series \"" + series.get(i) + "\" is too large to square. Rescale it.");
            }
        }
    }

    /** Returns the last rows, from which forecasts start. */
    Dense origin() {
        return elsewhere.orElse(waiting);
    }

    /** Returns the same moments with other rows to forecast from. */
    FilterState startingFrom(Panel history, Dense last) {
        return new FilterState(history.timeline(), series, settled, waiting, pending, Optional.of(last), warnings);
    }

    /** After {@link #startingFrom}, new rows follow the origin and not the rows that were learnt from. */
    private FilterState restartedAtOrigin(FilterMoments latest) {
        return new FilterState(span, series, latest, origin(), 0, Optional.empty(), warnings);
    }

    private List<Warning> warningsAfter(Panel rows, Dense taken) {
        Map<String, Warning> latest = new LinkedHashMap<>();
        warnings.forEach(warning -> latest.put(warning.kind(), warning));
        RunningScale scale = settled.scale();
        Dense z = scale.standardize(taken);
        for (int t = 0; t < z.rows(); t++) {
            int row = t;
            String period = rows.timeline().label(t);
            List<String> clipped = IntStream.range(0, z.columns())
                    .filter(i -> Math.abs(rows.get(row, i) - taken.get(row, i)) > 0)
                    .mapToObj(rows.series()::get)
                    .toList();
            if (!clipped.isEmpty()) {
                latest.put(
                        "clipped",
                        Warning.about(
                                "clipped", "The outlier rule last clipped values at " + period + ", in", clipped));
            }
            double[] squares =
                    Vectors.of(z.columns(), i -> scale.judges(i) ? scale.squareWithin(i, z.get(row, i)) : Double.NaN);
            if (Vectors.mean(Vectors.observed(squares)) > EXTREME) {
                latest.putIfAbsent(
                        "extreme",
                        new Warning(
                                "extreme",
                                "The period " + period + " is extreme and may distort the variances and the own lags. "
                                        + "The option outliers=4 clips such values."));
            }
        }
        return List.copyOf(latest.values());
    }
}
