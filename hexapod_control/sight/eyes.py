"""All of a robot's range sensors: frames and states in; records for the map, and health, out."""

from collections import deque
from math import inf

import numpy as np

from hexapod_control.ground.sighting import RECORD, Records, cell_size
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.robot.sight import SightSpec
from hexapod_control.sight.camera import Camera
from hexapod_control.sight.frames import Beam, Cloud, Frame
from hexapod_control.sight.poses import MEMORY, Pose, Poses
from hexapod_control.sight.ranger import Ranger
from hexapod_control.signals import State
from hexapod_control.status import Level, Reason, Status

_SILENCE, _START = 1.0, 5.0  # s without a frame, and before the first
_FROZEN_FOR, _FROZEN_OVER = 1.0, 4  # s, and cells of travel, with nothing but the same frame
_DIM, _BRIGHT_AGAIN = 0.55, 0.7  # of the rays at the floor
_EARLY = 0.9  # of the period; frames do not come evenly
_AHEAD = 0.3  # s by which a stamp may be newer than the newest tick
_BLIND = ", so the robot walks without it"


class _Eye:
    """One sensor. Times are monotonic seconds, and stamps are nanoseconds."""

    def __init__(self, robot: Robot, spec: SightSpec, poses: Poses) -> None:
        self.spec, self._poses, self._cell = spec, poses, cell_size(robot)
        self.sensor = (Ranger if spec.kind == "range" else Camera)(robot, spec, poses)
        self.heard = self.used = -inf
        self.refusal = ""
        self.arrivals: deque[float] = deque(maxlen=30)
        self._waiting: deque[tuple[int, Frame]] = deque(maxlen=8)
        self._last: Frame | None = None
        self._changed = 0.0, 0.0  # the time and the travel
        self._frozen = self._dim = False
        self._clock_error = 0.0
        self._returns: deque[float] = deque(maxlen=5)

    def put(self, stamp: int, frame: Frame, now: float) -> None:
        self.used, self.refusal, travel = now, "", self._poses.travel
        numbers = frame.range if isinstance(frame, Beam) else frame.points
        repeated = frame.same_as(self._last) and bool(np.isfinite(numbers).any())
        if not repeated:
            self._last, self._changed = frame, (now, travel)
        since, then = self._changed
        self._frozen = now - since > _FROZEN_FOR and travel - then > _FROZEN_OVER * self._cell
        # An old picture under a new stamp would be put in the wrong place. A distance may recur.
        if not (self._frozen or (repeated and isinstance(frame, Cloud) and travel - then > 0.002)):
            self._waiting.append((stamp, frame))

    def look(self, newest: int) -> list[Records]:
        found = []
        while self._waiting:
            stamp, frame = self._waiting[0]
            age = (newest - (stamp or newest)) * 1e-9  # some drivers leave the stamp at zero
            if -_AHEAD < age < 0.0:
                break
            self._waiting.popleft()
            self._clock_error = 0.0 if 0.0 <= age < MEMORY else age
            if pose := self._poses.at(stamp or newest):
                found.append(self._see(frame, pose))
        return found

    def trouble(self, now: float, started: float) -> str:
        topic = self.spec.topic
        if now - self.heard > _SILENCE and (self.heard > -inf or now - started > _START):
            return Reason(f"is silent: nothing comes on {topic}{_BLIND}", "start its driver")
        if self.refusal:
            return Reason.of(self.refusal).within("{}" + _BLIND)
        if self._frozen:
            return Reason(f"is frozen: {topic} only repeats itself{_BLIND}", "restart its driver")
        if self._clock_error:
            off = f"{abs(self._clock_error):.1f} s {'old' if self._clock_error > 0 else 'ahead'}"
            cure = "restart its driver, or give it the robot's clock"
            return Reason(f"has stamps that are {off}{_BLIND}", cure)
        if self._dim:
            return Reason(
                f"gets only {np.median(self._returns):.0%} of its rays back: the floor is dark,"
                " shiny, in sunlight or not there, and what it misses is unknown ground",
                "choose a feeling gait here",
            )
        return self.sensor.complaint()

    def _see(self, frame: Frame, pose: Pose) -> Records:
        records = self.sensor.see(frame, pose)  # type: ignore[arg-type]
        if self.sensor.returned is not None:
            self._returns.append(self.sensor.returned)
            few = np.median(self._returns) < (_BRIGHT_AGAIN if self._dim else _DIM)
            self._dim = bool(few) and len(self._returns) == self._returns.maxlen
        return records


class Eyes:
    """`now` is monotonic, in seconds. A frame waits for the first tick after its stamp."""

    def __init__(self, robot: Robot) -> None:
        self._poses = Poses(robot)
        self._eyes = {name: _Eye(robot, spec, self._poses) for name, spec in robot.sight.items()}
        self._started = inf

    def wants(self, name: str, now: float) -> bool:
        """A frame has come; say whether it is worth decoding."""
        eye = self._eyes[name]
        eye.heard = now
        eye.arrivals.append(now)
        return now - eye.used >= _EARLY * eye.sensor.period

    def put(self, name: str, stamp: int, frame: Frame, now: float) -> None:
        """Take a frame with its stamp, in nanoseconds of the clock that names the ticks."""
        self._eyes[name].put(stamp, frame, now)

    def refuse(self, name: str, reason: str, now: float) -> None:
        """A frame could not be read."""
        self._eyes[name].refusal, self._eyes[name].used = reason, now

    def step(self, state: State, now: float) -> Records:
        """Take a tick's state, and give the records of the frames that it lets be placed."""
        self._started = min(self._started, now)
        self._poses.add(state)
        found = [records for eye in self._eyes.values() for records in eye.look(state.stamp)]
        return np.concatenate(found) if found else np.zeros(0, RECORD)

    def statuses(self, now: float) -> list[Status]:
        """A row for each sensor, such as `sight front`."""
        rows = []
        for name, eye in self._eyes.items():
            trouble, share = eye.trouble(now, self._started), eye.sensor.returned
            rate = len(eye.arrivals) / (now - eye.arrivals[0] + TICK) if eye.arrivals else 0.0
            values = {"topic": eye.spec.topic, "rate": f"{rate:.0f} Hz"}
            values |= {} if share is None else {"returned": f"{share:.0%}"}
            level = Level.WARN if trouble else Level.OK
            rows.append(Status(f"sight {name}", level, trouble or "ok", values))
        return rows
