<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.ctwedge</groupId>
    <artifactId>ctwedge-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>ctwedge-guards</artifactId>
  <description>Tests of the layers and of the released API</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <coverage.partial>false</coverage.partial>
  </properties>

  <dependencies>
    <!-- The coverage report holds the modules that are named here. -->
    <dependency>
      <groupId>org.ctwedge</groupId>
      <artifactId>ctwedge-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ctwedge</groupId>
      <artifactId>ctwedge-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ctwedge</groupId>
      <artifactId>ctwedge-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ctwedge</groupId>
      <artifactId>ctwedge-r</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.4.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.github.siom79.japicmp</groupId>
      <artifactId>japicmp</artifactId>
      <version>0.25.6</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
