package org.ctwedge.guards;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The layers that docs/architecture.md draws. */
class LayersTest {
  private static final String INTERNAL = "org.ctwedge..internal..";
  private static final String[] FRONT_ENDS = packages("io cli r");

  static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(place -> !place.contains("/test/") && !place.contains("/test-classes/"))
          .importPackages("org.ctwedge");

  /** A public package and the internal packages beneath it use each other, and count as one. */
  private static final SliceAssignment WITH_OWN_INTERNALS =
      new SliceAssignment() {
        @Override
        public SliceIdentifier getIdentifierOf(JavaClass type) {
          return SliceIdentifier.of(
              type.getPackageName().replaceFirst("^(org\\.ctwedge\\.\\w+)\\.internal.*", "$1"));
        }

        @Override
        public String getDescription() {
          return "packages";
        }
      };

  private static String[] packages(String names) {
    return Arrays.stream(names.split(" "))
        .map(name -> "org.ctwedge." + name + "..")
        .toArray(String[]::new);
  }

  private static void forbid(String users, String used) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(users))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(used))
        .check(CODE);
  }

  private static void confine(String users, String within, String allowed) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(users))
        .should()
        .dependOnClassesThat(
            resideInAPackage(within).and(resideOutsideOfPackages(packages(allowed))))
        .check(CODE);
  }

  @Test
  void frontEndsStayOutOfInternal() {
    noClasses()
        .that()
        .resideInAnyPackage(FRONT_ENDS)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(INTERNAL)
        .check(CODE);
  }

  @Test
  void theCoreKnowsNoFrontEnd() {
    noClasses()
        .that()
        .resideOutsideOfPackages(FRONT_ENDS)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(FRONT_ENDS)
        .check(CODE);
  }

  @Test
  void trialsAndModelsKnowNoNumericalCode() {
    confine(
        "trial model", INTERNAL, "internal.support internal.rows internal.checks internal.family");
  }

  @Test
  void internalCodeNeverLooksUp() {
    forbid("internal", "fit inference simulation study power search");
  }

  @Test
  void variancesSeeOnlyTheWorkingModel() {
    confine(
        "internal.variance",
        "org.ctwedge.*..",
        "internal.variance internal.working internal.numeric internal.support");
  }

  @Test
  void noClassLiesLooseInInternal() {
    noClasses().should().resideInAPackage("org.ctwedge.internal").check(CODE);
  }

  @Test
  void packagesHaveNoCycle() {
    slices().assignedFrom(WITH_OWN_INTERNALS).should().beFreeOfCycles().check(CODE);
    slices().matching("org.ctwedge.(*).internal.(*)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    List<String> leaks =
        CODE.stream()
            .filter(type -> isPublic(type) && !isInternal(type))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(
                member -> member.getAllInvolvedRawTypes().stream().anyMatch(LayersTest::isInternal))
            .map(member -> member.getFullName())
            .toList();
    assertEquals(List.of(), leaks);
  }

  private static boolean isPublic(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && type.getEnclosingClass().map(LayersTest::isPublic).orElse(true);
  }

  private static boolean isInternal(JavaClass type) {
    return resideInAPackage(INTERNAL).test(type);
  }
}
