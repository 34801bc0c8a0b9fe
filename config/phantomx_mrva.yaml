# The PhantomX of Mrva (2014): AX-18A servos, plain feet, and no sensor but the servos themselves.
format: 1
extends: phantomx
name: phantomx_mrva

leg:
  lengths: {coxa: 0.052, femur: 0.066, tibia: 0.130}

servos:
  model: AX-18A

imu: null
force: null
