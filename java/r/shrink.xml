<?xml version="1.0" encoding="UTF-8"?>
<!-- Removes the libraries' unused methods from the jar of the R tarball, since R CMD check notes a package of over 5 MB. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.ctwedge</groupId>
  <artifactId>ctwedge-r-shrink</artifactId>
  <version>1</version>

  <build>
    <directory>${folder}</directory>
    <defaultGoal>proguard:proguard</defaultGoal>
    <plugins>
      <plugin>
        <groupId>com.github.wvengen</groupId>
        <artifactId>proguard-maven-plugin</artifactId>
        <version>2.7.0</version>
        <configuration>
          <injar>whole.jar</injar>
          <outjar>ctwedge-r.jar</outjar>
          <libs>
            <lib>${java.home}/jmods/java.base.jmod</lib>
            <lib>${java.home}/jmods/java.sql.jmod</lib>
            <lib>${java.home}/jmods/java.xml.jmod</lib>
          </libs>
          <options>
            <!-- No code is rewritten or renamed, and a stack trace keeps its line numbers. -->
            <option>-dontoptimize</option>
            <option>-keepnames class ** { *; }</option>
            <option>-keepattributes SourceFile,LineNumberTable,Signature,InnerClasses,EnclosingMethod,Record,PermittedSubclasses</option>
            <option>-keep class !org.ctwedge.shaded.**,org.ctwedge.** { *; }</option>
            <option>-keepclassmembers enum * { *; }</option>
            <!-- The libraries name optional classes that the jar leaves out. -->
            <option>-dontwarn org.ctwedge.shaded.**</option>
            <option>-dontnote</option>
          </options>
        </configuration>
        <dependencies>
          <dependency>
            <groupId>com.guardsquare</groupId>
            <artifactId>proguard-base</artifactId>
            <version>7.7.0</version>
          </dependency>
        </dependencies>
      </plugin>
    </plugins>
  </build>
</project>
