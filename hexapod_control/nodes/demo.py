"""The node `demo`: stands, walks forward, sideways and round, sits, and reports the truth."""

import time
from collections.abc import Iterator
from typing import Any

from nav_msgs.msg import Odometry
from std_msgs.msg import String

from hexapod_control.control.modes import HALTED
from hexapod_control.devices.operator.intent import Intent
from hexapod_control.errors import HexapodError
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.graph.options import SIT_LIMIT
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.odometry import rpy_of
from hexapod_control.nodes.messages.wires import subscribe
from hexapod_control.nodes.operator.remote import Remote
from hexapod_control.nodes.operator.status_line import StatusLine
from hexapod_control.signals import Mode
from hexapod_control.sim.demo.walk import DemoWalk

_PERIOD = 0.1  # s
_RELOAD = 5.0  # s for which a page of the cockpit that has closed may come back


class DemoNode(RobotNode):
    """Drives the robot as a pad would. Only its summary sees the simulator's truth.

    It gives way to a page of the cockpit that drives or stops, and stays while one is open.
    """

    linger = 0.0

    def __init__(self, **options: Any) -> None:
        super().__init__("demo", **options)
        self._remote, self._line = Remote(self), StatusLine(self)
        subscribe(self, topics.TRUTH, self._watch, depth=30)
        self._cockpit = ""  # stays empty without `--web`
        subscribe(self, topics.COCKPIT, self._hear_cockpit)
        self._walk = DemoWalk(self.robot)
        self._script, self._performing = self._perform(), True
        self.every(_PERIOD, self._advance)

    def close(self) -> None:
        self._line.say("")
        super().close()

    @property
    def _page_is_open(self) -> bool:
        return self._cockpit in ("watched", "driven")

    def _advance(self) -> None:
        if not (self.finished or self.interrupted()):
            stopped_by_a_page = self.mode is Mode.STOPPED and self._page_is_open
            if self._performing and (self._cockpit == "driven" or stopped_by_a_page):
                self._script, self._performing = self._stay_for_the_cockpit(), False
            if self._performing and self.mode in HALTED:
                raise HexapodError(
                    f"the demo ended in mode {self.mode.name.lower()}; see why above"
                )
            if doing := next(self._script):
                self._line.show(doing)

    def _perform(self) -> Iterator[str]:
        while not (self._remote.connected and self._walk.has_seen):
            yield ""
        yield from self._change("stand", Mode.STANDING)
        for name, velocity in self._walk.commands():
            self._remote.send(Intent(velocity=velocity))
            yield name
        yield from self._change("sit", Mode.LIMP)
        self._line.say(self._walk.report(self._remote.gait))
        self._performing = False
        yield from self._stay_for_the_cockpit()

    def _stay_for_the_cockpit(self) -> Iterator[str]:
        if self._page_is_open:
            self._line.say("The robot is yours in the cockpit. Close its page, or Ctrl-C, to end.")
            last_open = time.monotonic()
            while time.monotonic() - last_open < _RELOAD:
                yield "cockpit"
                if self._page_is_open:
                    last_open = time.monotonic()
        elif self._cockpit:
            self._line.say("To drive it yourself from the browser, run `hexapod sim --web`.")
        self.finished = True
        yield ""

    def _change(self, request: str, goal: Mode) -> Iterator[str]:
        self._remote.send(Intent(velocity=(0.0, 0.0, 0.0), requests=(request,)))
        deadline = time.monotonic() + SIT_LIMIT
        while self.mode is not goal:
            if time.monotonic() > deadline:
                raise HexapodError(f"the demo's robot did not {request}; see why above")
            yield request

    def _hear_cockpit(self, presence: String) -> None:
        self._cockpit = presence.data

    def _watch(self, truth: Odometry) -> None:
        pose = truth.pose.pose
        place = complex(pose.position.x, pose.position.y)
        self._walk.see(self.seconds(), place, rpy_of(pose.orientation))
