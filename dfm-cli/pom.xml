<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dfm</groupId>
    <artifactId>dfm-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>dfm-cli</artifactId>
  <description>Commands and terminal output.</description>

  <dependencies>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dfm</groupId>
      <artifactId>dfm-spectral</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <!-- The module path of the launcher. -->
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
              <overWriteReleases>true</overWriteReleases>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${project.build.directory}/lib</outputDirectory>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
