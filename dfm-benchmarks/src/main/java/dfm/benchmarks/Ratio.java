package dfm.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A row of the comparison.
 *
 * @param theirs the peer's milliseconds, or NaN if it gave none
 */
record Ratio(String work, Jmh.Cost ours, String peer, double theirs, double required, double aim) {
    static final String HEADER =
            "| Work | dfm, ms | Allocated, MB | Peer | Peer, ms | Ratio | Required | Aim | Verdict |\n| --- | ---: | ---: | --- | ---: | ---: | ---: | ---: | --- |";

    double value() {
        return theirs / ours.milliseconds();
    }

    boolean isMet() {
        return value() >= required;
    }

    String row() {
        String verdict =
                Double.isNaN(theirs) ? "not measured" : value() >= aim ? "aim met" : isMet() ? "met" : "MISSED";
        return row(
                work,
                number(ours.milliseconds()),
                number(ours.megabytes()),
                peer,
                number(theirs),
                number(value()),
                number(required),
                number(aim),
                verdict);
    }

    static String row(Object... cells) {
        return Stream.of(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |"));
    }

    /** Rounds to three digits. An undefined value is an empty cell. */
    static String number(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString()
                : "";
    }
}
