<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dfm</groupId>
    <artifactId>dfm-parent</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>dfm-kalman-em</artifactId>
  <description>State space, two-step, EM and nowcasting.</description>

  <dependencies>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-pca-static</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-io</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
