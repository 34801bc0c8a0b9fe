<?xml version="1.0"?>
<package format="3">
  <name>hexapod_control</name>
  <version>0.1.0</version>
  <description>Blind rough-ground walking for low-cost hexapods</description>
  <maintainer email="maintainers@hexapod-control.example">hexapod_control maintainers</maintainer>
  <license>Apache-2.0</license>
  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
