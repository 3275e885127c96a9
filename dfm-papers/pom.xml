<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dfm</groupId>
    <artifactId>dfm-parent</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>dfm-papers</artifactId>
  <description>The papers' simulation designs and tables.</description>

  <properties>
    <!-- Little else can be built while these tests run, so they take both cores. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-cva</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-periodic</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-eval</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-pca-static</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-spectral</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
