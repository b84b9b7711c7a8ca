<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.stirrup</groupId>
    <artifactId>stirrup-adapters</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>stirrup-ejml</artifactId>
  <description>Stirrup as EJML's LinearSolverSparse.</description>

  <properties>
    <module.name>dev.stirrup.ejml</module.name>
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
      <groupId>org.ejml</groupId>
      <artifactId>ejml-core</artifactId>
      <version>${ejml.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ddogleg</groupId>
      <artifactId>ddogleg</artifactId>
      <version>${ddogleg.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
