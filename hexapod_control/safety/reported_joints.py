"""Whether the positions that somebody else's driver reports can be those of the joints."""

from collections.abc import Sequence
from math import degrees, inf, radians

import numpy as np

from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Reason

# A limp joint may sag beyond its limit, and its first goal then pulls it in by that much at once.
_SAG, _SAG_OF_RANGE = radians(10), 1 / 8
_IMPOSSIBLE = 4.0  # times as far beyond a limit
_FASTEST_DRIVEN = 2.25  # of the no-load speed, since a load adds to it and messages come unevenly
_FASTEST_AT_REST = 0.4  # about 5° in a tick
_SETTLING_TICKS = 6
_REMEMBERED_TICKS = 36  # long enough to connect the messages of a publisher at 1 Hz
_REVERSALS_UNDER_WAY = 4  # one bad message is one reversal, and is outlived


def allowed_sag(robot: Robot) -> Floats:
    """The radians by which each joint may lie beyond its limits when it is given a first goal."""
    return np.array([min(_SAG, _SAG_OF_RANGE * (j.upper - j.lower)) for j in robot.joint_specs])


class ReportedJoints:
    """Keeps each joint's newest possible position, in our angles. Findings follow a topic's name.

    `ignored` are joints of which nothing is expected.
    """

    def __init__(self, robot: Robot, pose: Floats) -> None:
        self._names = robot.outside_joint_names
        self._lower, self._upper = np.array([(j.lower, j.upper) for j in robot.joint_specs]).T
        self._sag = allowed_sag(robot)
        self._travel = TICK * np.array([servo.no_load_speed for servo in robot.actuators])
        self.positions = pose.copy()
        self.ages = np.full(len(pose), inf)
        """Ticks since each joint's last possible position."""
        self._as_sent: dict[int, float] = {}  # the newest, where that was impossible
        self._newest, self._newest_ages = np.full(len(pose), np.nan), np.zeros(len(pose))
        self._leaps, self._leap_ages = np.zeros(len(pose)), np.full(len(pose), inf)
        self._reversals = np.zeros(len(pose))

    def take(self, joints: Sequence[int], angles: Floats, as_sent: Floats, driven: bool) -> None:
        """Take one message. `driven` is whether goals are going out, so that joints may be fast."""
        heard = np.full(len(self.positions), np.nan)
        heard[joints] = np.where(np.isfinite(angles), angles, np.nan)
        self._note_leaps(heard, _FASTEST_DRIVEN if driven else _FASTEST_AT_REST)
        possible = self._beyond(heard) < _IMPOSSIBLE * self._sag
        self.positions, self.ages[possible] = np.where(possible, heard, self.positions), 0
        for joint, value in zip(joints, as_sent.tolist(), strict=True):
            if possible[joint]:
                self._as_sent.pop(joint, None)
            else:
                self._as_sent[joint] = value

    def end_tick(self) -> None:
        """Let everything grow a tick older."""
        self.ages += 1
        self._newest_ages += 1
        self._leap_ages += 1
        forgotten = self._leap_ages > _REMEMBERED_TICKS
        self._leaps[forgotten] = self._reversals[forgotten] = 0

    def within_limits(self, angles: Floats) -> Floats:
        """The nearest angles within the joints' own limits."""
        return np.clip(angles, self._lower, self._upper)

    def silence(self, ticks: int, ignored: Flags) -> str:
        """Which joints have had no possible position for so long, and what came instead."""
        silent = np.flatnonzero((self.ages > ticks) & ~ignored).tolist()
        if not silent:
            return ""
        everyone = len(silent) == len(self._names)
        who = "any joint" if everyone else ", ".join(self._names[joint] for joint in silent)
        cure = "check the driver, and servos.topics.joint_names"
        if wrong := [joint for joint in silent if joint in self._as_sent]:
            if len(silent) > 3 and not everyone:
                who = f"{len(silent)} joints"
            cure = (
                f"it gives {self._names[wrong[0]]} as {self._as_sent[wrong[0]]:.4g}, and must give"
                " radians within the joints' limits, not degrees, counts or NaN"
            )
        return Reason(f"has no position for {who}", cure)

    def contradiction(self, ignored: Flags, reversals: int = _REVERSALS_UNDER_WAY) -> str:
        """A joint that has leapt to and fro so often; empty if there is none."""
        leaps = abs(self._leaps) * ((self._reversals >= reversals) & ~ignored)
        if not leaps.any():
            return ""
        return Reason(
            f"contradicts itself: {self._names[leaps.argmax()]} jumps to and fro by"
            f" {degrees(leaps.max()):.0f}°",
            "stop any second publisher, such as joint_state_publisher",
        )

    def doubt(self, ignored: Flags) -> str:
        """Why the newest positions are no pose to start from; empty if they are."""
        if finding := self.contradiction(ignored, reversals=1):
            return finding
        if (leapt := (self._leap_ages < _SETTLING_TICKS) & ~ignored).any():
            return Reason(
                f"has {self._names[leapt.argmax()]} moving fast", "wait until the legs lie still"
            )
        beyond = self._beyond(self.positions)
        if (outside := (beyond > self._sag) & ~ignored).any():
            joint = outside.argmax()
            return Reason(
                f"has {self._names[joint]} {degrees(beyond[joint]):.0f}° beyond its limit",
                "move it back by hand, or check the driver's zeros and signs against `hexapod"
                " urdf`",
            )
        return ""

    def _beyond(self, angles: Floats) -> Floats:
        return abs(angles - self.within_limits(angles))

    def _note_leaps(self, heard: Floats, fastest: float) -> None:
        steps = heard - self._newest
        leapt = abs(steps) > fastest * self._travel * np.maximum(self._newest_ages, 1)
        if leapt.any():
            self._reversals += leapt & (np.sign(steps) * self._leaps < 0)
            self._leaps[leapt], self._leap_ages[leapt] = steps[leapt], 0
        came = ~np.isnan(heard)
        self._newest[came], self._newest_ages[came] = heard[came], 0
