package org.gdsdose;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** A package uses only those in earlier rows. */
    private static final List<List<String>> ORDER = List.of(
            List.of("plugin"),
            List.of("diagnostics"),
            List.of("geometry"),
            List.of("physics"),
            List.of("machine", "patient", "plan"),
            List.of("engine"),
            List.of("analysis"),
            List.of("dicom", "today", "robust"),
            List.of("archive"),
            List.of("job", "phantom"),
            List.of("report"),
            List.of("provider", "service", "batch", "paper"),
            List.of("cli"));

    private static final JavaClasses SOURCE = new ClassFileImporter()
            // ArchUnit's own option misses the tests in a profile's build folder.
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("org.gdsdose");

    @Test
    void packagesUseOnlyThoseBeforeThem() {
        for (int row = 0; row < ORDER.size() - 1; row++) {
            for (String name : ORDER.get(row)) {
                Stream<String> later = ORDER.subList(row, ORDER.size()).stream()
                        .flatMap(List::stream)
                        .filter(other -> !other.equals(name));
                noClasses()
                        .that()
                        .resideInAnyPackage(packages(Stream.of(name)))
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(packages(later))
                        .check(SOURCE);
            }
        }
    }

    @Test
    void everyPackageHasItsPlace() {
        classes()
                .should()
                .resideInAnyPackage(packages(ORDER.stream().flatMap(List::stream)))
                .check(SOURCE);
    }

    @Test
    void theEngineDoesNoInputOrOutput() {
        noClasses()
                .that()
                .resideInAPackage("..engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.nio.file..", "java.net..")
                .check(SOURCE);
    }

    @Test
    void nothingNeedsTheDesktop() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.awt..", "javax.imageio..")
                .check(SOURCE);
    }

    @Test
    void nothingKeepsGlobalState() {
        com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields()
                .that()
                .areStatic()
                .should()
                .beFinal()
                .check(SOURCE);
    }

    @Test
    void onlyTheCommandLineEndsTheProcess() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..cli..")
                .should()
                .callMethod(System.class, "exit", int.class)
                .check(SOURCE);
    }

    private static String[] packages(Stream<String> names) {
        return names.map(name -> "org.gdsdose." + name + "..").toArray(String[]::new);
    }
}
