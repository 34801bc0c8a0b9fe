# Freenove's Big Hexapod Robot Kit for Raspberry Pi: 18 hobby servos on two PCA9685.
# The links, the hips' places, the channels and the servos' directions are those of Freenove's own
# software. All that is marked as an estimate is ours: check it against your robot.
format: 1
name: freenove

body:  # estimates
  size: [0.17, 0.13, 0.045]
  mass: 0.7

leg:
  kind: three_joint
  lengths: {coxa: 0.033, femur: 0.090, tibia: 0.110}
  foot_radius: 0.005  # an estimate
  joints:  # the limits and the masses are estimates
    coxa: {lower_deg: -60, upper_deg: 60, centre_deg: 0, mass: 0.06}
    femur: {lower_deg: -85, upper_deg: 85, centre_deg: 0, mass: 0.02}
    tibia: {lower_deg: -155, upper_deg: -10, centre_deg: -90, mass: 0.07}

# An `id` is the channel that is printed on the board. The horns of a new robot are up to a tooth
# off, so run `hexapod calibrate` before it walks.
legs:
  lf:
    position: [0.07605, 0.05525, 0.0]
    yaw_deg: 36
    servos: {coxa: {id: 16, sign: -1}, femur: {id: 17, sign: -1}, tibia: {id: 18, sign: 1}}
  lm:
    position: [0.0, 0.085, 0.0]
    yaw_deg: 90
    servos: {coxa: {id: 19, sign: -1}, femur: {id: 20, sign: -1}, tibia: {id: 21, sign: 1}}
  lr:
    position: [-0.07605, 0.05525, 0.0]
    yaw_deg: 144
    servos: {coxa: {id: 22, sign: -1}, femur: {id: 23, sign: -1}, tibia: {id: 27, sign: 1}}
  rf:
    position: [0.07605, -0.05525, 0.0]
    yaw_deg: -36
    servos: {coxa: {id: 15, sign: -1}, femur: {id: 14, sign: 1}, tibia: {id: 13, sign: -1}}
  rm:
    position: [0.0, -0.085, 0.0]
    yaw_deg: -90
    servos: {coxa: {id: 12, sign: -1}, femur: {id: 11, sign: 1}, tibia: {id: 10, sign: -1}}
  rr:
    position: [-0.07605, -0.05525, 0.0]
    yaw_deg: -144
    servos: {coxa: {id: 9, sign: -1}, femur: {id: 8, sign: 1}, tibia: {id: 31, sign: -1}}

# Our choice. The feet are nearer than Freenove's 0.140 m, which spares the femur servos.
stances:
  normal: {reach: 0.115, depth: 0.080, lift: 0.035}
  rough: {reach: 0.110, depth: 0.110, lift: 0.060}
  sit: {reach: 0.150, depth: 0.005}

servos:
  driver: pca9685
  model: MG996R       # an estimate, as are the next two
  stall_torque: 1.0   # N m
  no_load_speed: 6.2  # rad/s
  port: /dev/i2c-1
  chips: [{address: 0x41}, {address: 0x40}]  # channels 0 to 15, and 16 to 31
  pulse_gain: 636.62  # µs/rad: 500 to 2500 µs over 180°
  battery_monitor: freenove  # the board's converter, which measures both batteries

# Each battery is two lithium cells. Freenove's software beeps at 5.5 V for the servos' and at 6 V for
# the Raspberry Pi's.
safety: {warn_voltage: 6.4, sit_voltage: 6.0}

# The board has an MPU6050 at 0x68. To use it, run a driver that publishes `imu/data`, and add
#   imu: {driver: external, mounting_deg: [0, 0, 0]}
# If that mounting is wrong, `diagnostics` will name the right one.

gait: {stroke: 0.09, sector_deg: 30, max_speed: 0.2}
