# What a PhantomX changes in Nav2's nav2_params.yaml, for Jazzy and Kilted. Copy that file and put
# these values over its own. To know where it is, Nav2 also needs a lidar or the like: see `frames`.
#
# Every enable_stamped_cmd_vel is false, so that Kilted sends Twist as Jazzy does. For TwistStamped,
# make them all true and launch the robot with cmd_vel_stamped:=true.
amcl:
  ros__parameters:
    base_frame_id: base_link  # there is no base_footprint
    robot_model_type: nav2_amcl::OmniMotionModel

controller_server:
  ros__parameters:
    controller_frequency: 10.0       # well inside the 0.35 s after which a command lapses
    enable_stamped_cmd_vel: false
    min_y_velocity_threshold: 0.001  # the robot walks sideways too
    progress_checker:
      required_movement_radius: 0.1
      movement_time_allowance: 15.0  # blind_tread is slow
    general_goal_checker:
      xy_goal_tolerance: 0.08
      yaw_goal_tolerance: 0.15
    FollowPath:
      motion_model: Omni
      model_dt: 0.1
      batch_size: 500  # for a small computer
      vx_max: 0.15
      vx_min: -0.15
      vy_max: 0.15
      wz_max: 0.5
      vx_std: 0.06
      vy_std: 0.06
      wz_std: 0.2
      ax_max: 0.5
      ax_min: -0.5
      ay_max: 0.5
      ay_min: -0.5
      az_max: 1.5
      visualize: false
      # Nav2's own values suit a horizon of 1.4 m. Here it is 56 steps of 0.1 s at 0.15 m/s: 0.84 m.
      GoalCritic:
        threshold_to_consider: 0.84
      PathFollowCritic:
        threshold_to_consider: 0.84
      PathAlignCritic:
        offset_from_furthest: 10  # path points 5 cm apart; 20 would never be reached

local_costmap:
  local_costmap:
    ros__parameters:
      robot_radius: 0.36  # the feet at the ends of their stroke
      plugins: [voxel_layer, sight_layer, inflation_layer]
      sight_layer:  # the drops and walls that the robot file's `sight` finds
        plugin: nav2_costmap_2d::ObstacleLayer
        observation_sources: obstacles clear
        min_obstacle_height: -100.0  # the points are on the ground, wherever stairs have taken that
        max_obstacle_height: 100.0
        obstacles:
          topic: /sight/obstacles
          data_type: PointCloud2
          sensor_frame: base_link
          min_obstacle_height: -100.0
          max_obstacle_height: 100.0
        clear:
          topic: /sight/clear
          data_type: PointCloud2
          sensor_frame: base_link
          min_obstacle_height: -100.0
          max_obstacle_height: 100.0
          marking: false
          clearing: true

global_costmap:
  global_costmap:
    ros__parameters:
      robot_radius: 0.36
      plugins: [static_layer, obstacle_layer, sight_layer, inflation_layer]
      sight_layer:
        plugin: nav2_costmap_2d::ObstacleLayer
        observation_sources: obstacles clear
        min_obstacle_height: -100.0
        max_obstacle_height: 100.0
        obstacles:
          topic: /sight/obstacles
          data_type: PointCloud2
          sensor_frame: base_link
          min_obstacle_height: -100.0
          max_obstacle_height: 100.0
        clear:
          topic: /sight/clear
          data_type: PointCloud2
          sensor_frame: base_link
          min_obstacle_height: -100.0
          max_obstacle_height: 100.0
          marking: false
          clearing: true

behavior_server:
  ros__parameters:
    enable_stamped_cmd_vel: false
    max_rotational_vel: 0.5
    min_rotational_vel: 0.1
    rotational_acc_lim: 1.5

velocity_smoother:
  ros__parameters:
    enable_stamped_cmd_vel: false
    feedback: OPEN_LOOP     # the measured velocity sways with each step
    scale_velocities: true  # keeps the curve, as the gait does
    max_velocity: [0.15, 0.15, 0.5]
    min_velocity: [-0.15, -0.15, -0.5]
    max_accel: [0.5, 0.5, 1.5]
    max_decel: [-0.5, -0.5, -1.5]

collision_monitor:
  ros__parameters:
    enable_stamped_cmd_vel: false
    base_frame_id: base_link

docking_server:
  ros__parameters:
    enable_stamped_cmd_vel: false
