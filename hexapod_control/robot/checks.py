"""What must hold between the values of a robot file. Each message begins with its key."""

import re
from collections.abc import Collection
from difflib import get_close_matches

from hexapod_control.errors import RobotFileError
from hexapod_control.robot.hardware import PCA9685_OUTPUTS, ForceSpec, SafetySpec, TouchSpec
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.robot.scalars import suggestion
from hexapod_control.robot.servo_models import MODELS, find_model

_STANCES = ("normal", "rough", "sit")
_ANATOMY = ("coxa", "trochanter", "femur", "tibia", "tarsus")
_DAQ_CHANNELS = 4
_PCA9685_FIRST, _PCA9685_ALL_CALL = 0x40, 0x70
_OWN_LINKS = ("base_link", "torso", "imu_link", "odom", "map")
TOPIC_NAME = re.compile(r"/?[A-Za-z_]\w*(/[A-Za-z_]\w*)*", re.ASCII)


def check_consistency(robot: Robot) -> None:
    """Raise `RobotFileError` for values that are each in range but cannot go together."""
    _check_names("legs", robot.legs, LEG_NAMES, required=LEG_NAMES)
    _check_joints(robot)
    _check_mounts(robot)
    _check_wiring(robot)
    _check_topics(robot)
    _check_own_models(robot)
    _check_stances(robot)
    _check_safety(robot.safety)
    _check_sight(robot)
    if robot.force is not None:
        _check_force(robot.force)
    if robot.touch is not None:
        _check_touch(robot.touch, robot.servos.driver)


def check_models_have_driver(robot: Robot) -> None:
    """Raise `RobotFileError` unless a bus driver can run all of the robot's servo models.

    Reading a file does not ask this, so that its URDF and its old bags stay within reach.
    """
    driver = robot.servos.driver
    if robot.servos.row.family is None:
        return
    first = find_model(robot.servos.model)
    for key, name in {"servos.model": robot.servos.model, **_own_models(robot)}.items():
        if first is None or (model := find_model(name)) is None:
            known = ", ".join(m.name for m in MODELS if m.family.driver == driver)
            raise RobotFileError(f"{key}: there is no driver for the {name}; {driver} runs {known}")
        if model.family.driver != driver:
            raise RobotFileError(
                f"{key}: the {model.name} needs servos.driver {model.family.driver}, not {driver}"
            )
        if model.family is not first.family:
            raise RobotFileError(
                f"{key}: the {model.name} and the {first.name} speak different protocols;"
                " use servos of one family"
            )


def _own_models(robot: Robot) -> dict[str, str]:
    """The models that single joints and servos name, by key."""
    named = {f"leg.joints.{name}.model": joint.model for name, joint in robot.leg.joints.items()}
    for leg, mount in robot.legs.items():
        named |= {f"legs.{leg}.servos.{j}.model": servo.model for j, servo in mount.servos.items()}
    return {key: name for key, name in named.items() if name}


def _check_own_models(robot: Robot) -> None:
    for key, name in _own_models(robot).items():
        if name != robot.servos.model and find_model(name) is None:
            choice = suggestion(name, [model.name for model in MODELS])
            raise RobotFileError(f"{key}: the {name} is not in the table of models; {choice}")


def _check_names(
    key: str, names: Collection[str], known: Collection[str], required: Collection[str] = ()
) -> None:
    for name in names:
        if name not in known:
            raise RobotFileError(f"{key}.{name}: is unknown; {suggestion(name, known)}")
    if missing := [name for name in required if name not in names]:
        raise RobotFileError(f"{key}: lacks {', '.join(missing)}; add it")


def _check_joints(robot: Robot) -> None:
    if not robot.leg.joints:
        raise RobotFileError("leg.joints: is empty; list the joints from the body to the foot")
    # A tool that sorts keys would otherwise swap joints without a word.
    named = [name for name in robot.leg.joints if name in _ANATOMY]
    if named != (outwards := sorted(named, key=_ANATOMY.index)):
        raise RobotFileError(f"leg.joints: list them from the body outwards: {', '.join(outwards)}")
    for name, joint in robot.leg.joints.items():
        if joint.lower >= joint.upper:
            raise RobotFileError(f"leg.joints.{name}: lower is not below upper; swap them")
    _check_names("servos.soft_compliance", robot.servos.soft_compliance, robot.leg.joints)


def _check_mounts(robot: Robot) -> None:
    owners: dict[tuple[float, ...], str] = {}
    for leg, mount in robot.legs.items():
        if (owner := owners.setdefault(mount.position, leg)) != leg:
            raise RobotFileError(
                f"legs.{leg}.position: is also that of {owner}; x is forward and y to the left"
            )


def _check_wiring(robot: Robot) -> None:
    if robot.servos.pulse_range[0] >= robot.servos.pulse_range[1]:
        raise RobotFileError("servos.pulse_range: the first is not the shorter; swap them")
    owners: dict[int, str] = {}
    by_joint = robot.servos.on_topics and robot.servos.topics.angles == "joint"
    required = () if by_joint or robot.servos.driver == "none" else robot.leg.joints
    for leg, mount in robot.legs.items():
        _check_names(f"legs.{leg}.servos", mount.servos, robot.leg.joints, required)
        for joint, servo in mount.servos.items():
            key = f"legs.{leg}.servos.{joint}.id"
            if (owner := owners.setdefault(servo.id, key)) != key:
                raise RobotFileError(f"{key}: {servo.id} is also {owner}; give each its own")
            if (channels := robot.servos.row.channels) and servo.id >= channels:
                raise RobotFileError(
                    f"{key}: the {robot.servos.driver} has no pin {servo.id};"
                    f" use 0 to {channels - 1}"
                )
            if servo.pulse_range and servo.pulse_range[0] >= servo.pulse_range[1]:
                raise RobotFileError(
                    f"legs.{leg}.servos.{joint}.pulse_range: the first is not the shorter;"
                    " swap them"
                )
    if robot.servos.driver == "pca9685":
        _check_chips([chip.address for chip in robot.servos.chips], owners)


def _check_topic_name(key: str, name: str) -> None:
    if not TOPIC_NAME.fullmatch(name):
        raise RobotFileError(f"{key}: '{name}' is not a topic's name; use letters, digits, _ and /")


def is_own_link(name: str) -> bool:
    """Whether the URDF or the odometry may use this name for a frame of its own."""
    return name in _OWN_LINKS or name.partition("_")[0] in LEG_NAMES


def _check_sight(robot: Robot) -> None:
    links: dict[str, str] = {}
    topics: dict[str, str] = {}
    for name, sensor in robot.sight.items():
        _check_topic_name(f"sight.{name}.topic", sensor.topic)
        if (owner := topics.setdefault(sensor.topic, name)) != name:
            raise RobotFileError(f"sight.{name}.topic: is also that of {owner}; give each its own")
        if sensor.kind != "range":
            links[f"{name}_optical"] = f"the optical frame of sight.{name}"
    for section, names in (("sight", robot.sight), ("frames", robot.frames)):
        for name in names:
            key = f"{section}.{name}"
            owner = "one of the robot's own" if is_own_link(name) else links.setdefault(name, key)
            if owner != key:
                raise RobotFileError(f"{key}: that frame is already {owner}; choose another name")


def _check_topics(robot: Robot) -> None:
    spec = robot.servos.topics
    for key, name in (("states", spec.states), ("commands", spec.commands)):
        _check_topic_name(f"servos.topics.{key}", name)
    if spec.states == spec.commands:
        raise RobotFileError("servos.topics.commands: is also the states' topic; rename one")
    if spec.feels_load and spec.feedback == "never":
        raise RobotFileError("servos.topics.feels_load: needs feedback; remove one of the two")
    _check_names("servos.topics.joint_names", spec.joint_names, robot.joint_names)
    names = robot.outside_joint_names
    if twice := [name for name in names if names.count(name) > 1]:
        raise RobotFileError(
            f"servos.topics.joint_names: two joints are called {twice[0]}; give each its own name"
        )


def _check_chips(addresses: list[int], keys: dict[int, str]) -> None:
    if len(set(addresses)) < len(addresses):
        raise RobotFileError("servos.chips: two have the same address; correct one")
    if _PCA9685_ALL_CALL in addresses:
        raise RobotFileError("servos.chips: every PCA9685 answers to 0x70; give each one's own")
    if low := [address for address in addresses if address < _PCA9685_FIRST]:
        raise RobotFileError(
            f"servos.chips: no PCA9685 has the address {low[0]}; they begin at 0x40, so if"
            f" i2cdetect shows {low[0]}, write 0x{low[0]}"
        )
    if (last := max(keys)) >= PCA9685_OUTPUTS * len(addresses):
        raise RobotFileError(
            f"{keys[last]}: {last} is beyond the last chip, at 16 outputs each; add one to"
            " servos.chips"
        )


def _check_stances(robot: Robot) -> None:
    # A stance of the user's own may have any name but one that looks like a slip of the finger.
    own = [n for n in robot.stances if not (n.isalpha() and get_close_matches(n, _STANCES, 1, 0.8))]
    _check_names("stances", robot.stances, (*_STANCES, *own), required=_STANCES)
    for name in ("normal", "rough"):
        if robot.stances[name].lift <= 0:
            raise RobotFileError(f"stances.{name}.lift: is zero, so the feet would drag; raise it")


def _check_safety(safety: SafetySpec) -> None:
    if safety.warn_temperature > safety.sit_temperature:
        raise RobotFileError("safety.warn_temperature: is above safety.sit_temperature; lower it")
    if safety.warn_voltage < safety.sit_voltage:
        raise RobotFileError("safety.warn_voltage: is below safety.sit_voltage; raise it")
    if safety.max_voltage is not None and safety.max_voltage <= safety.warn_voltage:
        raise RobotFileError("safety.max_voltage: is not above safety.warn_voltage; raise it")
    if safety.warn_current > safety.sit_current:
        raise RobotFileError("safety.warn_current: is above safety.sit_current; lower it")


def _check_force(force: ForceSpec) -> None:
    feet = [foot for daq in force.daqs for foot in daq.feet]
    if sorted(feet) != sorted(LEG_NAMES):
        raise RobotFileError(
            f"force.daqs: the feet are [{', '.join(feet)}]; list each of"
            f" {', '.join(LEG_NAMES)} once"
        )
    if not all(1 <= len(daq.feet) <= _DAQ_CHANNELS for daq in force.daqs):
        raise RobotFileError("force.daqs: a DAQ has one to four feet; share them out")
    for attribute in ("serial_number", "port"):
        given = [value for daq in force.daqs if (value := getattr(daq, attribute))]
        if len(set(given)) < len(given):
            raise RobotFileError(f"force.daqs: two have the same {attribute}; correct one")
    _check_names("force.feet", force.feet, LEG_NAMES)
    for foot, sensor in force.feet.items():
        if min(map(abs, sensor.counts_per_newton)) < 0.1:
            raise RobotFileError(
                f"force.feet.{foot}.counts_per_newton: is next to zero on an axis;"
                " copy it from the sensor's sensitivity report"
            )


def _check_touch(touch: TouchSpec, servo_driver: str) -> None:
    _check_names("touch.feet", touch.feet, LEG_NAMES)
    if touch.driver != "servo2040":
        return
    if servo_driver != "servo2040":
        raise RobotFileError(
            f"touch.driver: is servo2040, but servos.driver is {servo_driver}; choose topics"
        )
    owners: dict[int, str] = {}
    for leg in LEG_NAMES:
        number = touch.input_of(leg).input
        if (owner := owners.setdefault(number, leg)) != leg:
            raise RobotFileError(
                f"touch.feet: {owner} and {leg} both have input {number}; give each its own"
            )
