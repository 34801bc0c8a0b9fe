"""The IMU and the feet, checked as they arrive and latched once a tick."""

import math
from collections.abc import Sequence

import numpy as np

from hexapod_control.kinematics.rotation import roll_pitch_yaw
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.safety.stuck import FootWatch, ImuWatch
from hexapod_control.signals import Reading, Sensors
from hexapod_control.status import Level, Status

_SILENCE = 0.25
_START_UP = 3.0
_LOADED = 0.5  # N; Tikam's threshold of contact
# Beyond the range of any sensor that a hexapod carries, in rad/s, m/s² or N.
_ABSURD = 1e4
_NO_FORCE = (0.0, 0.0, 0.0)
_STARTING, _SILENT, _STUCK = "starting", "silent", "stuck"


class SensorLatch:
    """Holds the newest samples, and marks a silent or stuck sensor as not ok.

    A sample with an impossible number counts as silence. `now_s` is monotonic, in seconds.
    """

    def __init__(self, has_imu: bool, has_forces: bool) -> None:
        self._has_imu, self._has_forces = has_imu, has_forces
        self._imu: tuple[tuple[float, ...], ...] = ()
        self._forces: dict[str, tuple[float, ...]] = dict.fromkeys(LEG_NAMES, _NO_FORCE)
        self._heard_at: dict[str, float] = {}
        self._troubles = dict.fromkeys(("imu", *LEG_NAMES), _STARTING)
        self._imu_watch = ImuWatch()
        self._foot_watches = [FootWatch() for _ in LEG_NAMES]
        self._began_at = math.inf

    def put_imu(
        self,
        quaternion: Sequence[float],
        rate: Sequence[float],
        acceleration: Sequence[float],
        now_s: float,
    ) -> None:
        """Take a sample of `base_link`: x, y, z, w in east-north-up, rad/s and m/s²."""
        if 0.5 < math.hypot(*quaternion) < 2 and math.hypot(*rate, *acceleration) < _ABSURD:
            self._imu = tuple(quaternion), tuple(rate), tuple(acceleration)
            self._heard_at["imu"] = now_s

    def put_force(self, leg: str, force: Sequence[float], now_s: float) -> None:
        """Take the force on the foot of `lf`, `lm` and so on, in newtons."""
        if math.hypot(*force) < _ABSURD:
            self._forces[leg] = tuple(force)
            self._heard_at[leg] = now_s

    def latch(self, stamp_ns: int, now_s: float, reading: Reading) -> Sensors:
        """The sensors for one tick. Its `reading` tells what they ought to have felt."""
        self._began_at = min(self._began_at, now_s)
        sensors = Sensors(stamp_ns)
        if self._has_imu:
            stuck = self._imu_watch.is_stuck(self._imu, reading.mode, reading.positions, now_s)
            if self._judge("imu", stuck, now_s):
                sensors.imu_ok = True
                sensors.attitude[:] = roll_pitch_yaw(self._imu[0])
                sensors.rate[:], sensors.acceleration[:] = self._imu[1:]
        if self._has_forces:
            self._latch_forces(sensors, reading, now_s)
        return sensors

    def statuses(self) -> list[Status]:
        """A row for the IMU and one for the feet, where the robot has them."""
        rows = (("imu", ("imu",), self._has_imu), ("foot forces", LEG_NAMES, self._has_forces))
        return [self._status(name, parts) for name, parts, present in rows if present]

    def _latch_forces(self, sensors: Sensors, reading: Reading, now_s: float) -> None:
        joints = reading.positions.reshape(len(LEG_NAMES), -1)
        airborne = reading.airborne.tolist()
        loaded = [force[2] > _LOADED for force in self._forces.values()]
        usable = []
        for i, (leg, force) in enumerate(self._forces.items()):
            stuck = self._foot_watches[i].is_stuck(
                force,
                reading.mode,
                joints[i],
                now_s,
                loaded=loaded[i],
                airborne=airborne[i],
                on_ground=any(loaded),
            )
            usable.append(force if self._judge(leg, stuck, now_s) else None)
        sensors.forces_ok = np.array([force is not None for force in usable])
        sensors.forces = np.array([force or _NO_FORCE for force in usable], float)

    def _judge(self, part: str, stuck: bool, now_s: float) -> bool:
        if part not in self._heard_at:
            trouble = _STARTING if now_s - self._began_at < _START_UP else _SILENT
        elif now_s - self._heard_at[part] > _SILENCE:
            trouble = _SILENT
        else:
            trouble = _STUCK if stuck else ""
        self._troubles[part] = trouble
        return not trouble

    def _status(self, name: str, parts: Sequence[str]) -> Status:
        values = {part: self._troubles[part] or "ok" for part in parts}
        findings = [
            f"{', '.join(affected)} {trouble}"
            for trouble in (_SILENT, _STUCK)
            if (affected := [part for part in parts if values[part] == trouble])
        ]
        if findings:
            message = f"{'; '.join(findings)}; using the best posture mode left"
            return Status(name, Level.WARN, message, values)
        return Status(name, Level.OK, _STARTING if _STARTING in values.values() else "ok", values)
