"""Walk up to a button on the floor, and press it with a front foot.

python examples/button.py            # simulated, with a block for a button
python examples/button.py --connect  # beside `hexapod run`, with something soft at BUTTON
"""

import sys

from hexapod_control import Hexapod
from hexapod_control.errors import BlockedError

BUTTON = X, Y = 0.5, 0.12  # m in `odom`: ahead of where the robot started, and to its left
HEIGHT, HALF_WIDTH = 0.03, 0.02
REACH = 0.3  # m ahead of the body's middle, where the foot presses


def press(robot: Hexapod) -> float | None:
    """The height at which the foot met the button, in metres; None if there was none."""
    robot.walk_to(X - REACH, 0.0, 0.0)
    above = REACH, Y, HEIGHT + 0.03
    robot.move_foot("lf", above)
    try:
        robot.move_foot("lf", (REACH, Y, HEIGHT / 3))
    except BlockedError:
        feet = robot.state.feet
        return feet["lf"][2] - feet["rf"][2]
    finally:
        robot.move_foot("lf", above)
        robot.stop()
    return None


def simulated() -> Hexapod:
    from hexapod_control.sim.terrain import Slab, Terrain

    sides = (X - HALF_WIDTH, X + HALF_WIDTH), (Y - HALF_WIDTH, Y + HALF_WIDTH)
    return Hexapod.simulate(terrain=Terrain((Slab(*sides, HEIGHT, HEIGHT),), scatter=0.0))


if __name__ == "__main__":
    with Hexapod.connect() if "--connect" in sys.argv else simulated() as robot:
        robot.stand()
        height = press(robot)
        print("There is no button." if height is None else f"Pressed, {1000 * height:.0f} mm up.")
        robot.sit()
