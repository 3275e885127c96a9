<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>all-platforms</id>
  <formats>
    <format>zip</format>
  </formats>
  <componentDescriptors>
    <componentDescriptor>content.xml</componentDescriptor>
  </componentDescriptors>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/natives</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>*-${javacpp.version}-*.jar</include>
      </includes>
      <excludes>
        <exclude>*-${native.platform}.jar</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
