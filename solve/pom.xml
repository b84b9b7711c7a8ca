<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.stirrup</groupId>
    <artifactId>stirrup-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>stirrup-solve</artifactId>
  <description>The symmetric indefinite solver.</description>

  <dependencies>
    <dependency>
      <groupId>dev.stirrup</groupId>
      <artifactId>stirrup-numeric</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>0.46.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <examples>${project.basedir}/../examples</examples>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration><excludedGroups>unchecked</excludedGroups></configuration>
          </execution>
          <!-- The checked mode allocates and is slow, so some tests run without it. -->
          <execution>
            <id>unchecked</id>
            <goals><goal>test</goal></goals>
            <configuration>
              <argLine>${test.jvm.flags} -Dstirrup.checked=false</argLine>
              <groups>unchecked,both</groups>
              <reportNameSuffix>unchecked</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
