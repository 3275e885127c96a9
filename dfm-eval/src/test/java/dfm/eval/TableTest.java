package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.eval.run.Attendance;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableTest {
    private final Table table = new Table(
            "50% & more",
            List.of("name", "score", Attendance.TIME_COLUMN),
            List.of(List.of(
                    Table.Cell.of("=a|b_<c>\n\\x"),
                    Table.Cell.of(-1.0 / 3, 2).marked("*"),
                    Table.Cell.of(Double.NaN, 1))),
            List.of());

    private String as(Table.Format format) {
        return Table.format(List.of(table), format);
    }

    @Test
    void namesStayTextInEveryFormat() {
        assertThat(as(Table.Format.TEXT)).contains("=a|b_<c> \\x  -0.33*");
        assertThat(as(Table.Format.MARKDOWN)).contains("| =a\\|b\\_\\<c\\> \\\\x | -0.33\\* |  |");
        assertThat(as(Table.Format.CSV)).isEqualTo("name,score\n\"'=a|b_<c>\n\\x\",-0.3333333333333333\n");
        assertThat(as(Table.Format.JSON)).contains("\"=a|b_<c>\\n\\\\x\"", "-0.3333333333333333", "\"ms/fit\" : null");
        assertThat(as(Table.Format.LATEX))
                .contains(
                        "50\\% \\& more", "=a\\textbar{}b\\_\\textless{}c\\textgreater{} \\textbackslash{}x & $-$0.33");
    }
}
