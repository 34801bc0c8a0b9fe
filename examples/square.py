"""Walk a square, and say how well it closes.

python examples/square.py            # simulated, in a few seconds
python examples/square.py --connect  # beside `hexapod sim` or `hexapod run`
"""

import sys
from math import hypot, pi

from hexapod_control import Hexapod

SIDE = 0.3  # m


def walk_a_square(robot: Hexapod) -> None:
    """It begins where the robot stands, and goes along the axes of `odom`."""
    x, y = robot.state.x, robot.state.y
    corners = (x + SIDE, y), (x + SIDE, y + SIDE), (x, y + SIDE), (x, y)
    for turns, corner in enumerate(corners, 1):
        robot.walk_to(*corner)
        robot.turn_to(turns * pi / 2)


if __name__ == "__main__":
    with Hexapod.connect() if "--connect" in sys.argv else Hexapod.simulate() as robot:
        robot.stand()
        robot.set_speed(robot.model.gait.max_speed / 2)
        start = robot.state
        walk_a_square(robot)
        miss = hypot(robot.state.x - start.x, robot.state.y - start.y)
        print(f"By its odometry the robot is {1000 * miss:.0f} mm from where it began.")
        robot.sit()
