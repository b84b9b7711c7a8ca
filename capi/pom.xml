<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.stirrup</groupId>
    <artifactId>stirrup-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>stirrup-capi</artifactId>
  <description>The Java side of the C library.</description>

  <properties>
    <!-- Its API is stirrup.h, and it reaches users in the bundle alone. -->
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.install.skip>true</maven.install.skip>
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
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <!-- Linking each string concatenation at run time would slow the start. -->
          <compilerArgs combine.children="append"><arg>-XDstringConcat=inline</arg></compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- The checked mode allocates, and a test shows that a warm call does not. -->
          <argLine>${test.jvm.flags} -Dstirrup.checked=false</argLine>
          <systemPropertyVariables>
            <capi>${project.basedir}</capi>
            <release>${project.version}</release>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
