"""The newest word on the robot, gathered into the frames that the pages show."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hexapod_control.cockpit.cures import cure_for
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.scene.figure import Figure
from hexapod_control.signals import Floats, PostureMode, State
from hexapod_control.status import Level, Status

_STATE_LIFE = 1.0  # s
_REPORT_LIFE = 5.0  # s; each node reports once a second
_MOST_ROWS, _LONGEST_TEXT = 100, 500  # any node may write to `diagnostics`
_MOST_PLACES = 2000  # or to `ground`
_LOAD_SMOOTHING = 0.1  # a tick, since a servo's load swings with each step
_DIGITS = 4  # of metres and radians
_DEGREES = re.compile(r"(-?\d{1,3}) °C")

Places = list[list[float]]
"""The map of the ground: x, y and z in `odom`, and the kind. A new map is a new list."""


class Instruments:
    """What is not measured, or no longer heard, is None. `now_s` is monotonic, in seconds."""

    def __init__(self, robot: Robot) -> None:
        self._robot, self._figure = robot, Figure(robot)
        self.ground: Places = []
        self.legs_out: list[str] = []
        self.gait = self.posture = ""
        self._state, self._state_at = State(), -math.inf
        self._rows: dict[str, tuple[float, Status]] = {}
        self._volts, self._volts_at = math.nan, -math.inf
        servos = zip(robot.joint_names, robot.actuators, strict=True)
        self._stall_torques = {joint: servo.stall_torque for joint, servo in servos}
        self._loads: dict[str, float] = {}

    def put_state(self, state: State, now_s: float) -> None:
        """Take a tick's estimate."""
        body, pose = state.body, state.odometry.pose
        if all(np.isfinite(values).all() for values in (body.joints, body.feet, pose)):
            self._state, self._state_at = state, now_s

    def put_ground(self, points: Floats) -> None:
        """Take the whole map, oldest first. Its numbers are finite."""
        self.ground = points[-_MOST_PLACES:].round(_DIGITS).tolist()

    def put_legs_out(self, names: str) -> None:
        """Take the legs that are out of use, with commas between them."""
        given = [name.strip() for name in names.split(",")]
        self.legs_out = [leg for leg in LEG_NAMES if leg in given]

    def put_statuses(self, statuses: Iterable[Status], now_s: float) -> None:
        """Take one node's rows of `diagnostics`."""
        rows = {name: row for name, row in self._rows.items() if now_s - row[0] < _REPORT_LIFE}
        for status in statuses:
            if status.name in rows or len(rows) < _MOST_ROWS:
                rows[status.name] = now_s, status
        self._rows = rows

    def put_battery(self, volts: float, now_s: float) -> None:
        """Take the supply's voltage."""
        self._volts, self._volts_at = volts, now_s

    def put_efforts(self, joints: Sequence[str], efforts: Sequence[float]) -> None:
        """Take each tick's torques in N m; there are none where the servos tell no load."""
        for joint, effort in zip(joints, efforts, strict=False):
            if joint in self._stall_torques and math.isfinite(effort):
                load = min(abs(effort) / self._stall_torques[joint], 1.0)
                before = self._loads.get(joint, load)
                self._loads[joint] = before + _LOAD_SMOOTHING * (load - before)

    def frame(self, now_s: float) -> dict[str, Any]:
        """All but the map, ready for JSON."""
        rows = {name: row for name, (at, row) in self._rows.items() if now_s - at < _REPORT_LIFE}
        live = now_s - self._state_at < _STATE_LIFE
        # The row has the mode and its reason of one moment; the topic `mode` has no reason.
        mode, _, reason = rows["mode"].message.partition(": ") if "mode" in rows else ("", "", "")
        troubles = [row for row in rows.values() if row.level > Level.OK]
        has_volts = now_s - self._volts_at < _REPORT_LIFE and math.isfinite(self._volts)
        joints = self._robot.joint_names
        heats = [_value(rows, "servo temperature", f"{joint} temperature") for joint in joints]
        return {
            "mode": mode[:_LONGEST_TEXT] or None,
            "reason": reason[:_LONGEST_TEXT],
            "gait": self.gait[:_LONGEST_TEXT],
            "posture": self.posture[:_LONGEST_TEXT],
            "postureAtWork": _value(rows, "posture", "at work"),
            "overridden": _value(rows, "commands", "source") == "pad",
            "legsOut": self.legs_out,
            "warnings": [_warning(row) for row in sorted(troubles, key=lambda row: -row.level)],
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


def _value(rows: dict[str, Status], name: str, key: str) -> str:
    return rows[name].values.get(key, "")[:_LONGEST_TEXT] if name in rows else ""


def _warning(row: Status) -> dict[str, Any]:
    return {
        "name": row.name[:_LONGEST_TEXT],
        "grave": row.level > Level.WARN,
        "message": row.message[:_LONGEST_TEXT],
        "cure": cure_for(row),
    }
