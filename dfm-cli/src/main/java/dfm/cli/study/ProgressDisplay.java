package dfm.cli.study;

import dfm.eval.Execution;
import java.io.PrintWriter;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar for the long stages of a study. It leaves no trace when it closes. */
public final class ProgressDisplay implements Execution.Progress, AutoCloseable {
    private static final int WIDTH = 72;
    private static final int FEWEST_FITS = 20;

    private final PrintWriter err;
    private final boolean shown;
    private @Nullable ProgressBar bar;

    public ProgressDisplay(PrintWriter err, boolean shown) {
        this.err = err;
        this.shown = shown;
    }

    /** Java 22 to 24 have a console without a terminal, and tell the difference by a method that Java 17 lacks. */
    @SuppressWarnings("SystemConsoleNull")
    public static boolean isTerminal() {
        java.io.Console console = System.console();
        try {
            return console != null
                    && Boolean.TRUE.equals(
                            java.io.Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }

    @Override
    public void update(int done, int total) {
        if (done == 0) {
            close();
            bar = shown && total >= FEWEST_FITS
                    ? new ProgressBarBuilder()
                            .setTaskName("Fitting")
                            .setInitialMax(total)
                            .setStyle(ProgressBarStyle.ASCII)
                            .setUpdateIntervalMillis(250)
                            .setConsumer(new Line())
                            .build()
                    : null;
        } else if (bar != null) {
            bar.stepTo(done);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            err.append("\r" + " ".repeat(WIDTH) + "\r").flush();
            bar = null;
        }
    }

    private final class Line implements ProgressBarConsumer {
        @Override
        public int getMaxRenderedLength() {
            return WIDTH;
        }

        @Override
        public void accept(String rendered) {
            err.append('\r').append(rendered).flush();
        }

        @Override
        public void close() {
            err.flush();
        }
    }
}
