<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.stirrup</groupId>
    <artifactId>stirrup-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>stirrup-adapters</artifactId>
  <packaging>pom</packaging>
</project>
