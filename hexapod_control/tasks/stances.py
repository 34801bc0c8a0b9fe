"""The stance and the step height, as they are chosen during a run."""

from dataclasses import replace

from hexapod_control.errors import OptionError
from hexapod_control.kinematics.reach import Reach
from hexapod_control.kinematics.workspace import NEAREST
from hexapod_control.robot.model import Robot, Stance

_LOWEST_STEP = 0.25  # of the stance's own; any lower and the feet drag


def stance_number(robot: Robot, first: str, name: str) -> int:
    """What `Command.stance` carries: zero for the stance that the run began in."""
    return 0 if name == first else 1 + sorted(robot.stances).index(name)


def chosen_stance(robot: Robot, first: Stance, number: int, step_height: float) -> Stance:
    """The stance that a command asks for. A `step_height` of zero is the stance's own."""
    named = dict(enumerate((robot.stances[name] for name in sorted(robot.stances)), 1))
    stance = named.get(number, first)
    return replace(stance, lift=step_height or stance.lift)


def check_stance(robot: Robot, first: str, name: str, step_height: float) -> None:
    """Raise `OptionError` unless a run that began in the stance `first` can go on like this."""
    walkable = [other for other, stance in robot.stances.items() if stance.lift > 0.0]
    if name not in walkable:
        raise OptionError(f"unknown stance '{name}'; choose one of {', '.join(walkable)}")
    stance = robot.stances[name]
    if stance.reach <= NEAREST * robot.stances[first].reach:
        raise OptionError(f"stance {name} is too narrow to get to from {first}; start in it")
    if not step_height:
        return
    legs, least, most = Reach(robot), _LOWEST_STEP * stance.lift, stance.lift
    while most < stance.depth and legs.covers(stance.reach, stance.depth - most - 0.001):
        most += 0.001
    if not least <= step_height <= most + 1e-9:
        raise OptionError(
            f"a step height of {step_height:g} m does not suit the stance {name};"
            f" give {least:.3g} to {most:.3g} m, or 0 for its own"
        )
