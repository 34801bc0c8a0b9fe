"""Letting ticks pass until the robot has done something, or has a reason why not."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import inf

from hexapod_control.client.link import Link
from hexapod_control.control.modes import HALTED
from hexapod_control.errors import (
    BlockedError,
    MotionError,
    NoGroundError,
    RefusedError,
    StoppedError,
    TimedOutError,
)
from hexapod_control.safety.commands import PAD_TOOK_OVER, WITHHELD
from hexapod_control.safety.velocity_source import STILL
from hexapod_control.signals import Activity, Floats, Mode, Outcome
from hexapod_control.tasks.notices import NoticeWatch, outcome_of
from hexapod_control.tasks.requests import ENDINGS, MoveFoot, Report, Request, Stage

PATIENCE = 120.0
"""Seconds for anything that has no length of its own; a robot with lead screws is slow."""
_ANSWER_TICKS = 6  # within which what was sent shows in the robot's signals
_WAKING = 5.0  # s for which a robot that has granted `stand` may still seem limp
_POSING_SPEED, _POSE_SETTLES = 0.45, 0.5  # of the lift speed; s
_ERRORS: dict[Stage, type[MotionError]] = {
    Stage.REFUSED: RefusedError,
    Stage.BLOCKED: BlockedError,
    Stage.NO_GROUND: NoGroundError,
    Stage.STOPPED: StoppedError,
    Stage.TIMED_OUT: TimedOutError,
}


class Waiter:
    """Whatever ends a wait early, Ctrl-C too, stops the robot."""

    def __init__(self, link: Link) -> None:
        self.link, self._notices = link, NoticeWatch()
        self._is_driving = self.has_moved_it = False
        """Whether something that this script asked for may still be going on."""

    def until(self, what: str, is_done: Callable[[], object], seconds: float = PATIENCE) -> None:
        """`is_done` is asked after each tick, and may raise."""
        deadline = self.link.time + seconds
        while True:
            self.link.tick()
            if is_done():
                return
            if self.link.time >= deadline:
                raise TimedOutError(f"{what}: not done in {seconds:g} s, so the robot stops")

    def let_it_answer(self) -> None:
        """Wait until the robot's signals show what has been sent."""
        for _ in range(_ANSWER_TICKS):
            self.link.tick()

    def halt(self) -> None:
        """End any task and any velocity."""
        self._is_driving = self.has_moved_it = False
        self._notices = NoticeWatch()
        self.link.cancel()
        self.link.drive(STILL)
        self.let_it_answer()

    def pause(self, seconds: float) -> None:
        """Let time pass. Raises if a foot that this script holds up is taken from it."""
        link, end = self.link, self.link.time + seconds
        number, holds = link.report.number, self.has_moved_it and link.progress.placing

        def is_over() -> bool:
            if holds and ((report := link.report).stage is Stage.STOPPED or report.number > number):
                self.has_moved_it = False
                link.let_go()
                raise StoppedError(report.message)
            return link.time >= end - 1e-9

        self.until("wait", is_over, inf)

    def rest(self, what: str) -> None:
        """Wait until the robot stands still on all its feet."""

        def is_at_rest() -> bool:
            progress = self.link.progress
            is_busy = progress.placing or progress.restancing
            is_still = progress.activity is Activity.STANDING and not is_busy
            return self.mode_while_up(what) is Mode.STANDING and is_still

        self.until(what, is_at_rest)

    def mode_while_up(self, what: str) -> Mode:
        """The mode. Raises `StoppedError` unless the robot stands or walks."""
        if not (mode := self.link.state.mode).is_up:
            self.let_it_answer()  # the reason comes on another topic
            cure = "; call stand first" * (mode is Mode.LIMP and what != "stand")
            raise StoppedError(f"{what}: the robot's mode is {self.link.reason}{cure}")
        return mode

    def change_mode(self, request: str) -> None:
        """Make a request, and wait for the end of the rising or sitting that it begins."""
        link = self.link
        if refusal := link.request(request):
            raise RefusedError(f"{request}: {refusal}")
        self.let_it_answer()
        if request == "estop":
            return
        if request == "stand":
            awake_by = link.time + _WAKING
            self.until(request, lambda: link.state.mode is not Mode.LIMP or link.time > awake_by)
        self.until(request, lambda: link.state.mode not in (Mode.RISING, Mode.SITTING))
        if request == "stand" or link.state.mode in HALTED:
            self.mode_while_up(request)

    def perform(self, request: Request, seconds: float) -> None:
        """Ask for a task, and wait for its end. A foot that was moved stays where it got to."""
        if self._is_driving:  # a velocity that has not lapsed would end the task
            self.halt()
        link, number = self.link, self.link.report.number + 1
        with self._moving(name := request.name):
            link.send(request)
            self.until(name, lambda: link.report.number >= number, _WAKING)
            self.until(name, lambda: _is_over(link.report, number), seconds)
            self.mode_while_up(name)
        report = link.report
        if report.number > number or not isinstance(request, MoveFoot):
            self.has_moved_it = False
            link.let_go()
        if report.number > number:
            raise StoppedError(f"{name}: another program has asked for {report.name}")
        if report.stage is not Stage.STOPPED and not isinstance(request, MoveFoot):
            self.rest(name)
        if report.stage is not Stage.DONE:
            raise _ERRORS[report.stage](report.message)

    def drive(self, velocity: Sequence[float], seconds: float, stops: bool) -> None:
        """Send a velocity in each tick for so long."""
        link = self.link
        if link.progress.placing:
            self.halt()
            self.rest("drive")
        end, self._is_driving = link.time + seconds, True

        def goes_on() -> bool:
            self.mode_while_up("drive")
            if (command := link.command).by_pad:
                raise StoppedError(f"drive: {PAD_TOOK_OVER}")
            if command.withheld:
                raise StoppedError(f"drive: {WITHHELD[command.withheld]}")
            notice, is_over = link.progress.notice, link.time >= end - 1e-9
            outcome = outcome_of(notice) if is_over and stops else self._notices.step(notice)
            if outcome is not Outcome.PENDING and any(velocity):
                stage, reason = ENDINGS[outcome]
                raise _ERRORS[stage](f"drive: {reason}")
            if not is_over:
                link.drive(velocity)
            return not is_over

        with self._moving("drive"):
            link.drive(velocity)
            self.until("drive", lambda: not goes_on(), inf)
        if stops:
            self.halt()
            self.rest("drive")

    def pose(self, pose: Floats) -> None:
        """Send a body pose, and wait for as long as the posture stage takes to get there."""
        link = self.link
        change, radius = abs(pose - link.command.body_pose), abs(link.state.body.feet).max()
        way = max(change[:3].max(), radius * change[3:].max())
        end = link.time + way / (_POSING_SPEED * link.robot.gait.lift_speed) + _POSE_SETTLES
        link.pose(pose.tolist())
        self.until("set_body_pose", lambda: link.time >= end or link.command.by_pad, inf)
        if link.command.by_pad:
            raise StoppedError(f"set_body_pose: {PAD_TOOK_OVER}")
        self.mode_while_up("set_body_pose")

    @contextmanager
    def _moving(self, what: str) -> Iterator[None]:
        self.mode_while_up(what)
        self.has_moved_it = True
        try:
            yield
        except BaseException:
            self.halt()
            raise


def _is_over(report: Report, number: int) -> bool:
    return report.number > number or report.stage is not Stage.UNDER_WAY
