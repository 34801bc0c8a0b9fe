"""Which legs the robot does without, and what it does when one fails under way."""

from collections.abc import Collection
from functools import cached_property

import numpy as np

from hexapod_control.control.modes import MOVING, ModeMachine
from hexapod_control.devices.servos.link import ServoLink
from hexapod_control.errors import OptionError
from hexapod_control.estimation.judge.following import FollowingWatch
from hexapod_control.kinematics.formation import Formations, names_of
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Level, Reason, Status

_FEW = 2  # legs; the failure of more is one of the bus or of the whole robot
_STRIPPED = Reason(
    "does not follow its goal, so it was switched off: it is stripped, jammed or wedged",
    "free the joint, or mend its gears",
)
_LAME = Reason(
    "bears no weight though its servos follow", "if it has ground, look for a horn that has slipped"
)


class LegsOut:
    """A leg can leave at any moment, but comes back only when the robot next rises."""

    def __init__(self, robot: Robot, link: ServoLink, modes: ModeMachine) -> None:
        self._robot, self._link, self._modes = robot, link, modes
        self._following = FollowingWatch(robot)
        self.wanted: dict[int, str] = {}
        """The legs to do without, each with the reason."""
        self.out: Flags = np.zeros(len(LEG_NAMES), bool)
        """Those that it does without now."""
        self.failing: Flags = np.zeros(len(LEG_NAMES), bool)
        self._stripped: Flags = np.zeros(len(robot.joint_names), bool)

    @property
    def joints(self) -> Flags:
        """Those of the legs that are out."""
        return self.out.repeat(len(self._robot.leg.joints))

    def choose(self, legs: Collection[int]) -> list[int]:
        """Do without these legs. Returns any that cannot come back before the robot has sat down.

        Raises `OptionError` if it cannot walk without them.
        """
        if refusal := self.refusal(legs):
            raise OptionError(refusal)
        self.wanted = {leg: self.wanted.get(leg, "as asked") for leg in legs}
        self._apply()
        return [leg for leg in _indices(self.out) if leg not in legs]

    def refusal(self, legs: Collection[int]) -> str:
        """Why it cannot walk without these legs; empty if it can."""
        return self._formations.refusal(legs) if legs else ""

    def start_from(self, pose: Floats) -> None:
        """The servos are about to get torque. A stripped one gets none while its leg is out."""
        self._stripped &= self.joints
        self._link.give_up(self._stripped)
        self._following.start_from(pose)

    def follow(self, goals: Floats, positions: Floats, fresh: Flags, soft: bool) -> None:
        """Take the joints of a tick in which the servos have torque."""
        stripped = self._following.take(goals, positions, fresh & ~self._link.given_up, soft)
        # If most legs give way the robot is too heavy, and switching them off would only drop it.
        if (stripped & ~self._stripped).any() and _by_leg(self._following.in_doubt).sum() <= _FEW:
            self._stripped |= stripped
            self._link.give_up(stripped)

    def relieve(self, wanted: Floats) -> Floats:
        """The goals to send, which back a stalled joint off. A robot that is too heavy holds on."""
        relieved = self._following.relieve(wanted)
        return relieved if _by_leg(self._following.in_doubt).sum() <= _FEW else wanted

    def rest(self, hot_joints: Collection[int]) -> None:
        """With `limp_home`, one hot leg is rested. A second would only heat the rest faster."""
        legs = {joint // len(self._robot.leg.joints) for joint in hot_joints}
        if len(legs) == 1 and not self.wanted and self._may_go_on(legs):
            self.wanted = dict.fromkeys(legs, "a servo is too hot")
            self._apply()

    def watch(self) -> None:
        """Answer any trouble with the servos, once a tick."""
        link, modes = self._link, self._modes
        self._apply()
        link.give_up(link.failed() & self.joints)
        failed = (link.failed() | self._stripped) & ~self.joints
        lame = modes.progress.lame & ~self.out & modes.mode.is_up
        legs = set(_indices(_by_leg(failed) | lame))
        if trouble := self._trouble(failed, lame):
            if legs and not modes.is_catching and self._may_go_on(legs):
                self.wanted |= dict.fromkeys(legs, trouble)
                self._apply()
                link.give_up(failed)
            else:
                modes.fail(Reason.of(trouble, self._advice(legs)), catches=0 < len(legs) <= _FEW)
        self.failing = _by_leg(failed | link.given_up | link.doubted()) | lame

    def describe(self) -> str:
        """Such as `without lm`; empty if all legs work."""
        return f"without {names_of(_indices(self.out))}" if self.out.any() else ""

    def statuses(self) -> list[Status]:
        """The row `legs`."""
        values = {
            LEG_NAMES[leg]: f"out ({self.wanted.get(leg, 'until the next rise')})"
            for leg in _indices(self.out)
        }
        if not values:
            return [Status("legs", Level.OK, "all six are in use")]
        message = "; ".join(f"{leg} is {state}" for leg, state in values.items())
        limp = np.compress(self._link.given_up, self._robot.joint_names).tolist()
        return [Status("legs", Level.WARN, message, values | {"limp": ", ".join(limp) or "none"})]

    @cached_property
    def _formations(self) -> Formations:
        return Formations(self._robot, self._robot.stances["normal"])

    def _apply(self) -> None:
        out = np.array([leg in self.wanted for leg in range(len(LEG_NAMES))])
        if self._modes.mode not in MOVING or not (self.out & ~out).any():
            self.out = out
            self._link.spared = self.joints

    def _may_go_on(self, legs: set[int]) -> bool:
        allowed = self._robot.safety.limp_home and self._modes.mode.is_up
        return allowed and not self.refusal(legs | self.wanted.keys())

    def _trouble(self, failed: Flags, lame: Flags) -> str:
        names = self._robot.joint_names
        stripped = [_STRIPPED.within(names[j] + " {}") for j in _indices(failed & self._stripped)]
        lamed = [_LAME.within(f"the leg {LEG_NAMES[leg]} {{}}") for leg in _indices(lame)]
        return Reason.of(self._link.trouble(), *stripped, *lamed)

    def _advice(self, legs: set[int]) -> str:
        if not 0 < len(legs) <= _FEW:
            return ""
        if refusal := self.refusal(everyone := legs | self.wanted.keys()):
            return Reason("", refusal)
        value = names_of(everyone, ",")
        return Reason(
            "",
            f"to go on without the leg {names_of(legs)}, set the parameter without_leg of the"
            f" node servos to {value} and call reset, or start with --without-leg {value}",
        )


def _by_leg(joints: Flags) -> Flags:
    return np.array([any(leg) for leg in joints.reshape(len(LEG_NAMES), -1).tolist()])


def _indices(flags: Flags) -> list[int]:
    return [index for index, flag in enumerate(flags.tolist()) if flag]
