"""The newest word on the robot, gathered into the frames that the pages show."""

import math
import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from hexapod_control.cockpit.orders import LONGEST_NAME
from hexapod_control.cockpit.reports import LONGEST_TEXT, REPORT_LIFE, Reports
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.scene.figure import Figure
from hexapod_control.signals import PostureMode, State
from hexapod_control.tasks.requests import Report

_STATE_LIFE = 1.0  # s
_MOST_SEQUENCES = 60  # any node may write to their topic
_LOAD_SMOOTHING = 0.2  # a frame, since a servo's load swings with each step
_DIGITS = 4  # of metres and radians
_DEGREES = re.compile(r"(-?\d{1,3}) °C")


class Instruments:
    """What is not measured, or no longer heard, is None. `now_s` is monotonic, in seconds."""

    def __init__(self, robot: Robot) -> None:
        self._robot, self._figure = robot, Figure(robot)
        self.legs_out: list[str] = []
        self.gait = self.posture = ""
        self._state, self._state_at = State(), -math.inf
        self.reports = Reports()
        self._sequences: list[str] = []
        self.put_task(Report())
        self._volts, self._volts_at = math.nan, -math.inf
        servos = zip(robot.joint_names, robot.actuators, strict=True)
        self._stall_torques = {joint: servo.stall_torque for joint, servo in servos}
        self._loads: dict[str, float] = {}

    def put_state(self, state: State, now_s: float) -> None:
        """Take a tick's estimate."""
        body, pose = state.body, state.odometry.pose
        if all(np.isfinite(values).all() for values in (body.joints, body.feet, pose)):
            self._state, self._state_at = state, now_s

    def put_legs_out(self, names: str) -> None:
        """Take the legs that are out of use, with commas between them."""
        given = [name.strip() for name in names.split(",")]
        self.legs_out = [leg for leg in LEG_NAMES if leg in given]

    def put_sequences(self, names: str) -> None:
        """Take those that the robot can play, with commas between them."""
        given = [name for name in names.split(",") if 0 < len(name) <= LONGEST_NAME]
        self._sequences = given[:_MOST_SEQUENCES]

    def put_task(self, report: Report) -> None:
        """Take the robot's word on the newest goal or sequence."""
        self._task = {
            "number": report.number,
            "name": report.name[:LONGEST_NAME],
            "state": report.stage.value,
            "words": report.message[:LONGEST_TEXT],
        }

    def put_battery(self, volts: float, now_s: float) -> None:
        """Take the supply's voltage."""
        self._volts, self._volts_at = volts, now_s

    def put_efforts(self, joints: Sequence[str], efforts: Sequence[float]) -> None:
        """Take each frame's torques in N m; there are none where the servos tell no load."""
        for joint, effort in zip(joints, efforts, strict=False):
            if joint in self._stall_torques and math.isfinite(effort):
                load = min(abs(effort) / self._stall_torques[joint], 1.0)
                before = self._loads.get(joint, load)
                self._loads[joint] = before + _LOAD_SMOOTHING * (load - before)

    def frame(self, now_s: float) -> dict[str, Any]:
        """All but the map, ready for JSON."""
        value, live = partial(self.reports.value, now_s=now_s), now_s - self._state_at < _STATE_LIFE
        has_volts = now_s - self._volts_at < REPORT_LIFE and math.isfinite(self._volts)
        joints = self._robot.joint_names
        heats = [value("servo temperature", f"{joint} temperature") for joint in joints]
        return self.reports.situation(now_s) | {
            "gait": self.gait[:LONGEST_NAME],
            "gaitAtWork": value("gait at work", "gait"),
            "topSpeed": value("gait at work", "top speed"),
            "posture": self.posture[:LONGEST_NAME],
            "postureAtWork": value("posture", "at work"),
            "overridden": value("commands", "source") == "pad",
            "task": self._task,
            "sequences": self._sequences,
            "legsOut": self.legs_out,
            "warnings": self.reports.warnings(now_s),
            "volts": round(self._volts, 1) if has_volts else None,
            "heat": [int(found[1]) if (found := _DEGREES.match(heat)) else None for heat in heats],
            "load": [
                round(100 * self._loads[joint]) if live and joint in self._loads else None
                for joint in joints
            ],
            "scene": self._scene() if live else None,
        }

    def _scene(self) -> dict[str, Any]:
        state = self._state
        return {
            "pose": state.odometry.pose.round(_DIGITS).tolist(),
            "legs": self._figure.legs(state.body.joints).round(_DIGITS).tolist(),
            "feet": np.where(state.slipping, 2, state.body.contact).tolist(),
            "tiltMeasured": state.body.best_posture >= PostureMode.LEVEL,
            "out": [leg in self.legs_out for leg in LEG_NAMES],
        }
