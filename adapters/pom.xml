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
  <description>Stirrup behind the solver interfaces of other libraries.</description>

  <modules>
    <module>ejml</module>
    <module>ojalgo</module>
    <module>powsybl</module>
    <module>../bench/adapters</module>
  </modules>

  <properties>
    <public.packages>dev.stirrup.ejml,dev.stirrup.ojalgo,dev.stirrup.powsybl</public.packages>
    <ejml.version>0.46.1</ejml.version>
    <ojalgo.version>56.2.1</ojalgo.version>
    <powsybl.version>7.3.0</powsybl.version>
    <!-- The clients in the tests and the benchmark. -->
    <ddogleg.version>1.0.0</ddogleg.version>
    <loadflow.version>2.3.0</loadflow.version>
  </properties>

  <build>
    <plugins>
      <!-- EJML and PowSyBl have no module descriptors, so the adapters are automatic modules too. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>${module.name}</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>adapter-javadoc</id>
      <activation><property><name>!quick</name></property></activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <configuration>
              <sourceFileIncludes combine.self="override">
                <include>**/*.java</include>
              </sourceFileIncludes>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
