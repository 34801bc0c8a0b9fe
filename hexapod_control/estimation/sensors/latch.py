"""The IMU and the feet, checked as they arrive and latched once a tick."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hexapod_control.estimation.imu.latch import ImuLatch
from hexapod_control.estimation.sensors.lateness import Lateness
from hexapod_control.estimation.sensors.stuck import FootWatch
from hexapod_control.estimation.sensors.touch import TouchWatch
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.signals import Reading, Sensors
from hexapod_control.status import Level, Reason, Status

_SILENCE = 0.25
_START_UP = 3.0
_LOADED = 0.5  # N; Tikam's threshold of contact
_ABSURD = 1e4  # N; beyond the range of any sensor that a hexapod carries
_NO_FORCE = (0.0, 0.0, 0.0)
_STARTING, _SILENT, _STUCK, _LATE = "starting", "silent", "stuck", "late"
_TOUCH_PARTS = tuple(f"{leg} touch" for leg in LEG_NAMES)
_NONSENSE = "its last message held NaN or an impossible number"
_FALLING_BACK = Reason("using the best posture mode left", "check the sensor and its cable")
_LOOSE_SWITCH = Reason("", "check the switch and its wires")
_TOO_SLOW = Reason(
    "the computer or the network cannot keep up, so old samples are left out",
    "close other programs",
)


class SensorLatch:
    """Holds the newest samples, and marks a silent, stuck, late or lying sensor as not ok.

    A sample with an impossible number counts as silence. `now_s` is monotonic, in seconds.
    `stamp_s` is when a sample was made, on any clock, or zero if that is not known.
    The feet have switches or force-sensing resistors if the robot has a `touch` section.
    """

    def __init__(self, robot: Robot, has_imu: bool, has_forces: bool) -> None:
        self._has_imu, self._has_forces = has_imu, has_forces
        self._imu, self._imu_talks_nonsense = ImuLatch(robot), False
        self._forces: dict[str, tuple[float, ...]] = dict.fromkeys(LEG_NAMES, _NO_FORCE)
        self._heard_at: dict[str, float] = {}
        self._troubles = dict.fromkeys(("imu", *LEG_NAMES, *_TOUCH_PARTS), _STARTING)
        self._lateness = {part: Lateness() for part in self._troubles}
        self._foot_watches = [FootWatch() for _ in LEG_NAMES]
        self._has_touch = robot.touch is not None
        self._pressed = dict.fromkeys(LEG_NAMES, False)
        self._touch_watches = [TouchWatch() for _ in LEG_NAMES]
        self._began_at = math.inf

    @property
    def awaits_imu(self) -> bool:
        """Whether the IMU has yet to say which way is up, and still has time to start."""
        return self._has_imu and self._troubles["imu"] == _STARTING

    def put_imu(
        self,
        quaternion: Sequence[float] | None,
        rate: Sequence[float],
        acceleration: Sequence[float],
        now_s: float,
        *,
        turned: bool = True,
        stamp_s: float = 0.0,
    ) -> None:
        """Take a sample of `base_link`: x, y, z, w in east-north-up, rad/s and m/s².

        The quaternion is None, or all zeros, from an IMU that has none. `turned` is false if the
        robot file's mounting was not applied, because the driver's own frame is `base_link`.
        Without an orientation every sample is needed.
        """
        taken = self._imu.put(quaternion, rate, acceleration, now_s, turned, stamp_s)
        self._imu_talks_nonsense = not taken
        if taken:
            self._heard_at["imu"] = now_s
            self._lateness["imu"].hear(stamp_s, now_s)

    def put_force(
        self, leg: str, force: Sequence[float], now_s: float, stamp_s: float = 0.0
    ) -> None:
        """Take the force on the foot of `lf`, `lm` and so on, in newtons."""
        if math.hypot(*force) < _ABSURD:
            self._forces[leg] = tuple(force)
            self._heard_at[leg] = now_s
            self._lateness[leg].hear(stamp_s, now_s)

    def put_touch(self, leg: str, touching: bool, now_s: float) -> None:
        """Take the state of a foot's switch. It must be repeated, also while it does not change."""
        self._pressed[leg], self._heard_at[f"{leg} touch"] = touching, now_s

    def latch(self, stamp_ns: int, now_s: float, reading: Reading) -> Sensors:
        """The sensors for one tick. Its `reading` tells what they ought to have felt."""
        self._began_at = min(self._began_at, now_s)
        sensors = Sensors(stamp_ns)
        if self._has_touch:
            self._latch_touch(sensors, reading, now_s)
        if self._has_imu:
            alive = self._judge("imu", self._imu.is_stuck(reading, now_s), now_s)
            late = self._troubles["imu"] == _LATE
            self._imu.latch(sensors, reading, alive or late, late)
        if self._has_forces:
            self._latch_forces(sensors, reading, now_s)
        return sensors

    def statuses(self) -> list[Status]:
        """A row for each kind of sensor that the robot has."""
        rows = [self._imu_status()] if self._has_imu else []
        if self._has_forces:
            rows.append(self._status("foot forces", LEG_NAMES))
        if self._has_touch:
            rows.append(self._status("foot touch", _TOUCH_PARTS, _LOOSE_SWITCH))
        return rows

    def _imu_status(self) -> Status:
        if not self._troubles["imu"] and (overturning := self._imu.overturning()):
            row = Status("imu", Level.WARN, overturning, {"imu": "overturned"})
        elif not self._troubles["imu"] and (lie := self._imu.lie()):
            row = Status("imu", Level.WARN, Reason.of(lie, _FALLING_BACK), {"imu": "not believed"})
        elif not self._troubles["imu"] and (flaw := self._imu.flaw()):
            row = Status("imu", Level.WARN, flaw, {"imu": "ok"})
        elif self._troubles["imu"] == _SILENT and self._imu_talks_nonsense:
            row = self._status("imu", ("imu",), Reason.of(_NONSENSE, _FALLING_BACK))
        else:
            row = self._status("imu", ("imu",))
        return replace(row, values=row.values | self._imu.figures())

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

    def _latch_touch(self, sensors: Sensors, reading: Reading, now_s: float) -> None:
        for i in np.flatnonzero(reading.touch_read).tolist():
            self.put_touch(LEG_NAMES[i], bool(reading.touching[i]), now_s)
        on_ground = any(watch.touching and not watch.is_stuck for watch in self._touch_watches)
        for i, (leg, watch) in enumerate(zip(LEG_NAMES, self._touch_watches, strict=True)):
            watch.take(self._pressed[leg], bool(reading.airborne[i]), on_ground)
            sensors.touch_ok[i] = ok = self._judge(_TOUCH_PARTS[i], watch.is_stuck, now_s)
            sensors.touching[i] = ok and watch.touching

    def _judge(self, part: str, stuck: bool, now_s: float) -> bool:
        if part not in self._heard_at:
            trouble = _STARTING if now_s - self._began_at < _START_UP else _SILENT
        elif now_s - self._heard_at[part] > _SILENCE:
            trouble = _SILENT
        elif self._lateness[part].is_late(now_s):
            trouble = _LATE
        else:
            trouble = _STUCK if stuck else ""
        self._troubles[part] = trouble
        return not trouble

    def _status(self, name: str, parts: Sequence[str], then: str = _FALLING_BACK) -> Status:
        values = {part: self._troubles[part] or "ok" for part in parts}
        findings = [
            f"{', '.join(affected)} {trouble}"
            for trouble in (_SILENT, _STUCK, _LATE)
            if (affected := [part for part in parts if values[part] == trouble])
        ]
        if findings:
            message = Reason.of(*findings, _TOO_SLOW if _LATE in values.values() else then)
            return Status(name, Level.WARN, message, values)
        return Status(name, Level.OK, _STARTING if _STARTING in values.values() else "ok", values)
