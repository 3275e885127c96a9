package dfm.eval.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Estimators;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.eval.Catalog;
import dfm.eval.run.Job;
import dfm.eval.run.Task;
import dfm.eval.run.Toolkit;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class VintageJobTest {
    @Test
    void eachPartTravelsWithItsOwnVintagesOnly() throws IOException, ClassNotFoundException {
        Toolkit tools = new Toolkit(Estimators.installed()::create, Catalog.installed()::draw);
        Panel panel =
                Panel.of(Timeline.starting(Frequency.MONTHLY, "2000-01", 100), List.of("y"), (t, i) -> Math.sin(t * t));
        Plan plan = new Plan(
                List.of("ar"),
                "ar",
                List.of(0),
                0,
                70,
                1,
                0,
                false,
                false,
                false,
                0.9,
                1,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                false,
                List.of(),
                1,
                12,
                "",
                List.of(),
                List.of(),
                "");
        Set<Integer> asked = new TreeSet<>();
        Job job = new VintageJob(
                plan,
                panel,
                origin -> {
                    asked.add(origin);
                    return panel.slice(0, origin);
                },
                List.of());
        List<Job.Part> parts = job.parts(plan.testOrigins(100).stream()
                .map(origin -> new Task("ar", origin))
                .toList());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(parts.get(1).job());
        }
        assertThat(asked).containsExactly(94, 95, 96, 97, 98, 99);
        Job copy = (Job) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        Task task = parts.get(1).tasks().get(0);
        assertThat(copy.run(task, tools).values()[0])
                .isFinite()
                .isEqualTo(job.run(task, tools).values()[0]);
    }
}
