"""The links of a URDF that mark where a sensor is, as the robot file's `frames`."""

import re
from math import degrees
from typing import Any

import numpy as np
from transforms3d.euler import mat2euler

from hexapod_control.importing.body_frame import BodyFrame
from hexapod_control.importing.limbs import Limb
from hexapod_control.importing.urdf_tree import Link
from hexapod_control.robot.checks import is_own_link
from hexapod_control.robot.document import shown

_SENSOR = re.compile(
    "cam|optical|depth|rgb|realsense|kinect|oak|la[sz]er|lidar|scan|sonar|ultra|range|tof|imu|gps"
    "|gnss|sensor|(^|_)ir(_|$)",
    re.IGNORECASE,
)
_FURTHEST = 2.0  # m, as the robot file allows


def sensor_frames(
    tree: Link, limbs: list[Limb], frame: BodyFrame, guesses: list[str]
) -> dict[str, Any]:
    """Every link beside the legs that is named for a sensor, or that ends a branch of the body."""
    of_legs = {link for limb in limbs for link in limb[0].links[0].family()}
    hips = {limb[0].links[0] for limb in limbs}
    frames: dict[str, Any] = {}
    renamed, dropped = [], []
    for link in sorted(set(tree.family()) - of_legs, key=lambda link: link.name):
        is_end = not link.children and link.name != "torso"
        if not (is_end or _SENSOR.search(link.name)) or hips & set(link.family()):
            continue
        name = re.sub(r"^[^a-z]+", "", re.sub(r"[^a-z0-9]+", "_", link.name.lower())) or "frame"
        while is_own_link(name) or name in frames:
            name = f"urdf_{name}"
        position = (link.origin - frame.origin) @ frame.rotation
        if abs(position).max() > _FURTHEST:
            dropped.append(shown(link.name))
            continue
        angles = mat2euler(frame.rotation.T @ link.pose[:3, :3])
        frames[name] = {
            "position": (np.round(position, 5) + 0.0).tolist(),
            "rpy_deg": [round(degrees(angle), 3) + 0.0 for angle in angles],
        }
        renamed += [f"{shown(link.name)} is called {name}"] * (name != link.name)
    dropped += sorted(shown(link.name) for link in of_legs if _SENSOR.search(link.name))
    if frames:
        guesses.append(
            f"frames: {', '.join(frames)} kept, with any joint before them at zero; move a depth"
            " camera or a range sensor to `sight` to walk by it"
        )
    guesses += [f"frames: {', '.join(renamed)}"] * bool(renamed)
    guesses += [f"frames: {', '.join(dropped)} left out, as not on the body"] * bool(dropped)
    return frames
