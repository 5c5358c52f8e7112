<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- A Java user's project: the vignette's program, built against what `mvn install` gave. Run `make test-consumer`. -->
  <groupId>org.pelate</groupId>
  <artifactId>pelate-consumer</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <maven.resources.skip>true</maven.resources.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.pelate</groupId>
      <artifactId>pelate</artifactId>
      <version>${pelate.version}</version>
    </dependency>
    <dependency>
      <groupId>org.pelate</groupId>
      <artifactId>pelate</artifactId>
      <version>${pelate.version}</version>
      <classifier>sources</classifier>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.pelate</groupId>
      <artifactId>pelate</artifactId>
      <version>${pelate.version}</version>
      <classifier>javadoc</classifier>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <directory>${project.basedir}/../../build/consumer</directory>
    <sourceDirectory>../../vignettes</sourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
      </plugin>
    </plugins>
  </build>
</project>
