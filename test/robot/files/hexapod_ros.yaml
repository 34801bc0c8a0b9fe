# In the form of a hexapod_ros parameter file, written for these tests. Its rr femur is off centre.
NUMBER_OF_LEGS: 6
NUMBER_OF_LEG_SEGMENTS: 3
COXA_LENGTH: 0.052
FEMUR_LENGTH: 0.065
TIBIA_LENGTH: 0.133
STANDING_BODY_HEIGHT: 0.1
LEG_LIFT_HEIGHT: 0.04
COXA_TO_CENTER_X: [-0.13, 0.01, 0.11, -0.13, 0.01, 0.11]
COXA_TO_CENTER_Y: [0.07, 0.11, 0.065, 0.07, 0.11, 0.065]
INIT_COXA_ANGLE: [!degrees -50, 0, deg(40), !degrees -50, rad(0), !degrees 40]
INIT_FOOT_POS_X: [-0.108, 0, 0.091, -0.108, 0, 0.091]
INIT_FOOT_POS_Y: [0.091, 0.141, 0.108, 0.091, 0.141, 0.108]
INIT_FOOT_POS_Z: [0.02, 0.02, 0.02, 0.02, 0.02, 0.02]
SERVOS:
  '10': &left {id: 41, sign: 1, offset: 0, center: 512, ticks: 1024, max_radians: !degrees 300}
  '11': &left_femur {<<: *left, id: 42, offset: !degrees 14}
  '12': &left_tibia {<<: *left, id: 43, offset: !degrees -48}
  '13': {<<: *left, id: 51}
  '14': {<<: *left_femur, id: 52}
  '15': {<<: *left_tibia, id: 53}
  '16': {<<: *left, id: 61}
  '17': {<<: *left_femur, id: 62}
  '18': {<<: *left_tibia, id: 63}
  '01': {<<: *left, sign: -1, id: 11}
  '02': {<<: *left_femur, sign: -1, id: 12, center: 520}
  '03': {<<: *left_tibia, sign: -1, id: 13}
  '04': {<<: *left, sign: -1, id: 21}
  '05': {<<: *left_femur, sign: -1, id: 22}
  '06': {<<: *left_tibia, sign: -1, id: 23}
  '07': {<<: *left, sign: -1, id: 31}
  '08': {<<: *left_femur, sign: -1, id: 32}
  '09': {<<: *left_tibia, sign: -1, id: 33}
  '19': {<<: *left, id: 70, name: head}
