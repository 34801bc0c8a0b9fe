"""The page: one file with nothing to fetch, and what it is first told of the robot."""

from collections.abc import Collection
from contextlib import suppress
from importlib.resources import files
from string import Template
from typing import Any

from hexapod_control.cockpit.helm import Helm
from hexapod_control.control.settings import POSTURE_CHOICES, check_posture, has_imu
from hexapod_control.errors import OptionError
from hexapod_control.extend.names import offered_gaits
from hexapod_control.robot.model import Robot
from hexapod_control.safety.commands import usable_gaits
from hexapod_control.scene.figure import Figure, scene_script

_SCRIPTS = ("parts", "banners", "link", "inputs", "tasks", "controls", "map", "gauges", "page")


def page_html(nonce: str) -> str:
    """It holds no word from the robot. `nonce` is what lets its own script and style run."""
    script = "\n".join([scene_script(), *(_asset(f"{name}.js") for name in _SCRIPTS)])
    page = Template(_asset("page.html"))
    return page.substitute(nonce=nonce, style=_asset("page.css"), script=script)


def introduction(
    robot: Robot, sensors: Collection[str], helm: Helm, gait: str = ""
) -> dict[str, Any]:
    """What never changes, ready for JSON. `gait` is the one named at the start."""
    postures = []
    for posture in POSTURE_CHOICES:
        with suppress(OptionError):
            check_posture(posture, has_imu(sensors), "force" in sensors)
            postures.append(posture)
    limits = robot.safety
    return {
        "name": robot.name,
        "shape": Figure(robot).shape(),
        "joints": robot.joint_names,
        "gaits": (*usable_gaits(robot), *offered_gaits(gait)),
        "ownGaits": usable_gaits(robot),  # a key never comes upon a stranger's code
        "postures": postures,
        "topSpeed": robot.gait.max_speed,
        "poseLimits": helm.scale.body_pose(*[1.0] * 6),
        "repeat": helm.repeat,
        "heatLimits": (limits.warn_temperature, limits.sit_temperature),
        "voltLimits": (limits.warn_voltage, limits.sit_voltage),
    }


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")
