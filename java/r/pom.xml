<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.ctwedge</groupId>
    <artifactId>ctwedge-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>ctwedge-r</artifactId>
  <description>The Java side of the R package</description>

  <dependencies>
    <dependency>
      <groupId>org.ctwedge</groupId>
      <artifactId>ctwedge-io</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <outputFile>${project.build.directory}/ctwedge-r.jar</outputFile>
          <!-- R CMD check notes a package of over 5 MB, so the jar is kept as small as it can be. -->
          <minimizeJar>true</minimizeJar>
          <filters combine.children="append">
            <!-- SimpleMatrix names every kind of matrix, and only dense real doubles are used. -->
            <filter>
              <artifact>org.ejml:*</artifact>
              <excludes>
                <exclude>org/ejml/equation/**</exclude>
                <exclude>org/ejml/sparse/**</exclude>
                <exclude>**/*_FDR*</exclude>
                <exclude>**/*_CDR*</exclude>
                <exclude>**/*_ZDR*</exclude>
                <exclude>**/*_?SCC*</exclude>
              </excludes>
            </filter>
          </filters>
          <!-- R has one JVM, where another package may have loaded other versions of these. -->
          <relocations>
            <relocation>
              <pattern>ch.randelshofer</pattern>
              <shadedPattern>org.ctwedge.shaded.ch.randelshofer</shadedPattern>
            </relocation>
            <relocation>
              <pattern>com.fasterxml</pattern>
              <shadedPattern>org.ctwedge.shaded.com.fasterxml</shadedPattern>
            </relocation>
            <relocation>
              <pattern>com.google</pattern>
              <shadedPattern>org.ctwedge.shaded.com.google</shadedPattern>
            </relocation>
            <relocation>
              <pattern>de.siegmar</pattern>
              <shadedPattern>org.ctwedge.shaded.de.siegmar</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.apache</pattern>
              <shadedPattern>org.ctwedge.shaded.org.apache</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.codehaus</pattern>
              <shadedPattern>org.ctwedge.shaded.org.codehaus</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.ejml</pattern>
              <shadedPattern>org.ctwedge.shaded.org.ejml</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.jspecify</pattern>
              <shadedPattern>org.ctwedge.shaded.org.jspecify</shadedPattern>
            </relocation>
            <relocation>
              <pattern>pabeles</pattern>
              <shadedPattern>org.ctwedge.shaded.pabeles</shadedPattern>
            </relocation>
          </relocations>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
