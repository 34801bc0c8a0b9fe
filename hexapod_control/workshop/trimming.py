"""Guiding a person through the trim of servos that report nothing, and of the chips that time them.

The servos get torque. The person moves each joint until it is at a place that is easy to judge.
"""

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import NamedTuple

import numpy as np

from hexapod_control.devices.servos.link import ServoLink
from hexapod_control.devices.servos.pwm.pca9685 import Pca9685Link, pulse_rate
from hexapod_control.errors import OptionError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Floats
from hexapod_control.workshop.joint_check import give_torque, glide, leg_in_words, pose_for_torque
from hexapod_control.workshop.motions import describe_motions
from hexapod_control.workshop.offsets import SQUARE_WAYS, square_direction
from hexapod_control.workshop.person import Person, Request, Task, choose

_LARGEST_NUDGE = 10.0  # degrees, so that a slip of the finger breaks nothing
_LARGEST_OFFSET = math.radians(25)  # two teeth of a horn
_RATE_TOLERANCE = 0.15  # no oscillator is further off; the meter is on the wrong pin or range


class _Mark(NamedTuple):
    """A joint's angle in radians, how to know it, and the way that a positive turn goes."""

    angle: float
    sign: str
    way: str


def trim_horns(link: ServoLink, person: Person) -> dict[str, object]:
    """The new `offset_deg` of every servo, by its key in the robot file."""
    robot = link.robot
    values: dict[str, object] = {}
    with _on_a_stand(link, person) as rest:
        marks, count = _marks(link), len(robot.leg.joints)
        for first in range(0, len(marks), count):
            pose = rest.copy()
            pose[first : first + count] = [mark.angle for mark in marks[first : first + count]]
            glide(link, person, rest, pose)
            for joint in range(first, first + count):
                offset = round(math.degrees(_trim(link, person, pose, joint, marks[joint])), 2)
                leg, _, part = robot.joint_names[joint].partition("_")
                values[f"legs.{leg}.servos.{part}.offset_deg"] = offset + 0.0
                person.tell(f"{robot.joint_names[joint]:<12}{offset:+6.2f}°")
            glide(link, person, pose, rest)
    return values


def measure_oscillators(link: Pca9685Link, person: Person) -> dict[str, object]:
    """Each PCA9685's true frequency, from its pulse rate as a meter shows it."""
    person.tell(
        "A PCA9685's clock may be several per cent off, and every pulse with it. A trim takes out"
        " most of that; a multimeter with a Hz range finds the rest. Trim again afterwards."
    )
    if choose(person, Request(Task.FETCH_METER, "Have you such a meter? [y/n]"), "yn") == "n":
        return {}
    chips = []
    with _on_a_stand(link, person):
        for chip in link.robot.servos.chips:
            share = _rate_share(person, chip.address, pulse_rate(chip)) if chip in link.chips else 1
            chips.append({"address": chip.address, "oscillator": round(chip.oscillator * share)})
            person.tell(f"0x{chip.address:02x}: {chip.oscillator * share / 1e6:.2f} MHz")
    return {"servos.chips": chips}


@contextmanager
def _on_a_stand(link: ServoLink, person: Person) -> Iterator[Floats]:
    """Inside the `with`, the servos hold the pose that it gives."""
    text = (
        "Put the robot on a level stand, so that no foot can touch anything. The servos will get"
        " torque, and jump to the sitting pose one leg at a time. Go on? [y/n]"
    )
    with closing(link):
        link.connect()
        if choose(person, Request(Task.PUT_ON_BOX, text), "yn") == "n":
            raise OptionError("nothing more was measured; that needs the servos to move")
        pose = pose_for_torque(link)
        try:
            give_torque(link, person, pose)
            yield pose
        finally:
            link.release()


def _rate_share(person: Person, address: int, expected: float) -> float:
    text = (
        f"How many Hz are between a servo's signal wire and ground on the chip at 0x{address:02x}?"
    )
    while True:
        share = _number(person.ask(Request(Task.MEASURE_RATE, text, str(address))), "hz") / expected
        if abs(share - 1) < _RATE_TOLERANCE:
            return share
        person.tell(f"Give a number near {expected:.0f}, with all the decimals that you have.")


def _marks(link: ServoLink) -> list[_Mark]:
    """Level and square where the leg allows that, and else its standing angles."""
    robot, body = link.robot, BodyKinematics(link.robot)
    standing = np.clip(body.inverse(body.stance_feet(robot.stances["normal"]))[0], *link.limits)
    marks = [
        _Mark(
            angle,
            f"a protractor shows it at {math.degrees(angle):.1f}°, as the robot file counts",
            f"its {motion.part} {motion.way(1)}",
        )
        for angle, motion in zip(standing.tolist(), describe_motions(robot), strict=True)
    ]
    for index, leg in enumerate(LEG_NAMES if robot.leg.kind == "three_joint" else ()):
        x, y = direction = square_direction(robot, leg)
        square = math.remainder(math.atan2(y, x) - robot.legs[leg].yaw, math.tau)
        plain = (
            _Mark(
                square,
                f"the leg points straight to the {SQUARE_WAYS[direction]}",
                "it anticlockwise, seen from above",
            ),
            _Mark(0.0, "the knee's axis is as high as the femur's", "the knee up"),
            _Mark(-math.pi / 2, "the foot's tip is straight below the knee's axis", "the foot out"),
        )
        joints = slice(3 * index, 3 * index + 3)
        angles = np.array([mark.angle for mark in plain])
        if ((link.limits[0][joints] < angles) & (angles < link.limits[1][joints])).all():
            marks[joints] = plain
    return marks


def _trim(link: ServoLink, person: Person, pose: Floats, joint: int, mark: _Mark) -> float:
    """The joint's new offset in radians. `pose` is left with the joint at its mark."""
    name, known = link.robot.joint_names[joint], link.robot.servo_specs[joint].offset
    leg, _, part = name.partition("_")
    text = (
        f"{leg_in_words(leg).capitalize()} {part}: right when {mark.sign}. Degrees to move"
        f" {mark.way} (such as 2 or -0.5), or Enter if it is right:"
    )
    while answer := person.ask(Request(Task.TRIM_JOINT, text, name, angle=mark.angle)):
        nudge, moved = _number(answer, "°"), pose.copy()
        moved[joint] += math.radians(nudge)
        within = link.limits[0][joint] <= moved[joint] <= link.limits[1][joint]
        if not abs(nudge) <= _LARGEST_NUDGE:
            person.tell(f"Give a number from {-_LARGEST_NUDGE:g} to {_LARGEST_NUDGE:g}.")
        elif not within or abs(known + mark.angle - moved[joint]) > _LARGEST_OFFSET:
            person.tell(
                "That is too far. Press Enter, and afterwards refit this horn nearer to its place,"
                " check its direction with `hexapod doctor --check-joints`, and trim again."
            )
        else:
            glide(link, person, pose, moved)
            pose[joint] = moved[joint]
    # The servo is at the count nearest to its goal, and it is there that the person judged it.
    return known + mark.angle - float(link.write(pose)[joint])


def _number(answer: str, unit: str) -> float:
    with suppress(ValueError):
        return float(answer.lower().removesuffix(unit).replace(",", "."))
    return math.nan
