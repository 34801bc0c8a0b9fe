<?xml version="1.0"?>
<robot name="hexplorer">
  <!-- Made by `hexapod urdf`. Edit the robot file, not this. -->
  <material name="body">
    <color rgba="0.9 0.45 0.1 1" />
  </material>
  <material name="leg">
    <color rgba="0.2 0.22 0.25 1" />
  </material>
  <link name="base_link" />
  <link name="torso">
    <visual>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <geometry>
        <box size="0.26 0.26 0.06" />
      </geometry>
      <material name="body" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <geometry>
        <box size="0.26 0.26 0.06" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <mass value="4" />
      <inertia ixx="0.02373333333" ixy="0" ixz="0" iyy="0.02373333333" iyz="0" izz="0.04506666667" />
    </inertial>
  </link>
  <joint name="torso" type="fixed">
    <parent link="base_link" />
    <child link="torso" />
    <origin xyz="0 0 0" rpy="0 0 0" />
  </joint>
  <link name="lf_mount" />
  <joint name="lf_mount" type="fixed">
    <parent link="base_link" />
    <child link="lf_mount" />
    <origin xyz="0.129904 0.075 0" rpy="0 0 0.5235987756" />
  </joint>
  <link name="lf_hip">
    <visual>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <mass value="0.3" />
      <inertia ixx="9.58e-05" ixy="0" ixz="0" iyy="9.58e-05" iyz="0" izz="2.16e-05" />
    </inertial>
  </link>
  <joint name="lf_hip" type="revolute">
    <parent link="lf_mount" />
    <child link="lf_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.5235987756" upper="0.5235987756" effort="10" velocity="1" />
  </joint>
  <link name="lf_upper_link">
    <visual>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <mass value="0.1" />
      <inertia ixx="0.000142597333" ixy="0" ixz="0" iyy="0.000142597333" iyz="0" izz="3.528e-06" />
    </inertial>
  </link>
  <joint name="lf_upper_link" type="continuous">
    <parent link="lf_hip" />
    <child link="lf_upper_link" />
    <origin xyz="0.05 0 -0.03" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lf_shin">
    <visual>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.07" rpy="0 3.141592654 0" />
      <mass value="0.1" />
      <inertia ixx="0.000165097333" ixy="0" ixz="0" iyy="0.000165097333" iyz="0" izz="3.528e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
    </collision>
  </link>
  <joint name="lf_shin" type="continuous">
    <parent link="lf_upper_link" />
    <child link="lf_shin" />
    <origin xyz="0.13 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lf_inner_motor">
    <visual>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="6.4140042e-05" ixy="0" ixz="0" iyy="6.4140042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="lf_inner_motor" type="continuous">
    <parent link="lf_hip" />
    <child link="lf_inner_motor" />
    <origin xyz="0.05 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lf_inner">
    <visual>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.452301e-05" ixy="0" ixz="0" iyy="1.452301e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="lf_inner" type="prismatic">
    <parent link="lf_inner_motor" />
    <child link="lf_inner" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0835" upper="0.1265" effort="250" velocity="0.04" />
  </joint>
  <link name="lf_outer_motor">
    <visual>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="8.3250042e-05" ixy="0" ixz="0" iyy="8.3250042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="lf_outer_motor" type="continuous">
    <parent link="lf_hip" />
    <child link="lf_outer_motor" />
    <origin xyz="0.16 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lf_outer">
    <visual>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.930051e-05" ixy="0" ixz="0" iyy="1.930051e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="lf_outer" type="prismatic">
    <parent link="lf_outer_motor" />
    <child link="lf_outer" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0965" upper="0.1395" effort="250" velocity="0.04" />
  </joint>
  <link name="lf_foot" />
  <joint name="lf_foot" type="fixed">
    <parent link="lf_shin" />
    <child link="lf_foot" />
    <origin xyz="0 0 -0.14" rpy="0 0 0" />
  </joint>
  <link name="lm_mount" />
  <joint name="lm_mount" type="fixed">
    <parent link="base_link" />
    <child link="lm_mount" />
    <origin xyz="0 0.15 0" rpy="0 0 1.570796327" />
  </joint>
  <link name="lm_hip">
    <visual>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <mass value="0.3" />
      <inertia ixx="9.58e-05" ixy="0" ixz="0" iyy="9.58e-05" iyz="0" izz="2.16e-05" />
    </inertial>
  </link>
  <joint name="lm_hip" type="revolute">
    <parent link="lm_mount" />
    <child link="lm_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.5235987756" upper="0.5235987756" effort="10" velocity="1" />
  </joint>
  <link name="lm_upper_link">
    <visual>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <mass value="0.1" />
      <inertia ixx="0.000142597333" ixy="0" ixz="0" iyy="0.000142597333" iyz="0" izz="3.528e-06" />
    </inertial>
  </link>
  <joint name="lm_upper_link" type="continuous">
    <parent link="lm_hip" />
    <child link="lm_upper_link" />
    <origin xyz="0.05 0 -0.03" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lm_shin">
    <visual>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.07" rpy="0 3.141592654 0" />
      <mass value="0.1" />
      <inertia ixx="0.000165097333" ixy="0" ixz="0" iyy="0.000165097333" iyz="0" izz="3.528e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
    </collision>
  </link>
  <joint name="lm_shin" type="continuous">
    <parent link="lm_upper_link" />
    <child link="lm_shin" />
    <origin xyz="0.13 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lm_inner_motor">
    <visual>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="6.4140042e-05" ixy="0" ixz="0" iyy="6.4140042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="lm_inner_motor" type="continuous">
    <parent link="lm_hip" />
    <child link="lm_inner_motor" />
    <origin xyz="0.05 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lm_inner">
    <visual>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.452301e-05" ixy="0" ixz="0" iyy="1.452301e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="lm_inner" type="prismatic">
    <parent link="lm_inner_motor" />
    <child link="lm_inner" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0835" upper="0.1265" effort="250" velocity="0.04" />
  </joint>
  <link name="lm_outer_motor">
    <visual>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="8.3250042e-05" ixy="0" ixz="0" iyy="8.3250042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="lm_outer_motor" type="continuous">
    <parent link="lm_hip" />
    <child link="lm_outer_motor" />
    <origin xyz="0.16 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lm_outer">
    <visual>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.930051e-05" ixy="0" ixz="0" iyy="1.930051e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="lm_outer" type="prismatic">
    <parent link="lm_outer_motor" />
    <child link="lm_outer" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0965" upper="0.1395" effort="250" velocity="0.04" />
  </joint>
  <link name="lm_foot" />
  <joint name="lm_foot" type="fixed">
    <parent link="lm_shin" />
    <child link="lm_foot" />
    <origin xyz="0 0 -0.14" rpy="0 0 0" />
  </joint>
  <link name="lr_mount" />
  <joint name="lr_mount" type="fixed">
    <parent link="base_link" />
    <child link="lr_mount" />
    <origin xyz="-0.129904 0.075 0" rpy="0 0 2.617993878" />
  </joint>
  <link name="lr_hip">
    <visual>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <mass value="0.3" />
      <inertia ixx="9.58e-05" ixy="0" ixz="0" iyy="9.58e-05" iyz="0" izz="2.16e-05" />
    </inertial>
  </link>
  <joint name="lr_hip" type="revolute">
    <parent link="lr_mount" />
    <child link="lr_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.5235987756" upper="0.5235987756" effort="10" velocity="1" />
  </joint>
  <link name="lr_upper_link">
    <visual>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <mass value="0.1" />
      <inertia ixx="0.000142597333" ixy="0" ixz="0" iyy="0.000142597333" iyz="0" izz="3.528e-06" />
    </inertial>
  </link>
  <joint name="lr_upper_link" type="continuous">
    <parent link="lr_hip" />
    <child link="lr_upper_link" />
    <origin xyz="0.05 0 -0.03" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lr_shin">
    <visual>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.07" rpy="0 3.141592654 0" />
      <mass value="0.1" />
      <inertia ixx="0.000165097333" ixy="0" ixz="0" iyy="0.000165097333" iyz="0" izz="3.528e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
    </collision>
  </link>
  <joint name="lr_shin" type="continuous">
    <parent link="lr_upper_link" />
    <child link="lr_shin" />
    <origin xyz="0.13 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lr_inner_motor">
    <visual>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="6.4140042e-05" ixy="0" ixz="0" iyy="6.4140042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="lr_inner_motor" type="continuous">
    <parent link="lr_hip" />
    <child link="lr_inner_motor" />
    <origin xyz="0.05 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lr_inner">
    <visual>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.452301e-05" ixy="0" ixz="0" iyy="1.452301e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="lr_inner" type="prismatic">
    <parent link="lr_inner_motor" />
    <child link="lr_inner" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0835" upper="0.1265" effort="250" velocity="0.04" />
  </joint>
  <link name="lr_outer_motor">
    <visual>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="8.3250042e-05" ixy="0" ixz="0" iyy="8.3250042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="lr_outer_motor" type="continuous">
    <parent link="lr_hip" />
    <child link="lr_outer_motor" />
    <origin xyz="0.16 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="lr_outer">
    <visual>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.930051e-05" ixy="0" ixz="0" iyy="1.930051e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="lr_outer" type="prismatic">
    <parent link="lr_outer_motor" />
    <child link="lr_outer" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0965" upper="0.1395" effort="250" velocity="0.04" />
  </joint>
  <link name="lr_foot" />
  <joint name="lr_foot" type="fixed">
    <parent link="lr_shin" />
    <child link="lr_foot" />
    <origin xyz="0 0 -0.14" rpy="0 0 0" />
  </joint>
  <link name="rf_mount" />
  <joint name="rf_mount" type="fixed">
    <parent link="base_link" />
    <child link="rf_mount" />
    <origin xyz="0.129904 -0.075 0" rpy="0 0 -0.5235987756" />
  </joint>
  <link name="rf_hip">
    <visual>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <mass value="0.3" />
      <inertia ixx="9.58e-05" ixy="0" ixz="0" iyy="9.58e-05" iyz="0" izz="2.16e-05" />
    </inertial>
  </link>
  <joint name="rf_hip" type="revolute">
    <parent link="rf_mount" />
    <child link="rf_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.5235987756" upper="0.5235987756" effort="10" velocity="1" />
  </joint>
  <link name="rf_upper_link">
    <visual>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <mass value="0.1" />
      <inertia ixx="0.000142597333" ixy="0" ixz="0" iyy="0.000142597333" iyz="0" izz="3.528e-06" />
    </inertial>
  </link>
  <joint name="rf_upper_link" type="continuous">
    <parent link="rf_hip" />
    <child link="rf_upper_link" />
    <origin xyz="0.05 0 -0.03" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rf_shin">
    <visual>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.07" rpy="0 3.141592654 0" />
      <mass value="0.1" />
      <inertia ixx="0.000165097333" ixy="0" ixz="0" iyy="0.000165097333" iyz="0" izz="3.528e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
    </collision>
  </link>
  <joint name="rf_shin" type="continuous">
    <parent link="rf_upper_link" />
    <child link="rf_shin" />
    <origin xyz="0.13 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rf_inner_motor">
    <visual>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="6.4140042e-05" ixy="0" ixz="0" iyy="6.4140042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="rf_inner_motor" type="continuous">
    <parent link="rf_hip" />
    <child link="rf_inner_motor" />
    <origin xyz="0.05 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rf_inner">
    <visual>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.452301e-05" ixy="0" ixz="0" iyy="1.452301e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="rf_inner" type="prismatic">
    <parent link="rf_inner_motor" />
    <child link="rf_inner" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0835" upper="0.1265" effort="250" velocity="0.04" />
  </joint>
  <link name="rf_outer_motor">
    <visual>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="8.3250042e-05" ixy="0" ixz="0" iyy="8.3250042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="rf_outer_motor" type="continuous">
    <parent link="rf_hip" />
    <child link="rf_outer_motor" />
    <origin xyz="0.16 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rf_outer">
    <visual>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.930051e-05" ixy="0" ixz="0" iyy="1.930051e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="rf_outer" type="prismatic">
    <parent link="rf_outer_motor" />
    <child link="rf_outer" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0965" upper="0.1395" effort="250" velocity="0.04" />
  </joint>
  <link name="rf_foot" />
  <joint name="rf_foot" type="fixed">
    <parent link="rf_shin" />
    <child link="rf_foot" />
    <origin xyz="0 0 -0.14" rpy="0 0 0" />
  </joint>
  <link name="rm_mount" />
  <joint name="rm_mount" type="fixed">
    <parent link="base_link" />
    <child link="rm_mount" />
    <origin xyz="0 -0.15 0" rpy="0 0 -1.570796327" />
  </joint>
  <link name="rm_hip">
    <visual>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <mass value="0.3" />
      <inertia ixx="9.58e-05" ixy="0" ixz="0" iyy="9.58e-05" iyz="0" izz="2.16e-05" />
    </inertial>
  </link>
  <joint name="rm_hip" type="revolute">
    <parent link="rm_mount" />
    <child link="rm_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.5235987756" upper="0.5235987756" effort="10" velocity="1" />
  </joint>
  <link name="rm_upper_link">
    <visual>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <mass value="0.1" />
      <inertia ixx="0.000142597333" ixy="0" ixz="0" iyy="0.000142597333" iyz="0" izz="3.528e-06" />
    </inertial>
  </link>
  <joint name="rm_upper_link" type="continuous">
    <parent link="rm_hip" />
    <child link="rm_upper_link" />
    <origin xyz="0.05 0 -0.03" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rm_shin">
    <visual>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.07" rpy="0 3.141592654 0" />
      <mass value="0.1" />
      <inertia ixx="0.000165097333" ixy="0" ixz="0" iyy="0.000165097333" iyz="0" izz="3.528e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
    </collision>
  </link>
  <joint name="rm_shin" type="continuous">
    <parent link="rm_upper_link" />
    <child link="rm_shin" />
    <origin xyz="0.13 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rm_inner_motor">
    <visual>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="6.4140042e-05" ixy="0" ixz="0" iyy="6.4140042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="rm_inner_motor" type="continuous">
    <parent link="rm_hip" />
    <child link="rm_inner_motor" />
    <origin xyz="0.05 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rm_inner">
    <visual>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.452301e-05" ixy="0" ixz="0" iyy="1.452301e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="rm_inner" type="prismatic">
    <parent link="rm_inner_motor" />
    <child link="rm_inner" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0835" upper="0.1265" effort="250" velocity="0.04" />
  </joint>
  <link name="rm_outer_motor">
    <visual>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="8.3250042e-05" ixy="0" ixz="0" iyy="8.3250042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="rm_outer_motor" type="continuous">
    <parent link="rm_hip" />
    <child link="rm_outer_motor" />
    <origin xyz="0.16 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rm_outer">
    <visual>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.930051e-05" ixy="0" ixz="0" iyy="1.930051e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="rm_outer" type="prismatic">
    <parent link="rm_outer_motor" />
    <child link="rm_outer" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0965" upper="0.1395" effort="250" velocity="0.04" />
  </joint>
  <link name="rm_foot" />
  <joint name="rm_foot" type="fixed">
    <parent link="rm_shin" />
    <child link="rm_foot" />
    <origin xyz="0 0 -0.14" rpy="0 0 0" />
  </joint>
  <link name="rr_mount" />
  <joint name="rr_mount" type="fixed">
    <parent link="base_link" />
    <child link="rr_mount" />
    <origin xyz="-0.129904 -0.075 0" rpy="0 0 -2.617993878" />
  </joint>
  <link name="rr_hip">
    <visual>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05830951895" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.025 0 -0.015" rpy="0 2.111215827 0" />
      <mass value="0.3" />
      <inertia ixx="9.58e-05" ixy="0" ixz="0" iyy="9.58e-05" iyz="0" izz="2.16e-05" />
    </inertial>
  </link>
  <joint name="rr_hip" type="revolute">
    <parent link="rr_mount" />
    <child link="rr_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.5235987756" upper="0.5235987756" effort="10" velocity="1" />
  </joint>
  <link name="rr_upper_link">
    <visual>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.13" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.065 0 0" rpy="0 1.570796327 0" />
      <mass value="0.1" />
      <inertia ixx="0.000142597333" ixy="0" ixz="0" iyy="0.000142597333" iyz="0" izz="3.528e-06" />
    </inertial>
  </link>
  <joint name="rr_upper_link" type="continuous">
    <parent link="rr_hip" />
    <child link="rr_upper_link" />
    <origin xyz="0.05 0 -0.03" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rr_shin">
    <visual>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.058" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.0084" length="0.116" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.07" rpy="0 3.141592654 0" />
      <mass value="0.1" />
      <inertia ixx="0.000165097333" ixy="0" ixz="0" iyy="0.000165097333" iyz="0" izz="3.528e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.128" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.012" />
      </geometry>
    </collision>
  </link>
  <joint name="rr_shin" type="continuous">
    <parent link="rr_upper_link" />
    <child link="rr_shin" />
    <origin xyz="0.13 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rr_inner_motor">
    <visual>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.029225 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="6.4140042e-05" ixy="0" ixz="0" iyy="6.4140042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="rr_inner_motor" type="continuous">
    <parent link="rr_hip" />
    <child link="rr_inner_motor" />
    <origin xyz="0.05 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rr_inner">
    <visual>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.05845" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.029225 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.452301e-05" ixy="0" ixz="0" iyy="1.452301e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="rr_inner" type="prismatic">
    <parent link="rr_inner_motor" />
    <child link="rr_inner" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0835" upper="0.1265" effort="250" velocity="0.04" />
  </joint>
  <link name="rr_outer_motor">
    <visual>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.012" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.033775 0 0" rpy="0 1.570796327 0" />
      <mass value="0.2" />
      <inertia ixx="8.3250042e-05" ixy="0" ixz="0" iyy="8.3250042e-05" iyz="0" izz="1.44e-05" />
    </inertial>
  </link>
  <joint name="rr_outer_motor" type="continuous">
    <parent link="rr_hip" />
    <child link="rr_outer_motor" />
    <origin xyz="0.16 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
  </joint>
  <link name="rr_outer">
    <visual>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <geometry>
        <cylinder radius="0.0048" length="0.06755" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="-0.033775 0 0" rpy="0 1.570796327 3.141592654" />
      <mass value="0.05" />
      <inertia ixx="1.930051e-05" ixy="0" ixz="0" iyy="1.930051e-05" iyz="0" izz="5.76e-07" />
    </inertial>
  </link>
  <joint name="rr_outer" type="prismatic">
    <parent link="rr_outer_motor" />
    <child link="rr_outer" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="0.0965" upper="0.1395" effort="250" velocity="0.04" />
  </joint>
  <link name="rr_foot" />
  <joint name="rr_foot" type="fixed">
    <parent link="rr_shin" />
    <child link="rr_foot" />
    <origin xyz="0 0 -0.14" rpy="0 0 0" />
  </joint>
</robot>
