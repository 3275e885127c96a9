package dfm.eval.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Estimators;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.Catalog;
import dfm.eval.run.Job;
import dfm.eval.run.Task;
import dfm.eval.run.Toolkit;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PlainJobTest {
    private static final Toolkit TOOLS = new Toolkit(Estimators.installed()::create, Catalog.installed()::draw);

    @Test
    void aSerializedJobComputesTheSameNumbers() throws IOException, ClassNotFoundException {
        Random random = new Random(1);
        Panel levels = Panel.of(
                Timeline.starting(Frequency.MONTHLY, "2000-03", 60),
                List.of("a", "b"),
                (t, i) -> t == 59 && i == 1 ? Double.NaN : 5 + random.nextDouble());
        Transforms transforms = Transforms.byName(Map.of("a", Transform.LOGDIFF, "b", Transform.DIFF));
        Plan plan = new Plan(
                List.of("ar"),
                "ar",
                List.of(1, 3),
                40,
                5,
                1,
                0,
                false,
                true,
                true,
                0.9,
                1,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                true,
                List.of(),
                0,
                12,
                "",
                List.of(0.1),
                List.of(),
                "");
        Job job = new BacktestJob(plan, new BacktestData(transforms.apply(levels), levels, transforms));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(job);
        }
        Job copy = (Job) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        Task task = new Task("seasonal-mean", 50);
        double[] values = job.run(task, TOOLS).values();
        assertThat(values[0]).isBetween(3.0, 9.0);
        assertThat(Arrays.toString(copy.run(task, TOOLS).values())).isEqualTo(Arrays.toString(values));
    }
}
