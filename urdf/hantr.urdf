<?xml version="1.0"?>
<robot name="hantr">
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
        <box size="0.17 0.17 0.05" />
      </geometry>
      <material name="body" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <geometry>
        <box size="0.17 0.17 0.05" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <mass value="1.09" />
      <inertia ixx="0.002852166667" ixy="0" ixz="0" iyy="0.002852166667" iyz="0" izz="0.005250166667" />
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
    <origin xyz="0 0 0" rpy="0 0 0" />
  </joint>
  <link name="lf_mount" />
  <joint name="lf_mount" type="fixed">
    <parent link="base_link" />
    <child link="lf_mount" />
    <origin xyz="0.102 0 0.0385" rpy="0 0 0" />
  </joint>
  <link name="lf_coxa">
    <visual>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.6333333e-05" ixy="0" ixz="0" iyy="1.6333333e-05" iyz="0" izz="1.4e-05" />
    </inertial>
  </link>
  <joint name="lf_coxa" type="revolute">
    <parent link="lf_mount" />
    <child link="lf_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lf_trochanter">
    <visual>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <mass value="0.075" />
      <inertia ixx="1.0390062e-05" ixy="0" ixz="0" iyy="1.0390062e-05" iyz="0" izz="8.4375e-06" />
    </inertial>
  </link>
  <joint name="lf_trochanter" type="revolute">
    <parent link="lf_coxa" />
    <child link="lf_trochanter" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 -1" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lf_femur">
    <visual>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <mass value="0.08" />
      <inertia ixx="4.72704e-05" ixy="0" ixz="0" iyy="4.72704e-05" iyz="0" izz="5.76e-06" />
    </inertial>
  </link>
  <joint name="lf_femur" type="revolute">
    <parent link="lf_trochanter" />
    <child link="lf_femur" />
    <origin xyz="0.0254 0 0.0185" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.570796327" upper="2.35619449" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lf_tibia">
    <visual>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.10275" rpy="0 3.141592654 0" />
      <mass value="0.035" />
      <inertia ixx="0.000123731563" ixy="0" ixz="0" iyy="0.000123731563" iyz="0" izz="1.12e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="lf_tibia" type="revolute">
    <parent link="lf_femur" />
    <child link="lf_tibia" />
    <origin xyz="0.07102089042 0 -0.040182" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.7853981634" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lf_foot" />
  <joint name="lf_foot" type="fixed">
    <parent link="lf_tibia" />
    <child link="lf_foot" />
    <origin xyz="0 0 -0.2055" rpy="0 0 0" />
  </joint>
  <link name="lm_mount" />
  <joint name="lm_mount" type="fixed">
    <parent link="base_link" />
    <child link="lm_mount" />
    <origin xyz="0.051 0.088335 0.0385" rpy="0 0 1.047197551" />
  </joint>
  <link name="lm_coxa">
    <visual>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.6333333e-05" ixy="0" ixz="0" iyy="1.6333333e-05" iyz="0" izz="1.4e-05" />
    </inertial>
  </link>
  <joint name="lm_coxa" type="revolute">
    <parent link="lm_mount" />
    <child link="lm_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lm_trochanter">
    <visual>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <mass value="0.075" />
      <inertia ixx="1.0390062e-05" ixy="0" ixz="0" iyy="1.0390062e-05" iyz="0" izz="8.4375e-06" />
    </inertial>
  </link>
  <joint name="lm_trochanter" type="revolute">
    <parent link="lm_coxa" />
    <child link="lm_trochanter" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 -1" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lm_femur">
    <visual>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <mass value="0.08" />
      <inertia ixx="4.72704e-05" ixy="0" ixz="0" iyy="4.72704e-05" iyz="0" izz="5.76e-06" />
    </inertial>
  </link>
  <joint name="lm_femur" type="revolute">
    <parent link="lm_trochanter" />
    <child link="lm_femur" />
    <origin xyz="0.0254 0 0.0185" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.570796327" upper="2.35619449" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lm_tibia">
    <visual>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.10275" rpy="0 3.141592654 0" />
      <mass value="0.035" />
      <inertia ixx="0.000123731563" ixy="0" ixz="0" iyy="0.000123731563" iyz="0" izz="1.12e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="lm_tibia" type="revolute">
    <parent link="lm_femur" />
    <child link="lm_tibia" />
    <origin xyz="0.07102089042 0 -0.040182" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.7853981634" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lm_foot" />
  <joint name="lm_foot" type="fixed">
    <parent link="lm_tibia" />
    <child link="lm_foot" />
    <origin xyz="0 0 -0.2055" rpy="0 0 0" />
  </joint>
  <link name="lr_mount" />
  <joint name="lr_mount" type="fixed">
    <parent link="base_link" />
    <child link="lr_mount" />
    <origin xyz="-0.051 0.088335 0.0385" rpy="0 0 2.094395102" />
  </joint>
  <link name="lr_coxa">
    <visual>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.6333333e-05" ixy="0" ixz="0" iyy="1.6333333e-05" iyz="0" izz="1.4e-05" />
    </inertial>
  </link>
  <joint name="lr_coxa" type="revolute">
    <parent link="lr_mount" />
    <child link="lr_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lr_trochanter">
    <visual>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <mass value="0.075" />
      <inertia ixx="1.0390062e-05" ixy="0" ixz="0" iyy="1.0390062e-05" iyz="0" izz="8.4375e-06" />
    </inertial>
  </link>
  <joint name="lr_trochanter" type="revolute">
    <parent link="lr_coxa" />
    <child link="lr_trochanter" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 -1" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lr_femur">
    <visual>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <mass value="0.08" />
      <inertia ixx="4.72704e-05" ixy="0" ixz="0" iyy="4.72704e-05" iyz="0" izz="5.76e-06" />
    </inertial>
  </link>
  <joint name="lr_femur" type="revolute">
    <parent link="lr_trochanter" />
    <child link="lr_femur" />
    <origin xyz="0.0254 0 0.0185" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.570796327" upper="2.35619449" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lr_tibia">
    <visual>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.10275" rpy="0 3.141592654 0" />
      <mass value="0.035" />
      <inertia ixx="0.000123731563" ixy="0" ixz="0" iyy="0.000123731563" iyz="0" izz="1.12e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="lr_tibia" type="revolute">
    <parent link="lr_femur" />
    <child link="lr_tibia" />
    <origin xyz="0.07102089042 0 -0.040182" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.7853981634" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="lr_foot" />
  <joint name="lr_foot" type="fixed">
    <parent link="lr_tibia" />
    <child link="lr_foot" />
    <origin xyz="0 0 -0.2055" rpy="0 0 0" />
  </joint>
  <link name="rf_mount" />
  <joint name="rf_mount" type="fixed">
    <parent link="base_link" />
    <child link="rf_mount" />
    <origin xyz="0.051 -0.088335 0.0385" rpy="0 0 -1.047197551" />
  </joint>
  <link name="rf_coxa">
    <visual>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.6333333e-05" ixy="0" ixz="0" iyy="1.6333333e-05" iyz="0" izz="1.4e-05" />
    </inertial>
  </link>
  <joint name="rf_coxa" type="revolute">
    <parent link="rf_mount" />
    <child link="rf_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rf_trochanter">
    <visual>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <mass value="0.075" />
      <inertia ixx="1.0390062e-05" ixy="0" ixz="0" iyy="1.0390062e-05" iyz="0" izz="8.4375e-06" />
    </inertial>
  </link>
  <joint name="rf_trochanter" type="revolute">
    <parent link="rf_coxa" />
    <child link="rf_trochanter" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 -1" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rf_femur">
    <visual>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <mass value="0.08" />
      <inertia ixx="4.72704e-05" ixy="0" ixz="0" iyy="4.72704e-05" iyz="0" izz="5.76e-06" />
    </inertial>
  </link>
  <joint name="rf_femur" type="revolute">
    <parent link="rf_trochanter" />
    <child link="rf_femur" />
    <origin xyz="0.0254 0 0.0185" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.570796327" upper="2.35619449" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rf_tibia">
    <visual>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.10275" rpy="0 3.141592654 0" />
      <mass value="0.035" />
      <inertia ixx="0.000123731563" ixy="0" ixz="0" iyy="0.000123731563" iyz="0" izz="1.12e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="rf_tibia" type="revolute">
    <parent link="rf_femur" />
    <child link="rf_tibia" />
    <origin xyz="0.07102089042 0 -0.040182" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.7853981634" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rf_foot" />
  <joint name="rf_foot" type="fixed">
    <parent link="rf_tibia" />
    <child link="rf_foot" />
    <origin xyz="0 0 -0.2055" rpy="0 0 0" />
  </joint>
  <link name="rm_mount" />
  <joint name="rm_mount" type="fixed">
    <parent link="base_link" />
    <child link="rm_mount" />
    <origin xyz="-0.051 -0.088335 0.0385" rpy="0 0 -2.094395102" />
  </joint>
  <link name="rm_coxa">
    <visual>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.6333333e-05" ixy="0" ixz="0" iyy="1.6333333e-05" iyz="0" izz="1.4e-05" />
    </inertial>
  </link>
  <joint name="rm_coxa" type="revolute">
    <parent link="rm_mount" />
    <child link="rm_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rm_trochanter">
    <visual>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <mass value="0.075" />
      <inertia ixx="1.0390062e-05" ixy="0" ixz="0" iyy="1.0390062e-05" iyz="0" izz="8.4375e-06" />
    </inertial>
  </link>
  <joint name="rm_trochanter" type="revolute">
    <parent link="rm_coxa" />
    <child link="rm_trochanter" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 -1" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rm_femur">
    <visual>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <mass value="0.08" />
      <inertia ixx="4.72704e-05" ixy="0" ixz="0" iyy="4.72704e-05" iyz="0" izz="5.76e-06" />
    </inertial>
  </link>
  <joint name="rm_femur" type="revolute">
    <parent link="rm_trochanter" />
    <child link="rm_femur" />
    <origin xyz="0.0254 0 0.0185" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.570796327" upper="2.35619449" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rm_tibia">
    <visual>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.10275" rpy="0 3.141592654 0" />
      <mass value="0.035" />
      <inertia ixx="0.000123731563" ixy="0" ixz="0" iyy="0.000123731563" iyz="0" izz="1.12e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="rm_tibia" type="revolute">
    <parent link="rm_femur" />
    <child link="rm_tibia" />
    <origin xyz="0.07102089042 0 -0.040182" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.7853981634" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rm_foot" />
  <joint name="rm_foot" type="fixed">
    <parent link="rm_tibia" />
    <child link="rm_foot" />
    <origin xyz="0 0 -0.2055" rpy="0 0 0" />
  </joint>
  <link name="rr_mount" />
  <joint name="rr_mount" type="fixed">
    <parent link="base_link" />
    <child link="rr_mount" />
    <origin xyz="-0.102 0 0.0385" rpy="0 0 3.141592654" />
  </joint>
  <link name="rr_coxa">
    <visual>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.02" length="0.04" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 1.570796327 0" />
      <mass value="0.07" />
      <inertia ixx="1.6333333e-05" ixy="0" ixz="0" iyy="1.6333333e-05" iyz="0" izz="1.4e-05" />
    </inertial>
  </link>
  <joint name="rr_coxa" type="revolute">
    <parent link="rr_mount" />
    <child link="rr_coxa" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="1 0 0" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rr_trochanter">
    <visual>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <geometry>
        <cylinder radius="0.015" length="0.03142308069" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0127 0 0.00925" rpy="0 0.9412981219 0" />
      <mass value="0.075" />
      <inertia ixx="1.0390062e-05" ixy="0" ixz="0" iyy="1.0390062e-05" iyz="0" izz="8.4375e-06" />
    </inertial>
  </link>
  <joint name="rr_trochanter" type="revolute">
    <parent link="rr_coxa" />
    <child link="rr_trochanter" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 -1" />
    <limit lower="-1.570796327" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rr_femur">
    <visual>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <geometry>
        <cylinder radius="0.012" length="0.0816" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.03551044521 0 -0.020091" rpy="0 2.0856718 0" />
      <mass value="0.08" />
      <inertia ixx="4.72704e-05" ixy="0" ixz="0" iyy="4.72704e-05" iyz="0" izz="5.76e-06" />
    </inertial>
  </link>
  <joint name="rr_femur" type="revolute">
    <parent link="rr_trochanter" />
    <child link="rr_femur" />
    <origin xyz="0.0254 0 0.0185" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-1.570796327" upper="2.35619449" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rr_tibia">
    <visual>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.09275" rpy="0 3.141592654 0" />
      <geometry>
        <cylinder radius="0.008" length="0.1855" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 -0.10275" rpy="0 3.141592654 0" />
      <mass value="0.035" />
      <inertia ixx="0.000123731563" ixy="0" ixz="0" iyy="0.000123731563" iyz="0" izz="1.12e-06" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0 0 -0.1955" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.01" />
      </geometry>
    </collision>
  </link>
  <joint name="rr_tibia" type="revolute">
    <parent link="rr_femur" />
    <child link="rr_tibia" />
    <origin xyz="0.07102089042 0 -0.040182" rpy="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.7853981634" upper="1.570796327" effort="1.5" velocity="6.18" />
  </joint>
  <link name="rr_foot" />
  <joint name="rr_foot" type="fixed">
    <parent link="rr_tibia" />
    <child link="rr_foot" />
    <origin xyz="0 0 -0.2055" rpy="0 0 0" />
  </joint>
</robot>
