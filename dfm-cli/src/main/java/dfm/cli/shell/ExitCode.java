package dfm.cli.shell;

/** How a command ends. */
public final class ExitCode {
    public static final int DONE = 0;
    public static final int CHECK_FAILED = 1;
    public static final int BAD_INPUT = 2;
    public static final int FAILED = 3;

    private ExitCode() {}
}
