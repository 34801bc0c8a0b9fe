<?xml version="1.0"?>
<robot name="phantomx_camera">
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
        <box size="0.26 0.2 0.04" />
      </geometry>
      <material name="body" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <geometry>
        <box size="0.26 0.2 0.04" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <mass value="1.271" />
      <inertia ixx="0.004406133333" ixy="0" ixz="0" iyy="0.007329433333" iyz="0" izz="0.01139663333" />
    </inertial>
  </link>
  <joint name="torso" type="fixed">
    <parent link="base_link" />
    <child link="torso" />
    <origin xyz="0 0 0" rpy="0 0 0" />
  </joint>
  <link name="imu_link" />
  <joint name="imu_link" type="fixed">
    <parent link="base_link" />
    <child link="imu_link" />
    <origin xyz="0 0 0" rpy="3.141592654 0 0" />
  </joint>
  <link name="front" />
  <joint name="front" type="fixed">
    <parent link="base_link" />
    <child link="front" />
    <origin xyz="0.11 0 0.09" rpy="0 0.6108652382 0" />
  </joint>
  <link name="front_optical" />
  <joint name="front_optical" type="fixed">
    <parent link="front" />
    <child link="front_optical" />
    <origin xyz="0 0 0" rpy="-1.570796327 0 -1.570796327" />
  </joint>
  <link name="lf_mount" />
  <joint name="lf_mount" type="fixed">
    <parent link="base_link" />
    <child link="lf_mount" />
    <origin xyz="0.12 0.06 0" rpy="0 0 0.7853981634" />
  </joint>
  <link name="lf_coxa">
    <visual>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.9710833e-05" ixy="0" ixz="0" iyy="1.9710833e-05" iyz="0" izz="7.875e-06" />
    </inertial>
  </link>
  <joint name="lf_coxa" type="revolute">
    <parent link="lf_mount" />
    <child link="lf_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.308996939" upper="1.308996939" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lf_femur">
    <visual>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <mass value="0.025" />
      <inertia ixx="9.755083e-06" ixy="0" ixz="0" iyy="9.755083e-06" iyz="0" izz="1.25e-06" />
    </inertial>
  </link>
  <joint name="lf_femur" type="revolute">
    <parent link="lf_coxa" />
    <child link="lf_femur" />
    <origin xyz="0.052 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.745329252" upper="1.692969374" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lf_tibia">
    <visual>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.069505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.065" />
      <inertia ixx="0.000105466726" ixy="0" ixz="0" iyy="0.000105466726" iyz="0" izz="1.5925e-06" />
    </inertial>
    <visual>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="lf_tibia" type="revolute">
    <parent link="lf_femur" />
    <child link="lf_tibia" />
    <origin xyz="0.0662 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-2.652900463" upper="-0.1396263402" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lf_foot" />
  <joint name="lf_foot" type="fixed">
    <parent link="lf_tibia" />
    <child link="lf_foot" />
    <origin xyz="0.13901 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="lm_mount" />
  <joint name="lm_mount" type="fixed">
    <parent link="base_link" />
    <child link="lm_mount" />
    <origin xyz="0 0.1 0" rpy="0 0 1.570796327" />
  </joint>
  <link name="lm_coxa">
    <visual>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.9710833e-05" ixy="0" ixz="0" iyy="1.9710833e-05" iyz="0" izz="7.875e-06" />
    </inertial>
  </link>
  <joint name="lm_coxa" type="revolute">
    <parent link="lm_mount" />
    <child link="lm_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.308996939" upper="1.308996939" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lm_femur">
    <visual>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <mass value="0.025" />
      <inertia ixx="9.755083e-06" ixy="0" ixz="0" iyy="9.755083e-06" iyz="0" izz="1.25e-06" />
    </inertial>
  </link>
  <joint name="lm_femur" type="revolute">
    <parent link="lm_coxa" />
    <child link="lm_femur" />
    <origin xyz="0.052 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.745329252" upper="1.692969374" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lm_tibia">
    <visual>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.069505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.065" />
      <inertia ixx="0.000105466726" ixy="0" ixz="0" iyy="0.000105466726" iyz="0" izz="1.5925e-06" />
    </inertial>
    <visual>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="lm_tibia" type="revolute">
    <parent link="lm_femur" />
    <child link="lm_tibia" />
    <origin xyz="0.0662 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-2.652900463" upper="-0.1396263402" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lm_foot" />
  <joint name="lm_foot" type="fixed">
    <parent link="lm_tibia" />
    <child link="lm_foot" />
    <origin xyz="0.13901 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="lr_mount" />
  <joint name="lr_mount" type="fixed">
    <parent link="base_link" />
    <child link="lr_mount" />
    <origin xyz="-0.12 0.06 0" rpy="0 0 2.35619449" />
  </joint>
  <link name="lr_coxa">
    <visual>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.9710833e-05" ixy="0" ixz="0" iyy="1.9710833e-05" iyz="0" izz="7.875e-06" />
    </inertial>
  </link>
  <joint name="lr_coxa" type="revolute">
    <parent link="lr_mount" />
    <child link="lr_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.308996939" upper="1.308996939" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lr_femur">
    <visual>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <mass value="0.025" />
      <inertia ixx="9.755083e-06" ixy="0" ixz="0" iyy="9.755083e-06" iyz="0" izz="1.25e-06" />
    </inertial>
  </link>
  <joint name="lr_femur" type="revolute">
    <parent link="lr_coxa" />
    <child link="lr_femur" />
    <origin xyz="0.052 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.745329252" upper="1.692969374" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lr_tibia">
    <visual>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.069505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.065" />
      <inertia ixx="0.000105466726" ixy="0" ixz="0" iyy="0.000105466726" iyz="0" izz="1.5925e-06" />
    </inertial>
    <visual>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="lr_tibia" type="revolute">
    <parent link="lr_femur" />
    <child link="lr_tibia" />
    <origin xyz="0.0662 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-2.652900463" upper="-0.1396263402" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lr_foot" />
  <joint name="lr_foot" type="fixed">
    <parent link="lr_tibia" />
    <child link="lr_foot" />
    <origin xyz="0.13901 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="rf_mount" />
  <joint name="rf_mount" type="fixed">
    <parent link="base_link" />
    <child link="rf_mount" />
    <origin xyz="0.12 -0.06 0" rpy="0 0 -0.7853981634" />
  </joint>
  <link name="rf_coxa">
    <visual>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.9710833e-05" ixy="0" ixz="0" iyy="1.9710833e-05" iyz="0" izz="7.875e-06" />
    </inertial>
  </link>
  <joint name="rf_coxa" type="revolute">
    <parent link="rf_mount" />
    <child link="rf_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.308996939" upper="1.308996939" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rf_femur">
    <visual>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <mass value="0.025" />
      <inertia ixx="9.755083e-06" ixy="0" ixz="0" iyy="9.755083e-06" iyz="0" izz="1.25e-06" />
    </inertial>
  </link>
  <joint name="rf_femur" type="revolute">
    <parent link="rf_coxa" />
    <child link="rf_femur" />
    <origin xyz="0.052 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.745329252" upper="1.692969374" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rf_tibia">
    <visual>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.069505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.065" />
      <inertia ixx="0.000105466726" ixy="0" ixz="0" iyy="0.000105466726" iyz="0" izz="1.5925e-06" />
    </inertial>
    <visual>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="rf_tibia" type="revolute">
    <parent link="rf_femur" />
    <child link="rf_tibia" />
    <origin xyz="0.0662 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-2.652900463" upper="-0.1396263402" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rf_foot" />
  <joint name="rf_foot" type="fixed">
    <parent link="rf_tibia" />
    <child link="rf_foot" />
    <origin xyz="0.13901 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="rm_mount" />
  <joint name="rm_mount" type="fixed">
    <parent link="base_link" />
    <child link="rm_mount" />
    <origin xyz="0 -0.1 0" rpy="0 0 -1.570796327" />
  </joint>
  <link name="rm_coxa">
    <visual>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.9710833e-05" ixy="0" ixz="0" iyy="1.9710833e-05" iyz="0" izz="7.875e-06" />
    </inertial>
  </link>
  <joint name="rm_coxa" type="revolute">
    <parent link="rm_mount" />
    <child link="rm_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.308996939" upper="1.308996939" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rm_femur">
    <visual>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <mass value="0.025" />
      <inertia ixx="9.755083e-06" ixy="0" ixz="0" iyy="9.755083e-06" iyz="0" izz="1.25e-06" />
    </inertial>
  </link>
  <joint name="rm_femur" type="revolute">
    <parent link="rm_coxa" />
    <child link="rm_femur" />
    <origin xyz="0.052 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.745329252" upper="1.692969374" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rm_tibia">
    <visual>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.069505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.065" />
      <inertia ixx="0.000105466726" ixy="0" ixz="0" iyy="0.000105466726" iyz="0" izz="1.5925e-06" />
    </inertial>
    <visual>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="rm_tibia" type="revolute">
    <parent link="rm_femur" />
    <child link="rm_tibia" />
    <origin xyz="0.0662 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-2.652900463" upper="-0.1396263402" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rm_foot" />
  <joint name="rm_foot" type="fixed">
    <parent link="rm_tibia" />
    <child link="rm_foot" />
    <origin xyz="0.13901 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="rr_mount" />
  <joint name="rr_mount" type="fixed">
    <parent link="base_link" />
    <child link="rr_mount" />
    <origin xyz="-0.12 -0.06 0" rpy="0 0 -2.35619449" />
  </joint>
  <link name="rr_coxa">
    <visual>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.015" length="0.052" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.026 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.9710833e-05" ixy="0" ixz="0" iyy="1.9710833e-05" iyz="0" izz="7.875e-06" />
    </inertial>
  </link>
  <joint name="rr_coxa" type="revolute">
    <parent link="rr_mount" />
    <child link="rr_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.308996939" upper="1.308996939" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rr_femur">
    <visual>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.01" length="0.0662" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0331 0 0" rpy="0 1.570796327 0" />
      <mass value="0.025" />
      <inertia ixx="9.755083e-06" ixy="0" ixz="0" iyy="9.755083e-06" iyz="0" izz="1.25e-06" />
    </inertial>
  </link>
  <joint name="rr_femur" type="revolute">
    <parent link="rr_coxa" />
    <child link="rr_femur" />
    <origin xyz="0.052 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.745329252" upper="1.692969374" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rr_tibia">
    <visual>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.059505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.007" length="0.11901" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.069505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.065" />
      <inertia ixx="0.000105466726" ixy="0" ixz="0" iyy="0.000105466726" iyz="0" izz="1.5925e-06" />
    </inertial>
    <visual>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.12901 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="rr_tibia" type="revolute">
    <parent link="rr_femur" />
    <child link="rr_tibia" />
    <origin xyz="0.0662 0 0" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-2.652900463" upper="-0.1396263402" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rr_foot" />
  <joint name="rr_foot" type="fixed">
    <parent link="rr_tibia" />
    <child link="rr_foot" />
    <origin xyz="0.13901 0 0" rpy="0 -1.570796327 0" />
  </joint>
</robot>
