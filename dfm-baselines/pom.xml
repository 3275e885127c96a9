<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dfm</groupId>
    <artifactId>dfm-parent</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>dfm-baselines</artifactId>
  <description>The naive and covariance benchmarks.</description>

  <properties>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
