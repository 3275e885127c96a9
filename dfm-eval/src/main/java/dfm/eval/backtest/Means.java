package dfm.eval.backtest;

import dfm.api.InputException;
import dfm.eval.run.Attendance;
import dfm.eval.run.TaskStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A backtest's point forecasts, series by series. They outlive the store of its fits.
 *
 * <p>Many of them lie in a temporary file that is mapped into memory, so that the heap does not grow with the run.
 */
final class Means {
    /** 16 MB. */
    private static final long MOST_ON_THE_HEAP = 1 << 21;

    private record Place(String label, int horizonIndex, int block) {}

    private final Map<Place, DoubleBuffer> blocks = new HashMap<>();
    private final List<Integer> origins;
    private final int width;

    /** Copies the forecasts from the store, {@code width} series at a time. */
    Means(TaskStore store, Attendance attendance, OutcomeLayout layout, int width) {
        this.origins = attendance.indices();
        this.width = width;
        int series = layout.targets().length;
        boolean many =
                (long) attendance.labels().size() * layout.horizons() * origins.size() * series > MOST_ON_THE_HEAP;
        try (FileChannel file = many ? TaskStore.temporaryFile() : null) {
            for (String label : attendance.labels()) {
                for (int k = 0; k < layout.horizons(); k++) {
                    for (int first = 0; first < series; first += width) {
                        int count = Math.min(width, series - first);
                        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * count * origins.size());
                        Arrays.stream(attendance.read(
                                        store, label, layout.at(k, OutcomeLayout.Field.MEAN) + first, count))
                                .forEach(bytes.asDoubleBuffer()::put);
                        blocks.put(
                                new Place(label, k, first / width),
                                (file == null ? bytes : appended(file, bytes)).asDoubleBuffer());
                    }
                }
            }
        } catch (IOException e) {
            throw new InputException(
                    "The temporary folder cannot hold the forecasts (" + e.getMessage() + "). Check the free space.",
                    e);
        }
    }

    private static ByteBuffer appended(FileChannel file, ByteBuffer bytes) throws IOException {
        long start = file.position();
        while (bytes.hasRemaining()) {
            file.write(bytes);
        }
        return file.map(FileChannel.MapMode.READ_ONLY, start, bytes.capacity());
    }

    /** Returns the forecasts of the j-th target at the k-th horizon, at some of the origins, in their order. */
    double[] of(String label, int k, int j, List<Integer> some) {
        double[] means = new double[some.size()];
        DoubleBuffer block = Objects.requireNonNull(blocks.get(new Place(label, k, j / width)));
        int start = j % width * origins.size();
        if (means.length == origins.size()) {
            block.get(start, means);
            return means;
        }
        for (int t = 0, at = 0; t < means.length; t++) {
            while (!origins.get(at).equals(some.get(t))) {
                at++;
            }
            means[t] = block.get(start + at);
        }
        return means;
    }
}
