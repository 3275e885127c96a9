package dfm.cli.data;

import dfm.api.Panel;
import dfm.api.Transforms;
import dfm.eval.Sample;
import dfm.io.Dataset;

/**
 * The data of a command.
 *
 * @param source the files as they were read
 * @param sample what the data options made of them
 */
public record Data(Dataset source, Sample sample) {
    public Panel panel() {
        return sample.panel();
    }

    public Panel levels() {
        return sample.levels();
    }

    public Transforms transforms() {
        return sample.transforms();
    }
}
