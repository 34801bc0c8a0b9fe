"""Taking requests, one at a time, and turning each into the `Aim` of a tick's command.

The gait stage does the work and says how it ended. Only aims reach it, so a bag replays without
the file of sequences. Times are seconds on a steady clock.
"""

from collections import deque
from dataclasses import replace
from math import inf, isfinite

import numpy as np

from hexapod_control.errors import HexapodError, OptionError
from hexapod_control.robot.document import shown
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Aim, Frame, Mode, Outcome, Progress, Task
from hexapod_control.status import Reason
from hexapod_control.tasks.requests import (
    ENDINGS,
    MoveFoot,
    Report,
    Request,
    Stage,
    WalkTo,
    leg_number,
)
from hexapod_control.tasks.sequences import (
    Sequence,
    Step,
    check_pose,
    find_sequence,
    load_sequences,
)

SLOWEST_SPEED, USUAL_SPEED = 0.04, 0.35
"""Of `gait.max_speed`, for `walk_to`."""
_FURTHEST = 100.0  # m from the frame's origin; a goal beyond is in the wrong unit
_LONGEST_PERIOD = 3.0  # s; equal requests that are further apart are no stream
_FRAMES = {frame.name.lower(): frame for frame in Frame if frame is not Frame.FOOTHOLD}


class Desk:
    """A new request ends the one before. A foot that was moved stays until the aim is given up.

    A request may be repeated. As with a velocity, a stream that outlasts a halt must first pause.
    """

    def __init__(self, robot: Robot) -> None:
        self._robot, self._timeout = robot, robot.safety.command_timeout
        self.report = Report()
        self.speed = USUAL_SPEED * robot.gait.max_speed
        """Of `walk_to`, in m/s."""
        self.sequences = load_sequences()
        self._aim, self._aims_made = Aim(), 0
        self._steps: deque[Aim] = deque()
        self._title, self._length = "", 0
        self._began = self._kept_alive = self._heard_at = -inf
        self._request: Request | None = None
        self._is_barred, self._heard = False, (0, Outcome.PENDING)

    @property
    def walks(self) -> bool:
        """Whether it is sending the robot somewhere."""
        return self._aim.task is Task.WALK

    def put(self, request: Request, now_s: float) -> None:
        """Take a request. One that makes no sense is refused in `report`."""
        unfinished = self.report.stage is Stage.UNDER_WAY
        is_repeat = request == self._request and now_s - self._heard_at < _LONGEST_PERIOD
        self._request, self._heard_at, self._is_barred = request, now_s, self._is_barred & is_repeat
        if is_repeat and (unfinished or self._is_barred):
            return
        more_feet = unfinished and self.report.name == request.name == MoveFoot.name
        if unfinished and not more_feet:
            self.cancel()
        self._title, self._length = request.name, 0
        self.report = Report(self.report.number + 1, request.name)
        try:
            if isinstance(request, WalkTo):
                aims = [self._walk(request)]
            elif isinstance(request, MoveFoot):
                aims = [self._move(request, self._aim if more_feet else Aim())]
            else:
                aims = self._play(find_sequence(request.text, self.sequences))
        except HexapodError as error:
            self._say(Stage.REFUSED, Reason(*str(error).rsplit("; ", 1)))
            return
        self._steps, self._began = deque(aims), now_s
        self._take_the_next()
        self._say(Stage.UNDER_WAY, Reason("under way"))

    def keep_alive(self, now_s: float) -> None:
        """From now on the present task, or one that begins soon, lapses if these calls stop."""
        self._kept_alive = now_s

    def cancel(self, why: str = "it was cancelled") -> None:
        """Stop walking, and put the feet back."""
        had_a_task, self._aim = self._aim.task is not Task.NONE, Aim()
        if had_a_task:
            self._say(Stage.STOPPED, Reason.of(why))

    def release(self) -> None:
        """Cancel on purpose, after which nothing that is past has a hold on the next task."""
        self.cancel()
        self._kept_alive = self._heard_at = -inf

    def latch(self, now_s: float, mode: Mode, overruled: str) -> Aim:
        """The aim for one tick. `overruled` says what else has the robot, if anything has."""
        self._is_barred |= (halted := mode in (Mode.STOPPED, Mode.FAULT))
        if self._aim.task is Task.NONE:
            return self._aim
        if self.walks and self._aim.speed != self.speed:
            self._aim = replace(self._aim, speed=self.speed)
        was_kept = self._kept_alive >= self._began - self._timeout
        if not mode.is_up:
            cure = "call reset" if halted else "call stand, and wait"
            self.cancel(Reason(f"the robot's mode is {mode.name.lower()}", cure))
        elif overruled:
            self.cancel(overruled)
        elif was_kept and now_s - self._kept_alive > self._timeout:
            self.cancel("its sender fell silent on keep_alive")
        return self._aim

    def follow(self, progress: Progress) -> None:
        """Take the gait stage's word after a tick."""
        last, self._heard = self._heard, (progress.aim, progress.outcome)
        is_ours = self._aim.task is not Task.NONE and progress.aim == self._aim.number
        if not is_ours or self._heard == last or progress.outcome is Outcome.PENDING:
            return
        if progress.outcome is Outcome.DONE and self._steps:
            self._take_the_next()
            return
        stage, reason = ENDINGS[progress.outcome]
        if self._length and stage is not Stage.DONE:
            reason = reason.within(f"in pose {self._length - len(self._steps)}, {{}}")
        self._say(stage, reason)
        if self._aim.task is not Task.PLACE or stage is Stage.STOPPED:
            self._aim = Aim()

    def _say(self, stage: Stage, reason: Reason) -> None:
        message = reason.within(f"{self._title}: {{}}")
        self.report = replace(self.report, stage=stage, message=message)

    def _take_the_next(self) -> None:
        self._aims_made += 1
        self._aim = replace(self._steps.popleft(), number=self._aims_made)

    def _walk(self, request: WalkTo) -> Aim:
        goal = request.x, request.y, request.yaw or 0.0
        _check(*goal[:2])
        if not isfinite(goal[2]):
            raise OptionError("the heading is no number; give radians, or a unit quaternion")
        self._title = f"walk_to ({request.x:.2f}, {request.y:.2f})"
        aim = Aim(task=Task.WALK, frame=_frame(request.frame), goal=np.array(goal, float))
        return replace(aim, turns=request.yaw is not None)

    def _move(self, request: MoveFoot, others: Aim) -> Aim:
        leg = leg_number(request.leg)
        self._title, frame = f"move_foot {request.leg}", _frame(request.frame)
        _check(*request.point)
        aim = Aim(task=Task.PLACE, frame=frame)
        if others.frame is frame:
            aim.moved, aim.feet = others.moved.copy(), others.feet.copy()
        aim.moved[leg], aim.feet[leg] = True, request.point
        return aim

    def _play(self, sequence: Sequence) -> list[Aim]:
        self._title, aims = f"play {sequence.name}", []
        for number, step in enumerate((*sequence.steps, Step()), 1):
            aim = Aim(task=Task.POSE, frame=Frame.FOOTHOLD, seconds=step.seconds)
            aim.body = np.array((*step.shift, *step.turn))
            check_pose(self._robot, aim.body, f"pose {number}")
            for name, offset in step.feet.items():
                aim.moved[leg_number(name)], aim.feet[leg_number(name)] = True, offset
            aims.append(aim)
        self._length = len(aims)
        return aims


def check_speed(robot: Robot, speed: float) -> None:
    """Raise `OptionError` unless `walk_to` can have this speed, in m/s."""
    top = robot.gait.max_speed
    if not SLOWEST_SPEED * top <= speed <= top:
        raise OptionError(
            f"a speed of {speed:g} m/s is out of range; give {SLOWEST_SPEED * top:g} to {top:g}"
        )


def _frame(name: str) -> Frame:
    if name not in _FRAMES:
        raise OptionError(f"the frame {shown(name)} is unknown; use {', '.join(_FRAMES)}")
    return _FRAMES[name]


def _check(*coordinates: float) -> None:
    if not all(abs(value) <= _FURTHEST for value in coordinates):
        raise OptionError(f"a coordinate is NaN or beyond {_FURTHEST:g} m; give metres")
