# Each name has a list of poses. `shift` (x, y, z in metres) and `turn_deg` (roll, pitch, yaw) move
# the body. `feet` moves a foot from where it stood. `seconds` is the least time for getting there.
wave:
  - feet: {rf: [0.05, 0, 0.05]}
  - feet: {rf: [0.02, -0.04, 0.05]}
  - feet: {rf: [0.05, 0, 0.05]}
  - feet: {rf: [0.02, -0.04, 0.05]}
  - feet: {rf: [0.05, 0, 0.05]}
  - feet: {rf: [0.02, -0.04, 0.05]}

bow:
  - {shift: [-0.01, 0, -0.005], turn_deg: [0, 8, 0], seconds: 1.2}
  - {shift: [-0.01, 0, -0.005], turn_deg: [0, 8, 0], seconds: 0.8}

look_around:
  - {turn_deg: [0, -3, 12], seconds: 1}
  - {turn_deg: [0, -3, -12], seconds: 2}
