package org.ctwedge.guards;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.AttributeInfo;
import javassist.bytecode.ClassFile;
import javassist.bytecode.ConstPool;
import javassist.bytecode.ExceptionsAttribute;
import javassist.bytecode.FieldInfo;
import javassist.bytecode.InnerClassesAttribute;
import javassist.bytecode.MethodInfo;
import javassist.bytecode.SignatureAttribute;

/**
 * A public API as text, and back as classes without code, so that japicmp needs no released jar. A
 * line holds its kind, the JVM's access flags in hexadecimal, a name, a superclass or descriptor, a
 * generic signature, and the interfaces or exceptions. A dash stands for none.
 */
final class Stubs {
  /** Release c4df07c marked these "Not public API". */
  private static final Set<String> UNPROMISED =
      Set.of(
          "fit.Fit.optimum",
          "randomisation.Reassignment.sequences",
          "simulation.Scenario.addTrend",
          "simulation.Variation.covariance",
          "trial.Trial.ofRows",
          "trial.Trial.rows",
          "trial.Trial.sourceRow",
          "trial.Trial.inSourceOrder");

  private Stubs() {}

  /** Prints the API of the jars that are named. */
  public static void main(String[] jars) throws IOException {
    Map<String, ClassFile> classes = new TreeMap<>();
    for (String jar : jars) {
      try (ZipFile zip = new ZipFile(jar)) {
        for (ZipEntry entry : Collections.list(zip.entries())) {
          if (entry.getName().endsWith(".class") && !entry.getName().contains("/internal/")) {
            ClassFile type = new ClassFile(new DataInputStream(zip.getInputStream(entry)));
            classes.put(type.getName(), type);
          }
        }
      }
    }
    for (ClassFile type : classes.values()) {
      if (visible(flags(type)) && visible(flags(classes.get(type.getName().split("\\$")[0])))) {
        describe(type).forEach(System.out::println);
      }
    }
  }

  private static int flags(ClassFile type) {
    return type.getInnerAccessFlags() < 0 ? type.getAccessFlags() : type.getInnerAccessFlags();
  }

  private static boolean visible(int flags) {
    return (flags & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
        && (flags & AccessFlag.SYNTHETIC) == 0;
  }

  private static List<String> describe(ClassFile type) {
    List<String> lines = new ArrayList<>();
    for (FieldInfo field : type.getFields()) {
      if (visible(field.getAccessFlags())) {
        lines.add(
            line(
                "  field",
                field.getAccessFlags(),
                field.getName(),
                field.getDescriptor(),
                field.getAttribute(SignatureAttribute.tag)));
      }
    }
    for (MethodInfo method : type.getMethods()) {
      String name = type.getName().substring("org.ctwedge.".length()) + "." + method.getName();
      if (visible(method.getAccessFlags()) && !UNPROMISED.contains(name)) {
        ExceptionsAttribute thrown = method.getExceptionsAttribute();
        lines.add(
            line(
                "  method",
                method.getAccessFlags(),
                method.getName(),
                method.getDescriptor(),
                method.getAttribute(SignatureAttribute.tag),
                thrown == null ? new String[0] : thrown.getExceptions()));
      }
    }
    Collections.sort(lines);
    lines.add(
        0,
        line(
            "class",
            flags(type),
            type.getName(),
            type.getSuperclass(),
            type.getAttribute(SignatureAttribute.tag),
            type.getInterfaces()));
    return lines;
  }

  private static String line(
      String kind, int flags, String name, String type, AttributeInfo generic, String... others) {
    return String.join(
        " ",
        kind,
        Integer.toHexString(flags),
        name,
        type,
        generic instanceof SignatureAttribute signature ? signature.getSignature() : "-",
        others.length == 0 ? "-" : String.join(",", others));
  }

  static void write(List<String> lines, Path jar) throws IOException {
    List<ClassFile> classes = new ArrayList<>();
    for (String line : lines) {
      String[] words = line.strip().split(" ");
      if (words[0].equals("class")) {
        classes.add(type(words));
      } else if (!line.startsWith("#")) {
        member(classes.get(classes.size() - 1), words);
      }
    }
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (ClassFile type : classes) {
        zip.putNextEntry(new ZipEntry(type.getName().replace('.', '/') + ".class"));
        type.write(new DataOutputStream(zip));
      }
    }
  }

  private static ClassFile type(String[] words) {
    int flags = Integer.parseInt(words[1], 16);
    ClassFile type = new ClassFile(Modifier.isInterface(flags), words[2], words[3]);
    type.setAccessFlags(flags & ~Modifier.STATIC);
    type.setInterfaces(list(words[5]));
    if (!words[4].equals("-")) {
      type.addAttribute(new SignatureAttribute(type.getConstPool(), words[4]));
    }
    int nested = words[2].lastIndexOf('$');
    if (nested > 0) {
      InnerClassesAttribute inner = new InnerClassesAttribute(type.getConstPool());
      inner.append(words[2], words[2].substring(0, nested), words[2].substring(nested + 1), flags);
      type.addAttribute(inner);
    }
    return type;
  }

  private static void member(ClassFile type, String[] words) {
    ConstPool pool = type.getConstPool();
    int flags = Integer.parseInt(words[1], 16);
    List<AttributeInfo> attributes;
    if (words[0].equals("field")) {
      FieldInfo field = new FieldInfo(pool, words[2], words[3]);
      field.setAccessFlags(flags);
      type.addField2(field);
      attributes = field.getAttributes();
    } else {
      MethodInfo method = new MethodInfo(pool, words[2], words[3]);
      method.setAccessFlags(flags);
      type.addMethod2(method);
      attributes = method.getAttributes();
    }
    if (!words[4].equals("-")) {
      attributes.add(new SignatureAttribute(pool, words[4]));
    }
    if (!words[5].equals("-")) {
      ExceptionsAttribute thrown = new ExceptionsAttribute(pool);
      thrown.setExceptions(list(words[5]));
      attributes.add(thrown);
    }
  }

  private static String[] list(String word) {
    return word.equals("-") ? new String[0] : word.split(",");
  }
}
