"""The choices made when the controller starts."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from hexapod_control.control.loading import check_geometry
from hexapod_control.errors import OptionError
from hexapod_control.kinematics.formation import Formations, legs_named
from hexapod_control.robot.hardware import TouchSpec
from hexapod_control.robot.loading import with_overrides
from hexapod_control.robot.model import Robot
from hexapod_control.safety.commands import check_gait

POSTURE_CHOICES = ("off", "level", "vmc", "auto")
_SENSOR_SECTIONS = ("imu", "force", "touch")
SENSOR_NAMES = (*_SENSOR_SECTIONS, "raw_imu")
"""`raw_imu` is a simulated IMU without an orientation, in place of the MicroStrain."""


@dataclass(frozen=True)
class Settings:
    """The `--gait`, `--posture`, `--stance` and `--without-leg` options."""

    gait: str = "tripod"
    posture: str = "auto"
    stance: str = "normal"
    without_leg: str = ""

    def check(self, robot: Robot, has_imu: bool, has_forces: bool) -> None:
        """Raise `OptionError` unless this robot, with these sensors, can do as asked."""
        check_gait(robot, self.gait, any_module=True)
        check_posture(self.posture, has_imu, has_forces)
        walkable = tuple(name for name, stance in robot.stances.items() if stance.lift > 0.0)
        _check_choice("stance", self.stance, walkable)
        check_legs_out(robot, self.without_leg)


def with_changes(
    robot: Robot, settings: Settings, changes: Mapping[str, Any]
) -> tuple[Robot, Settings]:
    """`--set`: `changes` has settings (`gait`) and keys of the robot file (`gait.stroke`)."""
    names = [field.name for field in fields(Settings)]
    if overrides := {key: value for key, value in changes.items() if key not in names}:
        robot = with_overrides(robot, overrides, check_geometry)
    return robot, replace(settings, **{key: str(changes[key]) for key in names if key in changes})


def check_legs_out(robot: Robot, names: str) -> None:
    """Raise `OptionError` unless the robot can walk without the legs in a list such as `lm,rm`."""
    legs = legs_named(names)
    if legs and (refusal := Formations(robot, robot.stances["normal"]).refusal(legs)):
        raise OptionError(refusal)


def check_posture(posture: str, has_imu: bool, has_forces: bool) -> None:
    """Raise `OptionError` unless the sensors allow this posture mode."""
    _check_choice("posture", posture, POSTURE_CHOICES)
    if posture in ("level", "vmc") and not has_imu:
        raise OptionError(f"posture {posture} needs an IMU; add one, or choose posture auto")
    if posture == "vmc" and not has_forces:
        raise OptionError("posture vmc needs force sensors; add them, or choose posture auto")


def sensor_set(given: str | Collection[str], robot: Robot) -> frozenset[str]:
    """The option `sensors` as a set of `SENSOR_NAMES`; `all` is those of the robot file."""
    text = given if isinstance(given, str) else ",".join(given)
    if text == "all":
        return frozenset(name for name in _SENSOR_SECTIONS if getattr(robot, name) is not None)
    names = frozenset(name.strip() for name in text.split(",")) - {"none", ""}
    if not names.issubset(SENSOR_NAMES):
        raise OptionError(
            f"unknown sensors '{text}'; choose all, none, or some of {','.join(SENSOR_NAMES)}"
        )
    if names >= {"imu", "raw_imu"}:
        raise OptionError("a robot has one IMU; choose imu or raw_imu")
    return names


def has_imu(sensors: Collection[str]) -> bool:
    """Whether there is an IMU of either kind among them."""
    return "imu" in sensors or "raw_imu" in sensors


def with_sensors(robot: Robot, sensors: Collection[str]) -> Robot:
    """The robot with or without foot switches, as `sensors` says; they decide its gaits."""
    if "touch" not in sensors:
        return replace(robot, touch=None) if robot.touch else robot
    usual = TouchSpec("servo2040" if robot.servos.driver == "servo2040" else "topics")
    return robot if robot.touch else replace(robot, touch=usual)


def _check_choice(option: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise OptionError(f"unknown {option} '{value}'; choose one of {', '.join(choices)}")
