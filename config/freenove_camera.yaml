# Freenove's kit with a depth camera in place of its head. With it, `adaptive` needs no foot switches.
format: 1
extends: freenove
name: freenove_camera

sight:
  front: {kind: depth, topic: camera/depth/image_rect_raw, position: [0.06, 0, 0.11], rpy_deg: [0, 40, 0]}
