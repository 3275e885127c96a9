<?xml version="1.0" encoding="UTF-8"?>
<!-- An add-on's archive. It unpacks to addons/NAME, beside the launcher's lib. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>addon</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/addons</directory>
      <outputDirectory>addons</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
