<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.stirrup</groupId>
    <artifactId>stirrup-adapters</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>stirrup-ojalgo</artifactId>
  <description>Stirrup as ojAlgo's matrix decompositions.</description>

  <properties>
    <module.name>dev.stirrup.ojalgo</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.stirrup</groupId>
      <artifactId>stirrup-solve</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stirrup</groupId>
      <artifactId>stirrup-lu</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ojalgo</groupId>
      <artifactId>ojalgo</artifactId>
      <version>${ojalgo.version}</version>
    </dependency>
  </dependencies>
</project>
