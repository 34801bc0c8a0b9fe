"""The view of the robot that the window and the videos share."""

import mujoco

from hexapod_control.sim.world import World


def follow_robot(camera: mujoco.MjvCamera, world: World) -> None:
    """Look at the body from its right and a little ahead, wherever it goes."""
    stance, length = world.robot.stances["normal"], world.robot.body.size[0]
    camera.type = mujoco.mjtCamera.mjCAMERA_TRACKING
    camera.trackbodyid = world.model.body("base_link").id
    camera.distance = 2 * (length + stance.reach) + stance.depth
    camera.azimuth, camera.elevation = 115.0, -18.0
