# A complete file of format 1, as a user or a bag would have stored it. Never edit it.
format: 1
name: stored
body:
  size: [0.26, 0.2, 0.04]
  mass: 1.171
leg:
  kind: three_joint
  joints:
    coxa:
      lower_deg: -75.0
      upper_deg: 75.0
      mass: 0.07
      centre_deg: 0.0
      dh: {theta_deg: 0.0, d: 0.0, a: 0.052, alpha_deg: 90.0}
    femur: {lower_deg: -100.0, upper_deg: 97.0, mass: 0.025, centre_deg: -13.09, dh: null}
    tibia: {lower_deg: -152.0, upper_deg: -8.0, mass: 0.065, centre_deg: -32.4, dh: null}
  lengths: {coxa: 0.052, femur: 0.0662, tibia: 0.13901}
  foot_radius: 0.01
  dh_base_deg: [0.0, 0.0, 0.0]
legs:
  lf:
    position: [0.12, 0.06, 0.0]
    yaw_deg: 45.0
    servos:
      coxa: {id: 1, sign: 1, offset_deg: 0.0}
      femur: {id: 3, sign: -1, offset_deg: 0.0}
      tibia: {id: 5, sign: -1, offset_deg: 0.0}
  lm:
    position: [0.0, 0.1, 0.0]
    yaw_deg: 90.0
    servos:
      coxa: {id: 13, sign: 1, offset_deg: 0.0}
      femur: {id: 15, sign: -1, offset: 0.0123456789}
      tibia: {id: 17, sign: -1, offset_deg: 0.0}
  lr:
    position: [-0.12, 0.06, 0.0]
    yaw_deg: 135.0
    servos:
      coxa: {id: 7, sign: 1, offset_deg: 0.0}
      femur: {id: 9, sign: -1, offset_deg: 0.0}
      tibia: {id: 11, sign: -1, offset_deg: 0.0}
  rf:
    position: [0.12, -0.06, 0.0]
    yaw_deg: -45.0
    servos:
      coxa: {id: 2, sign: 1, offset_deg: 0.0}
      femur: {id: 4, sign: 1, offset_deg: 0.0}
      tibia: {id: 6, sign: 1, offset_deg: 0.0}
  rm:
    position: [0.0, -0.1, 0.0]
    yaw_deg: -90.0
    servos:
      coxa: {id: 14, sign: 1, offset_deg: 0.0}
      femur: {id: 16, sign: 1, offset_deg: 0.0}
      tibia: {id: 18, sign: 1, offset_deg: 0.0}
  rr:
    position: [-0.12, -0.06, 0.0]
    yaw_deg: -135.0
    servos:
      coxa: {id: 8, sign: 1, offset_deg: 0.0}
      femur: {id: 10, sign: 1, offset_deg: 0.0}
      tibia: {id: 12, sign: 1, offset_deg: 0.0}
stances:
  normal: {reach: 0.142, depth: 0.097, lift: 0.038}
  rough: {reach: 0.142, depth: 0.127, lift: 0.075}
  sit: {reach: 0.175, depth: -0.005, lift: 0.0}
servos:
  driver: dynamixel
  model: AX-12A
  stall_torque: 1.5
  no_load_speed: 6.18
  port: /dev/ttyACM0
  baud: 1000000
  compliance: {margin: 1, slope: 32, punch: 32}
  soft_compliance:
    coxa: {margin: 1, slope: 32, punch: 32}
    femur: {margin: 0, slope: 128, punch: 32}
    tibia: {margin: 1, slope: 64, punch: 32}
  pulse_gain: 286.48
  pulse_range: [500, 2500]
imu:
  driver: microstrain
  port: null
  baud: 115200
  mounting_deg: [180.0, 0.0, 0.0]
force:
  daqs:
  - feet: [lf, lm, lr]
    port: /dev/ttyACM1
    serial_number: DSE0A001
  - feet: [rf, rm, rr]
    port: null
    serial_number: null
  feet:
    lf:
      counts_per_newton: [398.16, 406.59, -407.47]
      zero: [3.0, -14.0, 159.0]
gait: {stroke: 0.12, sector_deg: 38.0, max_speed: 0.32, lift_speed: 0.22, acceleration: 0.6, probe_lift: 0.07,
  probe_speed: 0.22, wave_margin: curved, wave_footholds: cutler}
posture: {height_stiffness: 1000.0, height_damping: 30.0, tilt_stiffness: 90.0, tilt_damping: 1.5, derivative_lag: 0.02,
  force_kp: 0.0002, force_ki: 0.01, max_force: 45.0, swing_relax: 8.0, level_gain: 7.0, tilt_integral: 1.0,
  follow_gain: 0.8, max_level_deg: 13.0, max_shift: 0.04, max_rise: 0.05, max_turn_deg: 15.0}
safety: {warn_temperature: 60.0, sit_temperature: 65.0, warn_voltage: 10.5, sit_voltage: 10.0, command_timeout: 0.35,
  max_tilt_deg: 50.0}
