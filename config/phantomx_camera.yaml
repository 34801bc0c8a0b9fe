# The PhantomX with a RealSense D435 on a short mast, looking at the ground before its front feet.
format: 1
extends: phantomx
name: phantomx_camera

body:
  mass: 1.271  # with 0.1 kg for the camera and its mast

# The driver's topic is in /camera/camera unless it is started with `camera_namespace:=/`.
sight:
  front: {kind: depth, topic: camera/depth/image_rect_raw, position: [0.11, 0, 0.09], rpy_deg: [0, 35, 0]}
