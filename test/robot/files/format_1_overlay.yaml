# An overlay of format 1, as a user would have stored it. Never edit it.
format: 1
extends: format_1.yaml
legs:
  lf:
    servos:
      coxa: {id: 19}
      tibia: {offset_deg: -2.5}
imu: {mounting_deg: [179.2, 0.4, 90]}
force:
  feet:
    lf: {zero: [12, -40, 7.5]}
