"""Built-in robots with every gait that their servos allow: speed beside the command."""

import argparse

from benchmarks.helpers.batches import table
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import Robot
from hexapod_control.safety.commands import usable_gaits
from hexapod_control.signals import GAIT_NAMES
from hexapod_control.sim.trial import TrialSpec, run_trial

# m/s, in the order of GAIT_NAMES.
SPEEDS = {
    "phantomx": (0.15, 0.1, 0.15, 0.015, 0.15, 0.1),
    "phantomx_mrva": (0.15, 0.1, 0.15, 0.015, 0.15, 0.05),
    "hantr": (0.2, 0.1, 0.15, 0.015, 0.15, 0.05),
    "widowx": (0.15, 0.08, 0.1, 0.015, 0.1, 0.05),
    "tigerbug": (0.1, 0.06, 0.08, None, 0.04, None),
    "hexplorer": (0.01, 0.008, 0.01, None, 0.01, None),
}
STROKES = 6  # walked in each run, so that part of a cycle hardly counts


def shares(robot: Robot, gait: str, speed: float) -> list[float]:
    """Speed over command forward, sideways and turning, with the feet as fast; 0 for a failure."""
    feet = BodyKinematics(robot).stance_feet(robot.stances["normal"])
    turn = speed / max(abs(complex(x, y)) for x, y, _ in feet)
    duration = max(STROKES * robot.gait.stroke / speed, 8.0)
    found = []
    for axis, command in enumerate(((speed, 0, 0), (0, speed, 0), (0, 0, turn))):
        spec = TrialSpec(robot, Settings(gait), "flat", None, *command, duration)
        result = run_trial(spec)
        reached = (result.vx_mps, result.vy_mps, result.wz_radps)[axis]
        found.append(result.completed * reached / command[axis])
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--robots", nargs="+", choices=SPEEDS, default=list(SPEEDS))
    parser.add_argument("--gaits", nargs="+", choices=GAIT_NAMES, default=GAIT_NAMES)
    arguments = parser.parse_args()
    commands, reached = [], []
    for name in arguments.robots:
        robot, speeds = load_robot(name), dict(zip(GAIT_NAMES, SPEEDS[name], strict=True))
        commands.append([f"`{name}`"])
        reached.append([f"`{name}`"])
        for gait in arguments.gaits:
            if gait in usable_gaits(robot):
                found = shares(robot, gait, speeds[gait])
                commands[-1].append(f"{speeds[gait]:g}")
                reached[-1].append(f"{max(found, key=lambda share: abs(share - 1)):.0%}")
            else:
                commands[-1].append("refused")
                reached[-1].append("")
    gaits = [f"`{gait}`" for gait in arguments.gaits]
    print(table(("Command, m/s", *gaits), commands), end="\n\n")
    print(table(("Share reached", *gaits), reached))


if __name__ == "__main__":
    main()
