<?xml version="1.0"?>
<robot name="tigerbug">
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
        <box size="0.17 0.17 0.0605" />
      </geometry>
      <material name="body" />
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <geometry>
        <box size="0.17 0.17 0.0605" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <mass value="0.92" />
      <inertia ixx="0.002496285833" ixy="0" ixz="0" iyy="0.002496285833" iyz="0" izz="0.004431333333" />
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
    <origin xyz="0.083138 0.048 0" rpy="0 0 0.5235987756" />
  </joint>
  <link name="lf_hip">
    <visual>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="1.304e-05" ixy="0" ixz="0" iyy="1.304e-05" iyz="0" izz="2.56e-06" />
    </inertial>
  </link>
  <joint name="lf_hip" type="revolute">
    <parent link="lf_mount" />
    <child link="lf_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.05" upper="1.05" effort="3.4" velocity="9.52" />
  </joint>
  <link name="lf_knee">
    <visual>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.02" />
      <inertia ixx="1.7321667e-05" ixy="0" ixz="0" iyy="1.7321667e-05" iyz="0" izz="6.4e-07" />
    </inertial>
  </link>
  <joint name="lf_knee" type="revolute">
    <parent link="lf_hip" />
    <child link="lf_knee" />
    <origin xyz="0.042 0 0" rpy="1.570796327 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.61" upper="0.96" effort="3.4" velocity="9.52" />
  </joint>
  <link name="lf_ankle">
    <visual>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.053 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="7.5533867e-05" ixy="0" ixz="0" iyy="7.5533867e-05" iyz="0" izz="1.2544e-06" />
    </inertial>
    <visual>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
    </collision>
  </link>
  <joint name="lf_ankle" type="revolute">
    <parent link="lf_knee" />
    <child link="lf_ankle" />
    <origin xyz="0.101 0 0" rpy="3.141592654 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="0.785" upper="2.355" effort="3.4" velocity="9.52" />
  </joint>
  <link name="lf_foot" />
  <joint name="lf_foot" type="fixed">
    <parent link="lf_ankle" />
    <child link="lf_foot" />
    <origin xyz="0.106 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="lm_mount" />
  <joint name="lm_mount" type="fixed">
    <parent link="base_link" />
    <child link="lm_mount" />
    <origin xyz="0 0.096 0" rpy="0 0 1.570796327" />
  </joint>
  <link name="lm_hip">
    <visual>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="1.304e-05" ixy="0" ixz="0" iyy="1.304e-05" iyz="0" izz="2.56e-06" />
    </inertial>
  </link>
  <joint name="lm_hip" type="revolute">
    <parent link="lm_mount" />
    <child link="lm_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.05" upper="1.05" effort="3.4" velocity="9.52" />
  </joint>
  <link name="lm_knee">
    <visual>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.02" />
      <inertia ixx="1.7321667e-05" ixy="0" ixz="0" iyy="1.7321667e-05" iyz="0" izz="6.4e-07" />
    </inertial>
  </link>
  <joint name="lm_knee" type="revolute">
    <parent link="lm_hip" />
    <child link="lm_knee" />
    <origin xyz="0.042 0 0" rpy="1.570796327 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.61" upper="0.96" effort="3.4" velocity="9.52" />
  </joint>
  <link name="lm_ankle">
    <visual>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.053 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="7.5533867e-05" ixy="0" ixz="0" iyy="7.5533867e-05" iyz="0" izz="1.2544e-06" />
    </inertial>
    <visual>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
    </collision>
  </link>
  <joint name="lm_ankle" type="revolute">
    <parent link="lm_knee" />
    <child link="lm_ankle" />
    <origin xyz="0.101 0 0" rpy="3.141592654 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="0.785" upper="2.355" effort="3.4" velocity="9.52" />
  </joint>
  <link name="lm_foot" />
  <joint name="lm_foot" type="fixed">
    <parent link="lm_ankle" />
    <child link="lm_foot" />
    <origin xyz="0.106 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="lr_mount" />
  <joint name="lr_mount" type="fixed">
    <parent link="base_link" />
    <child link="lr_mount" />
    <origin xyz="-0.083138 0.048 0" rpy="0 0 2.617993878" />
  </joint>
  <link name="lr_hip">
    <visual>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="1.304e-05" ixy="0" ixz="0" iyy="1.304e-05" iyz="0" izz="2.56e-06" />
    </inertial>
  </link>
  <joint name="lr_hip" type="revolute">
    <parent link="lr_mount" />
    <child link="lr_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.05" upper="1.05" effort="3.4" velocity="9.52" />
  </joint>
  <link name="lr_knee">
    <visual>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.02" />
      <inertia ixx="1.7321667e-05" ixy="0" ixz="0" iyy="1.7321667e-05" iyz="0" izz="6.4e-07" />
    </inertial>
  </link>
  <joint name="lr_knee" type="revolute">
    <parent link="lr_hip" />
    <child link="lr_knee" />
    <origin xyz="0.042 0 0" rpy="1.570796327 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.61" upper="0.96" effort="3.4" velocity="9.52" />
  </joint>
  <link name="lr_ankle">
    <visual>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.053 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="7.5533867e-05" ixy="0" ixz="0" iyy="7.5533867e-05" iyz="0" izz="1.2544e-06" />
    </inertial>
    <visual>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
    </collision>
  </link>
  <joint name="lr_ankle" type="revolute">
    <parent link="lr_knee" />
    <child link="lr_ankle" />
    <origin xyz="0.101 0 0" rpy="3.141592654 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="0.785" upper="2.355" effort="3.4" velocity="9.52" />
  </joint>
  <link name="lr_foot" />
  <joint name="lr_foot" type="fixed">
    <parent link="lr_ankle" />
    <child link="lr_foot" />
    <origin xyz="0.106 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="rf_mount" />
  <joint name="rf_mount" type="fixed">
    <parent link="base_link" />
    <child link="rf_mount" />
    <origin xyz="0.083138 -0.048 0" rpy="0 0 -0.5235987756" />
  </joint>
  <link name="rf_hip">
    <visual>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="1.304e-05" ixy="0" ixz="0" iyy="1.304e-05" iyz="0" izz="2.56e-06" />
    </inertial>
  </link>
  <joint name="rf_hip" type="revolute">
    <parent link="rf_mount" />
    <child link="rf_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.05" upper="1.05" effort="3.4" velocity="9.52" />
  </joint>
  <link name="rf_knee">
    <visual>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.02" />
      <inertia ixx="1.7321667e-05" ixy="0" ixz="0" iyy="1.7321667e-05" iyz="0" izz="6.4e-07" />
    </inertial>
  </link>
  <joint name="rf_knee" type="revolute">
    <parent link="rf_hip" />
    <child link="rf_knee" />
    <origin xyz="0.042 0 0" rpy="1.570796327 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.61" upper="0.96" effort="3.4" velocity="9.52" />
  </joint>
  <link name="rf_ankle">
    <visual>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.053 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="7.5533867e-05" ixy="0" ixz="0" iyy="7.5533867e-05" iyz="0" izz="1.2544e-06" />
    </inertial>
    <visual>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
    </collision>
  </link>
  <joint name="rf_ankle" type="revolute">
    <parent link="rf_knee" />
    <child link="rf_ankle" />
    <origin xyz="0.101 0 0" rpy="3.141592654 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="0.785" upper="2.355" effort="3.4" velocity="9.52" />
  </joint>
  <link name="rf_foot" />
  <joint name="rf_foot" type="fixed">
    <parent link="rf_ankle" />
    <child link="rf_foot" />
    <origin xyz="0.106 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="rm_mount" />
  <joint name="rm_mount" type="fixed">
    <parent link="base_link" />
    <child link="rm_mount" />
    <origin xyz="0 -0.096 0" rpy="0 0 -1.570796327" />
  </joint>
  <link name="rm_hip">
    <visual>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="1.304e-05" ixy="0" ixz="0" iyy="1.304e-05" iyz="0" izz="2.56e-06" />
    </inertial>
  </link>
  <joint name="rm_hip" type="revolute">
    <parent link="rm_mount" />
    <child link="rm_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.05" upper="1.05" effort="3.4" velocity="9.52" />
  </joint>
  <link name="rm_knee">
    <visual>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.02" />
      <inertia ixx="1.7321667e-05" ixy="0" ixz="0" iyy="1.7321667e-05" iyz="0" izz="6.4e-07" />
    </inertial>
  </link>
  <joint name="rm_knee" type="revolute">
    <parent link="rm_hip" />
    <child link="rm_knee" />
    <origin xyz="0.042 0 0" rpy="1.570796327 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.61" upper="0.96" effort="3.4" velocity="9.52" />
  </joint>
  <link name="rm_ankle">
    <visual>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.053 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="7.5533867e-05" ixy="0" ixz="0" iyy="7.5533867e-05" iyz="0" izz="1.2544e-06" />
    </inertial>
    <visual>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
    </collision>
  </link>
  <joint name="rm_ankle" type="revolute">
    <parent link="rm_knee" />
    <child link="rm_ankle" />
    <origin xyz="0.101 0 0" rpy="3.141592654 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="0.785" upper="2.355" effort="3.4" velocity="9.52" />
  </joint>
  <link name="rm_foot" />
  <joint name="rm_foot" type="fixed">
    <parent link="rm_ankle" />
    <child link="rm_foot" />
    <origin xyz="0.106 0 0" rpy="0 -1.570796327 0" />
  </joint>
  <link name="rr_mount" />
  <joint name="rr_mount" type="fixed">
    <parent link="base_link" />
    <child link="rr_mount" />
    <origin xyz="-0.083138 -0.048 0" rpy="0 0 -2.617993878" />
  </joint>
  <link name="rr_hip">
    <visual>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.042" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.021 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="1.304e-05" ixy="0" ixz="0" iyy="1.304e-05" iyz="0" izz="2.56e-06" />
    </inertial>
  </link>
  <joint name="rr_hip" type="revolute">
    <parent link="rr_mount" />
    <child link="rr_hip" />
    <origin xyz="0 0 0" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.05" upper="1.05" effort="3.4" velocity="9.52" />
  </joint>
  <link name="rr_knee">
    <visual>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.008" length="0.101" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.0505 0 0" rpy="0 1.570796327 0" />
      <mass value="0.02" />
      <inertia ixx="1.7321667e-05" ixy="0" ixz="0" iyy="1.7321667e-05" iyz="0" izz="6.4e-07" />
    </inertial>
  </link>
  <joint name="rr_knee" type="revolute">
    <parent link="rr_hip" />
    <child link="rr_knee" />
    <origin xyz="0.042 0 0" rpy="1.570796327 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.61" upper="0.96" effort="3.4" velocity="9.52" />
  </joint>
  <link name="rr_ankle">
    <visual>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.045 0 0" rpy="0 1.570796327 0" />
      <geometry>
        <cylinder radius="0.0056" length="0.09" />
      </geometry>
    </collision>
    <inertial>
      <origin xyz="0.053 0 0" rpy="0 1.570796327 0" />
      <mass value="0.08" />
      <inertia ixx="7.5533867e-05" ixy="0" ixz="0" iyy="7.5533867e-05" iyz="0" izz="1.2544e-06" />
    </inertial>
    <visual>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
      <material name="leg" />
    </visual>
    <collision>
      <origin xyz="0.098 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.008" />
      </geometry>
    </collision>
  </link>
  <joint name="rr_ankle" type="revolute">
    <parent link="rr_knee" />
    <child link="rr_ankle" />
    <origin xyz="0.101 0 0" rpy="3.141592654 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="0.785" upper="2.355" effort="3.4" velocity="9.52" />
  </joint>
  <link name="rr_foot" />
  <joint name="rr_foot" type="fixed">
    <parent link="rr_ankle" />
    <child link="rr_foot" />
    <origin xyz="0.106 0 0" rpy="0 -1.570796327 0" />
  </joint>
</robot>
