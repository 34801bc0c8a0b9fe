"""Converting a URDF or a xacro into a robot file, with a list of all that was guessed."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from math import degrees
from pathlib import Path
from typing import Any

import numpy as np

from hexapod_control.errors import OptionError, RobotFileError
from hexapod_control.importing import estimates
from hexapod_control.importing.body_frame import BodyFrame, find_body_frame
from hexapod_control.importing.feet import Foot, find_foot, outline
from hexapod_control.importing.leg_design import joint_names, leg_sections
from hexapod_control.importing.limbs import Limb, Part, find_limbs
from hexapod_control.importing.meshes import Meshes
from hexapod_control.importing.safe_xml import parse_xml
from hexapod_control.importing.screws import Screws, middle_pose
from hexapod_control.importing.sensor_frames import sensor_frames
from hexapod_control.importing.straightening import BEND, StraightLeg, straighten
from hexapod_control.importing.urdf_tree import Link, read_tree
from hexapod_control.importing.xacro import expand_xacro, needs_xacro
from hexapod_control.kinematics.proportions import with_proportions
from hexapod_control.robot.document import shown
from hexapod_control.robot.loading import robot_from_yaml
from hexapod_control.robot.model import FORMAT, LEG_NAMES
from hexapod_control.robot.servo_models import ServoModel
from hexapod_control.robot.writing import to_yaml
from hexapod_control.signals import Floats

_POSSIBLE_LEG = (0.03, 1.5)  # m
_FOOT_RADIUS, _LARGEST_FOOT = 0.04, 0.1  # of a leg's length
_GAIT_SIZES = ("stroke", "max_speed", "lift_speed", "acceleration", "probe_lift", "probe_speed")
_WIDTH = 100


@dataclass(frozen=True)
class Import:
    """A robot file's text, and what was learnt on the way."""

    text: str
    guesses: list[str]
    joints: dict[str, list[str]]  # by leg, the description's names from the body outwards
    frame: BodyFrame


def import_urdf(
    text: str | bytes, path: Path, arguments: Sequence[str] = (), servo: ServoModel | None = None
) -> Import:
    """Convert the text of the file at `path`. Raises `RobotFileError`."""
    source = str(path)
    root = parse_xml(text, source)
    if needs_xacro(root):
        source = f"{path}, expanded"
        root = parse_xml(expand_xacro(path, root, arguments), source)
    elif arguments:
        raise OptionError(f"{path} has no macros, so it takes no {arguments[0]}; leave that out")
    tree = read_tree(root, source)
    name, meshes = _plain_name(root.get("name") or path.stem), Meshes(path)
    try:
        upright = _Conversion(tree, meshes, upside_down=False)
        with suppress(RobotFileError):
            return upright.result(name, servo, trust_limits=True)
        # Legs that can only bend upwards more likely belong to a robot drawn on its back.
        with suppress(RobotFileError):
            return _Conversion(tree, meshes, upside_down=True).result(name, servo, True)
        return upright.result(name, servo, trust_limits=False)
    except RobotFileError as error:
        raise RobotFileError(f"{path}: {error}") from None


class _Conversion:
    def __init__(self, tree: Link, meshes: Meshes, upside_down: bool) -> None:
        self._tree, self._meshes = tree, meshes
        self._guesses: list[str] = []
        self._body, self._limbs = find_limbs(tree, self._guesses)
        feet = self._find_feet()
        drawn = [_screws(limb, foot) for limb, foot in zip(self._limbs, feet, strict=True)]
        joints = [tuple(part.joint for part in limb) for limb in self._limbs]
        posed = [leg.turned(middle_pose(row)) for leg, row in zip(drawn, joints, strict=True)]
        self._frame = frame = find_body_frame(self._body, posed, upside_down, self._guesses)
        self._legs: dict[str, StraightLeg] = {}
        for name in LEG_NAMES:
            at = frame.names.index(name)
            seen = drawn[at].seen_from(frame.origin, frame.rotation)
            self._legs[name] = straighten(seen, joints[at], name)
        self._foot = feet[frame.names.index("lf")]
        self._guesses.append(f"feet: the tip of lf is {self._foot.source}")
        first = self._legs["lf"]
        links = np.linalg.norm(np.diff(first.screws.points, axis=0), axis=1)
        self._length, self._span = float(links.sum()), float(links[first.roles.index(BEND) :].sum())
        if not _POSSIBLE_LEG[0] <= self._length <= _POSSIBLE_LEG[1]:
            raise RobotFileError(
                f"has legs {self._length:.3g} m long, by {self._foot.source};"
                " a URDF is in metres, so check its origins and the scale of its meshes"
            )

    def result(self, name: str, servo: ServoModel | None, trust_limits: bool) -> Import:
        robot, guesses = self._robot(name, servo, trust_limits)
        joints = {leg: [j.name for j in own.joints] for leg, own in self._legs.items()}
        return Import(_preface(guesses, joints) + to_yaml(robot), guesses, joints, self._frame)

    def _find_feet(self) -> list[Foot]:
        while True:
            feet = [find_foot(limb, self._meshes) for limb in self._limbs]
            if all(feet):
                return [foot for foot in feet if foot]
            swivel = shown(self._limbs[0][-1].joint.name)
            self._guesses.append(f"joints: {swivel} and its like only swivel a foot, and are held")
            self._limbs = [
                [*limb[:-2], Part(limb[-2].links + limb[-1].links, [])] for limb in self._limbs
            ]

    def _robot(
        self, name: str, servo: ServoModel | None, trust_limits: bool
    ) -> tuple[dict[str, Any], list[str]]:
        guesses, length = self._guesses.copy(), self._length
        leg, mounts = leg_sections(self._legs, joint_names(self._legs), guesses, trust_limits)
        body_mass, link_masses = estimates.masses(self._tree, self._limbs, length, guesses)
        for joint, mass in zip(leg["joints"].values(), link_masses, strict=True):
            joint["mass"] = mass
        radius = self._foot.radius
        if radius is None or not 0.001 <= radius <= min(_LARGEST_FOOT * length, 0.1):
            radius = _FOOT_RADIUS * length
            guesses.append("leg.foot_radius: in proportion to the leg")
        hips = np.array([mount["position"] for mount in mounts.values()])
        size = estimates.body_size(hips, self._body_outline(), length, guesses)
        robot = {
            "format": FORMAT,
            "name": name,
            "body": {"size": size, "mass": body_mass},
            "leg": {"kind": leg["kind"], "foot_radius": round(radius, 4)} | leg,
            "legs": mounts,
            "servos": self._servos(servo, body_mass + 6 * sum(link_masses), guesses),
        }
        if frames := sensor_frames(self._tree, self._limbs, self._frame, guesses):
            robot["frames"] = frames
        chosen = robot_from_yaml(to_yaml(robot), "as converted", choose=with_proportions)
        robot["stances"] = {key: asdict(stance) for key, stance in chosen.stances.items()}
        sizes = {key: getattr(chosen.gait, key) for key in _GAIT_SIZES}
        robot["gait"] = sizes | {"sector_deg": round(degrees(chosen.gait.sector))}
        guesses.append("stances, gait: chosen for these legs; remove both to have them chosen anew")
        return robot, guesses

    def _servos(self, servo: ServoModel | None, mass: float, guesses: list[str]) -> dict[str, Any]:
        guesses.append(
            "servos: each id is made up, and each sign and centre is the URDF's; yours may differ"
        )
        if servo is not None:
            return {"driver": servo.family.driver, "model": servo.name}
        guesses.append("servos.driver: none, so it walks only in simulation until you name yours")
        joints = [joint for leg in self._legs.values() for joint in leg.joints]
        figures = estimates.servo_figures(joints, mass, self._span, guesses)
        return {"driver": "none", "model": "unknown servo", **figures}

    def _body_outline(self) -> Floats:
        shapes = [shape for link in self._body.links for shape in link.shapes]
        shapes = [shape for shape in shapes if shape.collides] or shapes
        corners = [np.empty((0, 3))]
        for shape in shapes:
            points = (outline(shape, self._meshes) - self._frame.origin) @ self._frame.rotation
            corners += [points.min(axis=0), points.max(axis=0)] if len(points) else []
        return np.vstack(corners)


def _plain_name(name: str) -> str:
    """In ASCII, so that the file prints alike on any terminal."""
    letters = unicodedata.normalize("NFKD", name[:60]).encode("ascii", "ignore").decode()
    return re.sub(r"\W+", "_", letters).strip("_").lower()[:60] or "imported"


def _screws(limb: Limb, foot: Foot) -> Screws:
    points = [*(part.links[0].origin for part in limb), foot.tip]
    return Screws(np.array([part.joint.axis for part in limb]), np.array(points))


def _preface(guesses: list[str], joints: dict[str, list[str]]) -> str:
    def wrapped(line: str, first: str) -> list[str]:
        return textwrap.wrap(line, _WIDTH, initial_indent=first, subsequent_indent="#     ")

    lines = ["# Converted from a URDF. Each servo's angle is the position of the URDF's joint:"]
    for leg, names in joints.items():
        lines += wrapped(f"{leg}: {', '.join(map(shown, names))}", "#   ")
    lines.append("# Guessed:")
    for guess in guesses:
        lines += wrapped(guess, "#   - ")
    return "\n".join(lines) + "\n"
