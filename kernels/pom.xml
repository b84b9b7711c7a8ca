<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.stirrup</groupId>
    <artifactId>stirrup-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>stirrup-kernels</artifactId>
  <description>Dense kernels on the Vector API, with scalar twins.</description>

  <dependencies>
    <dependency>
      <groupId>dev.stirrup</groupId>
      <artifactId>stirrup-memory</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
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
              <groups>unchecked</groups>
              <reportNameSuffix>unchecked</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
