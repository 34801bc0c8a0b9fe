"""What `doctor` says of the range sensors, and what `calibrate` finds of their mounting."""

from cmath import rect
from collections.abc import Callable, Mapping, Sequence
from math import asin, degrees, isfinite, nan, tan

import numpy as np

from hexapod_control.errors import DeviceError
from hexapod_control.ground.fence import SLANT
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import Robot
from hexapod_control.robot.sight import SightSpec
from hexapod_control.sight.frames import Beam, Cloud, Frame
from hexapod_control.sight.level import find_floor
from hexapod_control.signals import Floats
from hexapod_control.status import Level
from hexapod_control.workshop.findings import Finding
from hexapod_control.workshop.person import Person, Request, Task

Look = Callable[[Robot, float], Mapping[str, Sequence[Frame] | str]]
"""Gives each sensor's frames of so many seconds, or the reason why there are none."""

_SECONDS = 2.0
_FLOOR_RANGE = 1.0  # m
_FEW = 0.4  # of the rays
_ASKEW = 3.0  # degrees
_FURTHEST_OUT = 0.05  # m between the height that is found and the robot file's
_HIGHEST_BOX = 500.0  # mm


def examine_sight(robot: Robot, look: Look, person: Person) -> list[Finding]:
    """Tell what each sensor sees. The robot walks without them, so nothing is an error."""
    troubles = []
    for name, frames in look(robot, _SECONDS).items():
        spec = robot.sight[name]
        if isinstance(frames, str):
            troubles.append(f"sight {name}: {frames}")
            continue
        view, trouble = (
            _beam_view(robot, spec, frames) if spec.kind == "range" else _cloud_view(spec, frames)
        )
        person.tell(f"Sight {name} on {spec.topic}: {len(frames) / _SECONDS:.0f} Hz, {view}")
        troubles += [f"sight {name}: {trouble}"] * bool(trouble)
    return [(Level.WARN, trouble) for trouble in troubles]


def calibrate_sight(robot: Robot, look: Look, person: Person) -> dict[str, object]:
    """Each camera's height, pitch and roll, and each beam's pitch."""
    body = _underside(person) + robot.body.size[2] / 2
    values: dict[str, object] = {}
    for name, frames in look(robot, _SECONDS).items():
        spec = robot.sight[name]
        (x, y, z), (roll, pitch, yaw) = spec.position, spec.rpy
        if isinstance(frames, str):
            raise DeviceError(f"sight {name}: {frames}")
        if spec.kind == "range":
            if pitch <= 0.0:
                person.tell(f"Skipping {name}, which does not look at the floor")
                continue
            if not (distance := _steady(_distances(frames))) > body + z:
                raise DeviceError(f"{name} finds no floor; clear a metre before it, and repeat")
            pitch = asin((body + z) / distance)
        elif floor := find_floor(_points(frames), _FLOOR_RANGE):
            (roll, pitch), z = floor.roll_and_pitch, floor.height - body
        else:
            raise DeviceError(
                f"{name} sees no level floor; clear a metre before it, or raise the robot on a box"
            )
        if abs(z - spec.position[2]) > _FURTHEST_OUT:
            raise DeviceError(
                f"{name} would be at z = {z:.3f} m, and the robot file has {spec.position[2]:g};"
                " check that and the height of the underside, and repeat"
            )
        angles = [round(degrees(angle), 2) + 0.0 for angle in (roll, pitch, yaw)]
        person.tell(f"{name}: z {z:.3f} m, roll {angles[0]}°, pitch {angles[1]}°")
        values |= {f"sight.{name}.position": [x, y, round(z, 4)], f"sight.{name}.rpy_deg": angles}
    return values


def _underside(person: Person) -> float:
    text = (
        "Rest the body level on the floor or on a box, with a metre of bare floor before each"
        " sensor. How many millimetres is its underside above the floor? (Enter for 0)"
    )
    while True:
        answer = person.ask(Request(Task.FACE_THE_FLOOR, text)).lower().removesuffix("mm")
        try:
            height = float(answer.replace(",", ".") or 0.0)
        except ValueError:
            height = nan
        if 0.0 <= height <= _HIGHEST_BOX:
            return height / 1000
        person.tell(f"Give a number from 0 to {_HIGHEST_BOX:.0f}.")


def _beam_view(robot: Robot, spec: SightSpec, frames: Sequence[Frame]) -> tuple[str, str]:
    distances = _distances(frames)
    if not isfinite(distance := _steady(distances)):
        return "no distance", "it gets few returns; mind dark floors, sunlight and its range"
    view = f"{distance:.3f} m ± {np.nanstd(distances) * 1000:.0f} mm"
    (x, y, z), (_, pitch, yaw), beam = spec.position, spec.rpy, frames[-1]
    if pitch <= 0.0 or not isinstance(beam, Beam):
        return view, ""
    feet = BodyKinematics(robot).stance_feet(robot.stances["normal"])
    arms = ((feet[:, :2] - (x, y)) @ (1, 1j)) / rect(1.0, yaw)
    # The robot walks as tall as in the rough stance, if that is needed.
    rim = (z + robot.stances["rough"].depth) / tan(pitch + beam.field_of_view / 2)
    if (short := (arms.real + tan(SLANT) * abs(arms.imag)).max() - rim) > 0.0:
        return view, (
            f"its cone meets the floor {short:.2f} m too near to find a slanting ledge before a"
            " foot does; pitch it up, or mount it higher"
        )
    return view, ""


def _cloud_view(spec: SightSpec, frames: Sequence[Frame]) -> tuple[str, str]:
    clouds = [frame for frame in frames if isinstance(frame, Cloud)]
    share = float(np.mean([np.isfinite(c.points).sum() / max(c.points.size, 1) for c in clouds]))
    view, trouble = f"{share:.0%} of its rays return", ""
    if len(points := _points(frames)):
        ranges = np.linalg.norm(points, axis=1)
        view += f", from {ranges.min():.2f} to {ranges.max():.2f} m"
    if floor := find_floor(points, _FLOOR_RANGE):
        roll, pitch = map(degrees, floor.roll_and_pitch)
        view += f"; a floor {floor.height:.3f} m below it, at roll {roll:.1f}°, pitch {pitch:.1f}°"
        errors = roll - degrees(spec.rpy[0]), pitch - degrees(spec.rpy[1])
        if (off := max(abs((error + 180) % 360 - 180) for error in errors)) > _ASKEW:
            trouble = (
                f"it is turned {off:.1f}° from what the robot file says; if the robot is level,"
                " `hexapod calibrate --only sight` corrects that"
            )
    else:
        view += "; no level floor"
    if share < _FEW:
        trouble = "it gets few returns; the floor is too near, dark, shiny or in sunlight"
    elif len(clouds) > 1 and all(cloud.same_as(clouds[0]) for cloud in clouds):
        trouble = "every frame is the same, so its driver may be frozen; restart that"
    return view, trouble


def _distances(frames: Sequence[Frame]) -> Floats:
    beams = [frame for frame in frames if isinstance(frame, Beam)]
    return np.array([b.range if b.min_range <= b.range < b.max_range else nan for b in beams])


def _steady(distances: Floats) -> float:
    """NaN if few readings have a distance."""
    return float(np.nanmedian(distances)) if np.isfinite(distances).mean() > _FEW else nan


def _points(frames: Sequence[Frame]) -> Floats:
    """Each ray's median, which is rid of most of the noise."""
    clouds = [frame.points for frame in frames if isinstance(frame, Cloud)]
    alike = np.array([cloud for cloud in clouds if cloud.shape == clouds[-1].shape])
    points: Floats = np.nanmedian(alike[:, np.isfinite(alike[..., 0]).any(axis=0)], axis=0)
    return points.reshape(-1, 3)
