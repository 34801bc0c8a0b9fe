# Trossen PhantomX MK-II as Tikam (2018) equipped it: 18 AX-12A behind a USB2AX, a 3DM-GX3-25 and
# six OptoForce feet. Metres, kilograms and seconds; a key that ends in _deg is in degrees.
format: 1
name: phantomx

# The whole robot weighs 20.9 N. The split between body and links is an estimate.
body:
  size: [0.26, 0.20, 0.04]
  mass: 1.171

leg:
  kind: three_joint
  lengths: {coxa: 0.052, femur: 0.0662, tibia: 0.13901}  # axis to axis; the tibia to the foot's tip
  foot_radius: 0.010
  # At zero the leg is straight and level; femur and tibia are positive upwards. `centre` is the
  # angle at count 512, which differs between bracket sets. The femur and tibia limits are
  # estimates: check them against your own brackets.
  joints:
    coxa: {lower_deg: -75, upper_deg: 75, centre_deg: 0, mass: 0.070}
    femur: {lower_deg: -100, upper_deg: 97, centre_deg: -13.09, mass: 0.025}
    tibia: {lower_deg: -152, upper_deg: -8, centre_deg: -32.4, mass: 0.065}

# `position` is the coxa axis at the femur's height. `sign` is 1 where more counts turn the joint
# in its positive direction. A servo may also have an `offset_deg`; `hexapod calibrate` finds it.
legs:
  lf:
    position: [0.120, 0.060, 0.0]
    yaw_deg: 45
    servos: {coxa: {id: 1, sign: 1}, femur: {id: 3, sign: -1}, tibia: {id: 5, sign: -1}}
  lm:
    position: [0.000, 0.100, 0.0]
    yaw_deg: 90
    servos: {coxa: {id: 13, sign: 1}, femur: {id: 15, sign: -1}, tibia: {id: 17, sign: -1}}
  lr:
    position: [-0.120, 0.060, 0.0]
    yaw_deg: 135
    servos: {coxa: {id: 7, sign: 1}, femur: {id: 9, sign: -1}, tibia: {id: 11, sign: -1}}
  rf:
    position: [0.120, -0.060, 0.0]
    yaw_deg: -45
    servos: {coxa: {id: 2, sign: 1}, femur: {id: 4, sign: 1}, tibia: {id: 6, sign: 1}}
  rm:
    position: [0.000, -0.100, 0.0]
    yaw_deg: -90
    servos: {coxa: {id: 14, sign: 1}, femur: {id: 16, sign: 1}, tibia: {id: 18, sign: 1}}
  rr:
    position: [-0.120, -0.060, 0.0]
    yaw_deg: -135
    servos: {coxa: {id: 8, sign: 1}, femur: {id: 10, sign: 1}, tibia: {id: 12, sign: 1}}

# Feet are `reach` out from the coxa axis and `depth` below it.
stances:
  normal: {reach: 0.142, depth: 0.097, lift: 0.038}
  rough: {reach: 0.142, depth: 0.127, lift: 0.075}
  sit: {reach: 0.175, depth: -0.005}  # on the belly with the feet in the air, so they can be tared

servos:
  driver: dynamixel
  model: AX-12A  # which brings its maker's torque and speed
  baud: 1000000
  compliance: {margin: 1, slope: 32, punch: 32}
  soft_compliance:  # for blind_tread (Mrva 2014, Table 4.1)
    coxa: {margin: 1, slope: 32, punch: 32}
    femur: {margin: 0, slope: 128, punch: 32}
    tibia: {margin: 1, slope: 64, punch: 32}

# On hardware a sensor is used only when it has a `port`, here or on the command line.
imu:
  driver: microstrain
  mounting_deg: [180, 0, 0]  # roll, pitch, yaw: its x forward and its z down

# A foot may have its own calibration, such as
#   feet: {lf: {counts_per_newton: [398.16, 406.59, 407.47]}}
force:
  daqs:
    - feet: [lf, lm, lr]
    - feet: [rf, rm, rr]
