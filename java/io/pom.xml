<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.ctwedge</groupId>
    <artifactId>ctwedge-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>ctwedge-io</artifactId>
  <description>Reading and writing files</description>

  <dependencies>
    <dependency>
      <groupId>org.ctwedge</groupId>
      <artifactId>ctwedge-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>3.7.0</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml</groupId>
      <artifactId>aalto-xml</artifactId>
      <version>1.3.3</version>
    </dependency>
    <dependency>
      <groupId>ch.randelshofer</groupId>
      <artifactId>fastdoubleparser</artifactId>
      <version>2.0.1</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>2.13.2</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <!-- Absent when the R package builds its jar, which has no use for them. -->
        <directory>../../data</directory>
        <includes>
          <include>paper-*</include>
        </includes>
        <targetPath>org/ctwedge/io/study</targetPath>
      </resource>
    </resources>
  </build>
</project>
