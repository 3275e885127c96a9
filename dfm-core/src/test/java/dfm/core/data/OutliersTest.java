package dfm.core.data;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Panel;
import net.jqwik.api.Example;

class OutliersTest {
    @Example
    void theOutlierRuleClipsAtInterquartileRangesFromTheMedian() {
        Panel panel = Panel.ofRows(new double[][] {{1, 0}, {2, 0}, {3, 0}, {4, 0}, {100, 7}, {Double.NaN, 0}});
        Outliers rule = Outliers.of(panel, 2);
        assertClose(rule.clip(panel).column(0), new double[] {1, 2, 3, 4, 7, Double.NaN}, 0);
        assertThat(rule.clip(panel).column(1)).isEqualTo(panel.column(1));
        assertThat(rule.report(panel)).singleElement().asString().contains("1 value", "at 5", "y1");
    }
}
