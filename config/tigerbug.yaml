# TigerBug (Johnson 2014): 18 RS-1270 PWM servos on an SSC-32, with no feedback and no sensors.
# Metres, kilograms and seconds; a key that ends in _deg is in degrees.
format: 1
name: tigerbug

# The masses are estimates: 70 g a servo, and carbon-wrapped foam.
body:
  size: [0.17, 0.17, 0.0605]
  mass: 0.92

leg:
  kind: dh
  foot_radius: 0.008
  # Johnson's Table 2. The knee is positive upwards and the ankle downwards. His limits are about
  # the servos' centres, whose pose he does not give: we take a standing one.
  joints:
    hip:
      dh: {a: 0.042, alpha_deg: 90}
      lower: -1.05
      upper: 1.05
      mass: 0.080
    knee:
      dh: {a: 0.101, alpha_deg: 180}
      centre: 0.175
      lower: -0.610
      upper: 0.960
      mass: 0.020
    ankle:
      dh: {a: 0.106}
      centre: 1.570
      lower: 0.785
      upper: 2.355
      mass: 0.080

# His legs 1 to 6 are rf, lf, lm, lr, rr and rm. `id` is the pin of his Table B1. `offset_deg` is
# the centre pulse of Table B2: one degree for each 5 µs below 1500. He gives no servo directions:
# check every `sign` before the first power-on, and where you turn one round, turn its offset too.
legs:
  lf:
    position: [0.083138, 0.048, 0.0]
    yaw_deg: 30
    servos: {hip: {id: 17, offset_deg: 6}, knee: {id: 18}, ankle: {id: 19}}
  lm:
    position: [0.0, 0.096, 0.0]
    yaw_deg: 90
    servos: {hip: {id: 20}, knee: {id: 21, offset_deg: 5}, ankle: {id: 22}}
  lr:
    position: [-0.083138, 0.048, 0.0]
    yaw_deg: 150
    servos: {hip: {id: 23}, knee: {id: 24, offset_deg: 5}, ankle: {id: 25}}
  rf:
    position: [0.083138, -0.048, 0.0]
    yaw_deg: -30
    servos: {hip: {id: 0}, knee: {id: 1, offset_deg: 6}, ankle: {id: 10}}
  rm:
    position: [0.0, -0.096, 0.0]
    yaw_deg: -90
    servos: {hip: {id: 3}, knee: {id: 4, offset_deg: 5}, ankle: {id: 5}}
  rr:
    position: [-0.083138, -0.048, 0.0]
    yaw_deg: -150
    servos: {hip: {id: 6, offset_deg: -14}, knee: {id: 7}, ankle: {id: 8}}

# Feet are `reach` out from the hip's axis and `depth` below it.
stances:
  normal: {reach: 0.155, depth: 0.090, lift: 0.030}
  rough: {reach: 0.150, depth: 0.115, lift: 0.060}
  sit: {reach: 0.165, depth: 0.015}

servos:
  driver: ssc32
  model: RS-1270
  stall_torque: 3.4    # N m at 7.4 V
  no_load_speed: 9.52  # rad/s at 7.4 V
  baud: 115200
  pulse_range: [1050, 1950]  # µs

gait:
  stroke: 0.08
  sector_deg: 30
  max_speed: 0.20
  lift_speed: 0.18
  acceleration: 0.4
