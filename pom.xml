<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- The build lives in java/, which the R package carries with it. -->
  <groupId>org.ctwedge</groupId>
  <artifactId>ctwedge</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>

  <modules>
    <module>java</module>
  </modules>
</project>
