package dfm.io.grid;

import dfm.api.Warning;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the reader decided and what it warns of, collected while it reads. */
public final class Notes {
    private static final int LONGEST_QUOTE = 60;

    private final Set<String> decisions = new LinkedHashSet<>();
    private final Set<Warning> warnings = new LinkedHashSet<>();
    private final BitSet linesUsed = new BitSet();
    private int offset;

    /** Records a decision, as "topic: what". */
    public void decide(String decision) {
        decisions.add(decision);
    }

    /** Records that times are kept as written, although they are some seconds ahead of UTC. */
    public void keepLocalTimes(int seconds) {
        offset = seconds;
    }

    /** Records that a line of the file is read, or is covered by a decision. */
    public void use(int line) {
        linesUsed.set(line);
    }

    /** Tells whether a line of the file is accounted for. */
    public boolean isUsed(int line) {
        return linesUsed.get(line);
    }

    /** Returns the seconds by which the times that were kept are ahead of UTC. */
    public int offset() {
        return offset;
    }

    /** Records a warning. */
    public void warn(Warning warning) {
        warnings.add(warning);
    }

    /** Returns the decisions in order. */
    public List<String> decisions() {
        return List.copyOf(decisions);
    }

    /** Returns the warnings in order. */
    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    /** Quotes a file's text for a message: short, and without control characters. */
    public static String quote(String text) {
        String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return '"' + shown.replaceAll("\\p{Cc}", " ") + '"';
    }
}
