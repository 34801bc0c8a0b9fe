# Hexplorer (Cutler 2006): each leg is a hip and a parallel mechanism with two lead screws. Its
# electronics were one of a kind, so it walks only in simulation. Metres, kilograms and seconds.
#
# Cutler gives the legs' spacing, the hip's 60°, the screws' 43 mm of travel, the feet's depth of
# 255 mm, their lift and their speed. Every other figure here is our choice, made to fit those.
format: 1
name: hexplorer

body:
  size: [0.26, 0.26, 0.06]
  mass: 4.0

leg:
  kind: lead_screw
  lengths:
    upper_link: 0.130    # R1
    shin: 0.140          # R2
    inner_anchor: 0.050  # R3
    outer_anchor: 0.160  # R4
    crossbar: 0.130      # R5
    pivot_up: -0.030     # R6
    pivot_out: 0.050     # R7
    screw_feed: 0.040    # for a radian of the drive below: 40 mm/s and 250 N at most
  foot_radius: 0.012
  joints:  # a screw's position is its length
    hip: {lower_deg: -30, upper_deg: 30, mass: 0.50}
    inner: {lower: 0.0835, upper: 0.1265, centre: 0.105, mass: 0.25}
    outer: {lower: 0.0965, upper: 0.1395, centre: 0.118, mass: 0.25}

legs:
  lf: {position: [0.129904, 0.075, 0.0], yaw_deg: 30}
  lm: {position: [0.0, 0.15, 0.0], yaw_deg: 90}
  lr: {position: [-0.129904, 0.075, 0.0], yaw_deg: 150}
  rf: {position: [0.129904, -0.075, 0.0], yaw_deg: -30}
  rm: {position: [0.0, -0.15, 0.0], yaw_deg: -90}
  rr: {position: [-0.129904, -0.075, 0.0], yaw_deg: -150}

# Feet are `reach` out from the hip's axis and `depth` below it.
stances:
  normal: {reach: 0.140, depth: 0.255, lift: 0.030}
  rough: {reach: 0.140, depth: 0.255, lift: 0.040}
  sit: {reach: 0.140, depth: 0.220}  # its belly cannot reach the ground; the screws hold it up

# One geared DC drive stands for all 18, with a tight position loop.
servos:
  driver: none
  model: geared DC motor
  stall_torque: 10.0
  no_load_speed: 1.0
  compliance: {margin: 0, slope: 4, punch: 128}

gait:
  stroke: 0.036
  sector_deg: 28
  max_speed: 0.025
  lift_speed: 0.030
  acceleration: 0.05
