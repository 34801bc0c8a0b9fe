"""Which page drives, and the deadman: from the pages' orders to one operator's intent."""

import math
import threading
from collections import deque
from dataclasses import replace

from hexapod_control.cockpit.orders import Order
from hexapod_control.devices.operator.intent import Intent, IntentScale
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Mode
from hexapod_control.tasks.requests import Play, WalkTo

IDLE = 5.0
"""Seconds without an order after which another page may drive."""

_SILENCE = 0.7  # of the command timeout; the rest is for the stop to reach the gait
_REPEATS = 4  # a page repeats its sticks this often within that silence
_OLDEST_STICKS, _OLDEST_PRESS = 0.5, 3.0  # s for a frame's way there and the order's way back
_CALLS_APART = 0.15  # s; the nodes of the tick answer them, so they are rationed
_CALLS_WAITING = 4  # more than quick fingers make
_STOPS = 3  # the gait subscribes best-effort, so a stop is sent this many times
_STILL = (0.0, 0.0, 0.0)
_NOT_YOURS = "Another page is driving. From here you can only stop the robot."
_UNDRIVABLE: dict[Mode | None, str] = {
    None: "That press has ended, because there was no signal. Press again once there is.",
    Mode.LIMP: "The robot is limp. Press Stand first.",
    Mode.SITTING: "The robot is sitting down.",
    **dict.fromkeys((Mode.STOPPED, Mode.FAULT), "After Reset, press again to drive."),
}


class Helm:
    """A page is any object. `now_s` is monotonic, in seconds. Any thread may call.

    A velocity is passed on once and never repeated, so only a living page keeps the robot walking.
    A press that was refused or cut short is spent: it does nothing more, however long it is held.
    """

    def __init__(self, robot: Robot) -> None:
        self.scale = IntentScale(robot, 1.0)
        self._silence = _SILENCE * robot.safety.command_timeout
        self.repeat = self._silence / _REPEATS
        """Seconds between a page's messages while a stick is held."""
        self.pose: tuple[float, ...] = (0.0,) * 6
        """The body pose that was last ordered, in shares."""
        self.caller: object = None
        """The page that asked for the request or the choice that was last taken."""
        self.ordered_at = -math.inf
        self.spent: dict[object, str] = {}
        """The pages that hold a spent press, each with the reason."""
        self._lock = threading.Lock()
        self._mode: Mode | None = None
        self._driver: object = None
        self._called_at = -math.inf
        self._steered_at: float | None = None  # None while the sticks are at rest
        self._steering = self._bound_for = Order()
        self._stops_due = 0
        self._pose_due = False
        self._calls: deque[tuple[object, str, str]] = deque()

    def driver(self, now_s: float) -> object:
        """The page that drives, or None. Nobody drives a robot that cannot walk."""
        return self._driver if now_s - self.ordered_at < IDLE else None

    def follow(self, mode: Mode | None) -> None:
        """Take the robot's mode, which is None without a signal."""
        with self._lock:
            self._mode = mode
            if mode in _UNDRIVABLE:
                self._unseat(_UNDRIVABLE[mode])

    def give(self, page: object, order: Order, now_s: float) -> str:
        """Take an order. Returns why it is refused, or nothing."""
        if order.away:
            self.leave(page)
        with self._lock:
            if order.request == "estop":
                self._calls.clear()
                self._calls.append((page, "request", "estop"))
                self._called_at = -math.inf
                self._unseat(_UNDRIVABLE[Mode.STOPPED])
                return ""
            driver = self.driver(now_s)
            if order.sticks and not order.steers:
                self.spent.pop(page, None)
                if driver is page:
                    self.ordered_at = now_s
                    self._let_go()
            if order.away or not (order.steers or order.pose or order.calls):
                return ""
            refusal = "" if driver in (None, page) else _NOT_YOURS
            if order.steers:
                refusal = self.spent.get(page) or refusal or _UNDRIVABLE.get(self._mode, "")
                if refusal:
                    self.spent[page] = refusal
            # A link that has stalled delivers what a finger did long ago.
            if now_s - order.seen > (_OLDEST_STICKS if order.steers else _OLDEST_PRESS):
                refusal = refusal or "The connection is too slow to drive by."
            if not refusal:
                self._obey(page, order, now_s)
            return refusal

    def leave(self, page: object) -> None:
        """The page is hidden or gone."""
        with self._lock:
            if self._driver is page:
                self._unseat("")
            self.spent.pop(page, None)

    def take(self, now_s: float) -> Intent:
        """What to send to the robot now. Call it about once a tick."""
        with self._lock:
            if self._steered_at is not None and now_s - self._steered_at > self._silence:
                self._let_go()
            steering = Order(sticks=_STILL) if self._stops_due else self._steering
            self._steering, self._stops_due = Order(), max(self._stops_due - 1, 0)
            calls: dict[str, str] = {}
            if self._calls and now_s - self._called_at >= _CALLS_APART:
                self.caller, kind, name = self._calls.popleft()
                calls, self._called_at = {kind: name}, now_s
            pose = self.scale.body_pose(*self.pose) if self._pose_due else None
            self._pose_due = False
        intent = Intent(
            self.scale.velocity(*steering.sticks) if steering.sticks else None,
            pose,
            (calls["request"],) if "request" in calls else (),
            calls.get("gait"),
            calls.get("posture"),
            task=Play(calls["sequence"]) if "sequence" in calls else None,
        )
        return self._with_the_goal(intent, steering) if steering.sticks or steering.goal else intent

    def _with_the_goal(self, intent: Intent, order: Order) -> Intent:
        """A goal is sent once. After that only the deadman is passed on, until it is let go."""
        before, self._bound_for = self._bound_for, order
        if order.goal is None:
            return replace(intent, cancels=before.goal is not None)
        if (order.goal, order.speed) == (before.goal, before.speed):
            return replace(intent, keeps_alive=True)
        self.caller = self._driver
        (x, y), speed = order.goal, self.scale.velocity(order.speed, 0.0, 0.0)[0]
        return replace(intent, walk_speed=speed, task=WalkTo(x, y), keeps_alive=True)

    def _obey(self, page: object, order: Order, now_s: float) -> None:
        self._driver, self.ordered_at = None if self._mode in _UNDRIVABLE else page, now_s
        if order.steers:
            self._steering, self._steered_at, self._stops_due = order, now_s, 0
        if order.pose:
            self.pose, self._pose_due = order.pose, True
        for kind, name in order.calls.items():
            # Of two choices only the later counts, but requests keep their order.
            for call in [call for call in self._calls if call[1] == kind != "request"]:
                self._calls.remove(call)
            if len(self._calls) < _CALLS_WAITING:
                self._calls.append((page, kind, name))

    def _unseat(self, reason: str) -> None:
        if self._steered_at is not None:
            self.spent[self._driver] = reason
        self._driver = None
        self._let_go()

    def _let_go(self) -> None:
        if self._steered_at is not None:
            self._steering, self._steered_at, self._stops_due = Order(), None, _STOPS
