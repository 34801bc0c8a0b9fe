# HAntR (Zoula 2019): 24 AX-12A on one bus, in six roll-yaw-pitch-pitch legs. Metres, kilograms and
# seconds; a key that ends in _deg is in degrees.
format: 1
name: hantr

# 2.65 kg with its computer and battery. The body's size and the split of the mass are estimates.
body:
  size: [0.17, 0.17, 0.05]
  mass: 1.09

leg:
  kind: four_joint
  # Zoula's Table 3. With every servo centred the femur points 29.5° down and the tibia hangs plumb.
  lengths: {trochanter: 0.0254, rise: 0.0185, femur: 0.0816, knee_drop: 0.040182, tibia: 0.2055}
  foot_radius: 0.010
  # His Table 4, but the coxa is kept within 90° for the sake of its cable.
  joints:
    coxa: {lower_deg: -90, upper_deg: 90, mass: 0.070}
    trochanter: {lower_deg: -90, upper_deg: 90, mass: 0.075}
    femur: {lower_deg: -90, upper_deg: 135, mass: 0.080}
    tibia: {lower_deg: -45, upper_deg: 90, mass: 0.035}

# Zoula's leg 0 points straight ahead, and is `lf` here. Servo IDs are 4 x his leg + his joint.
# He gives no servo directions: check every `sign` before the first power-on.
legs:
  lf:
    position: [0.102, 0.0, 0.0385]
    yaw_deg: 0
    servos: {coxa: {id: 0}, trochanter: {id: 1}, femur: {id: 2}, tibia: {id: 3}}
  lm:
    position: [0.051, 0.088335, 0.0385]
    yaw_deg: 60
    servos: {coxa: {id: 4}, trochanter: {id: 5}, femur: {id: 6}, tibia: {id: 7}}
  lr:
    position: [-0.051, 0.088335, 0.0385]
    yaw_deg: 120
    servos: {coxa: {id: 8}, trochanter: {id: 9}, femur: {id: 10}, tibia: {id: 11}}
  rr:
    position: [-0.102, 0.0, 0.0385]
    yaw_deg: 180
    servos: {coxa: {id: 12}, trochanter: {id: 13}, femur: {id: 14}, tibia: {id: 15}}
  rm:
    position: [-0.051, -0.088335, 0.0385]
    yaw_deg: -120
    servos: {coxa: {id: 16}, trochanter: {id: 17}, femur: {id: 18}, tibia: {id: 19}}
  rf:
    position: [0.051, -0.088335, 0.0385]
    yaw_deg: -60
    servos: {coxa: {id: 20}, trochanter: {id: 21}, femur: {id: 22}, tibia: {id: 23}}

# Feet are `reach` out from where the first two axes cross, and `depth` below it.
stances:
  normal: {reach: 0.145, depth: 0.190, lift: 0.040}
  rough: {reach: 0.160, depth: 0.205, lift: 0.055}
  home: {reach: 0.09642, depth: 0.22718, lift: 0.030}  # every servo at its centre
  sit: {reach: 0.225, depth: 0.040}
  folded: {reach: 0.060, depth: -0.297}  # on its belly with the legs straight up, for packing

servos:
  driver: dynamixel
  model: AX-12A  # which brings its maker's torque and speed
  baud: 1000000
  compliance: {margin: 1, slope: 32, punch: 32}  # any stiffer, the long shins ring in the air
  soft_compliance:
    femur: {margin: 0, slope: 64, punch: 32}

# Its Xsens MTi-30 has a ROS 2 driver of its own; any that publishes `imu/data` will do.
imu:
  driver: external
  mounting_deg: [0, 0, 0]

gait:
  stroke: 0.12
  sector_deg: 38
  max_speed: 0.43
  lift_speed: 0.30
  probe_lift: 0.070
  probe_speed: 0.22  # any slower, the long legs' servos stick and slip, which feels like ground
  feel:
    servo_care: 1.0  # so it is not slowed for feeling by the servos either
    rough_stroke: 0.9  # any longer, the foot that points ahead ends up under its hip
