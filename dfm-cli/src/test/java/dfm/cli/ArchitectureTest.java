package dfm.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dfm.api.Covariance;
import dfm.api.EstimatorProvider;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Timeline;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    /** A module may depend on those in later rows. Families may build on each other, which the rule on cycles bounds. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("cli"),
            List.of("papers"),
            List.of("eval"),
            List.of("io"),
            List.of("auto"),
            List.of("spectral", "periodic", "cva", "kalman", "pca"),
            List.of("baselines"),
            List.of("core"),
            List.of("numerics"),
            List.of("api"));

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackages("dfm");

    private static String[] packages(List<List<String>> layers) {
        return layers.stream()
                .flatMap(List::stream)
                .map(name -> "dfm." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void dependenciesPointDown() {
        for (int row = 1; row < LAYERS.size(); row++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(row, row + 1)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(0, row)))
                    .check(PRODUCT);
        }
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dfm.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void theHarnessHoldsNoForecaster() {
        noClasses()
                .that()
                .resideInAnyPackage("dfm.eval..", "dfm.cli..")
                .should()
                .beAssignableTo(Forecaster.class)
                .orShould()
                .beAssignableTo(EstimatorProvider.class)
                .check(PRODUCT);
    }

    @Test
    void linearAlgebraKnowsNoPanelAndNoForecast() {
        noClasses()
                .that()
                .resideInAPackage("dfm.numerics..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Panel.class, Timeline.class, Forecast.class, Covariance.class, ModelState.class)
                .check(PRODUCT);
    }

    @Test
    void noTwoClassesShareAName() {
        Map<String, List<String>> byName = PRODUCT.stream()
                .filter(JavaClass::isTopLevelClass)
                .filter(type ->
                        !Set.of("Providers", "package-info", "module-info").contains(type.getSimpleName()))
                .collect(Collectors.groupingBy(
                        JavaClass::getSimpleName, Collectors.mapping(JavaClass::getName, Collectors.toList())));
        assertThat(byName).containsKey("Panel");
        assertThat(byName.values()).filteredOn(names -> names.size() > 1).isEmpty();
    }
}
