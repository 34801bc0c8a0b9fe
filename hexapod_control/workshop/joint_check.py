"""Moving one joint at a time, so that a person can confirm IDs and directions."""

import math

import numpy as np

from hexapod_control.devices.servos.link import ServoLink
from hexapod_control.errors import DeviceError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Floats
from hexapod_control.status import Level
from hexapod_control.workshop.findings import Finding
from hexapod_control.workshop.motions import Motion, describe_motions, far_from_standing
from hexapod_control.workshop.person import Person, Request, Task, choose

_TRAVEL = math.radians(12)
_TICKS = 25
_LEGS = {"l": "left", "r": "right"}, {"f": "front", "m": "middle", "r": "rear"}


def leg_in_words(leg: str) -> str:
    """`left front` for `lf`, and so on."""
    return f"{_LEGS[0][leg[0]]} {_LEGS[1][leg[1]]}"


def check_joints(link: ServoLink, person: Person) -> list[Finding]:
    """Turn each joint slowly by 12° and back. Torque is released at the end, whatever happens."""
    robot = link.robot
    start = (
        "Put the robot on a stand so that no foot can touch anything, with its legs roughly as"
        " when it stands. The servos will get torque and move. Go on? [y/n]"
    )
    findings: list[Finding] = []
    try:
        link.connect()
        if choose(person, Request(Task.PUT_ON_BOX, start), "yn") == "n":
            return [(Level.WARN, "no joint was checked")]
        pose = pose_for_torque(link)
        # Asked only once, because two servos with each other's IDs would never get near.
        if link.measures and (far := ", ".join(far_from_standing(robot, pose))):
            text = (
                f"{far}: far from the standing pose, so the foot may not move as described."
                " Bend each knee up and out, with the foot below it, and press Enter."
            )
            person.ask(Request(Task.PUT_ON_BOX, text))
            pose = pose_for_torque(link)
        try:
            give_torque(link, person, pose)
            if not link.measures:  # they have jumped to the sitting pose
                body = BodyKinematics(robot)
                standing, _ = body.inverse(body.stance_feet(robot.stances["normal"]))
                seated, pose = pose, np.clip(standing, *link.limits)
                glide(link, person, seated, pose)
            for joint, motion in enumerate(describe_motions(robot)):
                if mistake := _check_joint(link, person, pose, joint, motion):
                    person.tell(mistake)  # now, in case the check is broken off
                    findings.append((Level.ERROR, mistake))
        finally:
            link.release()
    finally:
        link.close()
    return findings


def pose_for_torque(link: ServoLink) -> Floats:
    """Raises `DeviceError` for whatever would refuse `stand`."""
    if isinstance(pose := link.find_pose(), str):
        raise DeviceError(pose)
    return pose


def _check_joint(link: ServoLink, person: Person, pose: Floats, joint: int, motion: Motion) -> str:
    name, servo = link.robot.joint_names[joint], link.robot.servo_specs[joint]
    leg, _, part = name.partition("_")
    lower, upper = link.limits[0][joint], link.limits[1][joint]
    sense = 1 if upper - pose[joint] >= pose[joint] - lower else -1
    moved = pose.copy()
    moved[joint] += sense * min(_TRAVEL, (upper - lower) / 2)
    question = Request(
        Task.WATCH_JOINT,
        f"Did the {leg_in_words(leg)} {part} move its {motion.part} {motion.way(sense)}?"
        " [y]es, [o]pposite way, [w]rong joint or none, [a]gain",
        name,
    )
    answer = "a"
    while answer == "a":
        person.tell(f"Watch the {leg_in_words(leg)} leg ({name}, ID {servo.id}).")
        glide(link, person, pose, moved)
        answer = choose(person, question, "yowa")
        glide(link, person, moved, pose)
    key = f"legs.{leg}.servos.{part}"
    if answer == "o":
        return f"{name} turns the wrong way; set {key}.sign to {-servo.sign}"
    if answer == "w":
        return f"ID {servo.id} is not {name}; correct {key}.id in the robot file"
    return ""


def give_torque(link: ServoLink, person: Person, pose: Floats) -> None:
    """Return once every servo holds `pose`."""
    link.engage(pose)
    while not link.wake():
        _read(link)
        person.wait(TICK)


def glide(link: ServoLink, person: Person, start: Floats, end: Floats) -> None:
    """Move slowly from one pose to another."""
    for share in np.linspace(0.0, 1.0, _TICKS):
        _read(link)
        link.write(start + share * (end - start))
        person.wait(TICK)


def _read(link: ServoLink) -> None:
    link.read()
    if trouble := link.trouble() or link.reason_to_rest():
        raise DeviceError(trouble)
