"""What `scene.js` needs from Python: its own text, and the robot as a stick figure."""

from importlib.resources import files
from typing import Any

import numpy as np

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.signals import Floats

LEG_COLOURS = ("#2563eb", "#0891b2", "#7c3aed", "#dc2626", "#d97706", "#be6e9b")
"""Left legs are cool and right legs warm."""


def scene_script() -> str:
    """The JavaScript that defines `SceneView` and `groundOf`."""
    return (files(__package__) / "scene.js").read_text(encoding="utf-8")


class Figure:
    """One robot's lines, in metres in `base_link`."""

    def __init__(self, robot: Robot) -> None:
        self._robot, self._body = robot, BodyKinematics(robot)

    def shape(self) -> dict[str, Any]:
        """What never changes, ready for JSON: the second argument of `new SceneView`."""
        feet = self._body.stance_feet(self._robot.stances["normal"])
        return {
            "names": LEG_NAMES,
            "colours": LEG_COLOURS,
            "ring": self._body.ring,
            "size": float(np.linalg.norm(feet, axis=1).max()),
            "thickness": self._robot.body.size[2],
            "footRadius": self._robot.leg.foot_radius,
        }

    def legs(self, joints: Floats) -> Floats:
        """(6, points, 3): each leg from its mount to its tip. These are a frame's `legs`."""
        body, angles = self._body, joints.reshape(6, -1).tolist()
        lines = [
            [body.to_body(i, point) for point in ((0.0, 0.0, 0.0), *leg.skeleton(angles[i]))]
            for i, leg in enumerate(body.legs)
        ]
        return np.array(lines)
