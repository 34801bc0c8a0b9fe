"""The mode machine: the one place that decides whether the robot may have torque and may move."""

from typing import Protocol

from hexapod_control.robot.hardware import SafetySpec
from hexapod_control.safety.commands import WITHHELD
from hexapod_control.signals import Activity, Errand, Hazard, Mode, Notice, Progress
from hexapod_control.status import Level, Reason, Status

REQUESTS = ("stand", "sit", "estop", "reset")
MOVING = frozenset({Mode.RISING, Mode.STANDING, Mode.WALKING, Mode.SITTING})
HALTED = frozenset({Mode.STOPPED, Mode.FAULT})
SILENT = Reason(
    "the servos node does not answer, so nothing can stop or spare the servos", "cut the power"
)

_LONGEST_CATCH = 0.8  # s for the lifted feet to come down, after which the robot stops anyway
_HAZARDS = {
    Hazard.TIPPED_OVER: Reason("the robot has tipped over", "put it down upright"),
    Hazard.PICKED_UP: Reason("the robot was picked up", "put it down upright"),
    Hazard.STRANDED: Reason(
        "its feet find no ground: it hangs over an edge, is on its belly, or is held",
        "put it down upright on firm, level ground",
    ),
    Hazard.GAIT_FAILED: Reason(
        "its gait raised an error or sent no usable action",
        "see the log for the error, and mend the gait or choose another",
    ),
}
_IF_UPRIGHT = ", or if it is upright, see what `diagnostics` says of the IMU"
_AWAY_FROM_THE_EDGE = "drive away from the edge (pull the stick back)"
_NOTICES = {
    **WITHHELD,
    Notice.NO_GROUND: Reason(
        "no ground ahead: there is a drop, so it goes no further", _AWAY_FROM_THE_EDGE
    ),
    Notice.OBSTRUCTED: Reason(
        "blocked by an obstacle that is too high to step over", "drive round it"
    ),
    Notice.BLOCKED: Reason(
        "blocked: it pushed at something and got nowhere, so it goes no further",
        "drive round it, or choose a feeling gait, which may climb it",
    ),
}
_ERRANDS = {
    Errand.DOUBTING: Reason(
        "a foot has found nothing to stand on, so it feels for a drop, and may step back",
        "if there is one, " + _AWAY_FROM_THE_EDGE,
    ),
    Errand.BACKING: Reason(
        "no ground ahead: there is a drop, so it is backing away by itself", _AWAY_FROM_THE_EDGE
    ),
    Errand.STUCK: Reason(
        "it is told to walk, but has got nowhere for seconds",
        "let go, look at its feet, and drive another way",
    ),
}
_TOO_HEAVY = Reason(
    "its servos stay strained: the robot is too heavy for this stance, or something presses on it",
    "take some weight off",
)
_RISES = {
    "stand": Reason("stand was requested"),
    "reset": Reason(
        "reset was requested, so it lowers its body and rises afresh", "keep your hands clear"
    ),
}
_LEVELS = {Mode.STOPPED: Level.WARN, Mode.FAULT: Level.ERROR}
_WAYS_OUT = {Mode.LIMP: "stand", Mode.STOPPED: "reset", Mode.FAULT: "reset"}
_UPRIGHT = {Activity.STANDING: Mode.STANDING, Activity.WALKING: Mode.WALKING}


def mode_row(mode: Mode, reason: Reason, remark: str = "", **values: str) -> Status:
    """The row `mode` of `diagnostics`. Its message is for people, and its values for programs."""
    name = mode.name.lower()
    message = f"{name} {remark}".strip() + f": {reason}"
    values = {"mode": name, "cause": reason.cause, "cure": reason.cure, **values}
    return Status("mode", _LEVELS.get(mode, Level.OK), message, values)


class Drive(Protocol):
    """The servos, as the mode machine needs them. Each text is a reason, and empty for none."""

    @property
    def feels_heat(self) -> bool:
        """Whether they report their temperatures."""

    def reason_to_rest(self) -> str:
        """Why they must not carry the robot now, such as heat or a flat battery."""

    def give_torque(self) -> str:
        """Have them hold the measured pose, or say why they cannot."""

    def find_ready(self) -> str:
        """Check servos that have no torque, and say why they could not be given any."""


class ModeMachine:
    """Decides; the servo loop acts. Times are seconds on a steady clock."""

    def __init__(self, drive: Drive, limits: SafetySpec) -> None:
        self._drive, self._idle_time = drive, limits.idle_time
        self.mode, self.reason = Mode.LIMP, Reason("waiting for stand")
        self.torque = False
        """Whether the servos should hold their goals."""
        self.progress = Progress()
        """The gait's newest word."""
        self._rises_again = self._gait_at_work = False
        self._rise_stamp: int | None = None
        self._failure: tuple[str, float] | None = None  # why, and by when
        self._now = self._still_since = 0.0

    @property
    def is_catching(self) -> bool:
        """Whether the robot is putting its feet down before a fault."""
        return self._failure is not None

    def request(self, name: str) -> str:
        """Ask for `stand`, `sit`, `estop` or `reset`. Returns the reason if that is refused."""
        if name not in REQUESTS:
            return f"unknown request '{name}'; choose one of {', '.join(REQUESTS)}"
        self._rises_again &= name != "sit"
        if name == "estop":
            self._stop("emergency stop (estop)")
        elif self.mode in HALTED:
            return self._reset() if name == "reset" else f"{self.describe()}; call reset first"
        elif name == "sit":
            self._sit("sit was requested")
        elif name == "stand" and self.mode is Mode.SITTING:
            return f"{self.describe()}; wait until it is limp"
        elif name == "stand" and self.mode is Mode.LIMP:
            return self._rise(name)
        return ""

    def describe(self, remark: str = "") -> str:
        """The mode, any remark on it, and the reason."""
        return self.status(remark).message

    def status(self, remark: str = "") -> Status:
        """The row `mode`. Its `next` is the request that the robot waits for, if any."""
        torque, way_out = "on" if self.torque else "off", _WAYS_OUT.get(self.mode, "")
        return mode_row(self.mode, self.reason, remark, torque=torque, next=way_out)

    def begin_tick(self, now_s: float, alarm: str) -> None:
        """`alarm` is the watchdog's, which matters only to a robot that may move."""
        self._now = now_s
        if alarm and self.mode in MOVING:
            self.fault(alarm)
        if self.mode not in (Mode.STANDING, *HALTED) or self.progress.posing:
            self._still_since = now_s

    def spare_the_servos(self) -> None:
        """Sit, if they need a rest. A halted robot may not sit, so it loses its torque."""
        if reason := self._drive.reason_to_rest() or self._idleness():
            if self.mode in HALTED and self.torque:
                released = Reason.of(reason).within("torque released because {}")
                self.reason, self.torque = Reason.of(self.reason, released), False
            self._sit(reason)

    def end_reading(self) -> None:
        """Go on with what waits for the robot: a fault after its catch, or a rise after sitting."""
        if self._failure:
            reason, deadline = self._failure
            caught = self.progress.activity is Activity.STANDING or not self.mode.is_up
            if caught or self._now >= deadline:
                self._failure = None
                self.fault(reason)
        if self._rises_again and self.mode not in MOVING:
            self._rises_again = False
            if self.mode is Mode.LIMP and (refusal := self._rise("stand")):
                self._go_limp(Reason.of(refusal).within("it could not stand again: {}"))

    def mode_for_the_gait(self, stamp_ns: int, awake: bool) -> Mode:
        """The mode in this tick's reading. The gait must wait until every servo is `awake`."""
        if self._rise_stamp is not None:  # the clock may have been set back since
            self._rise_stamp = min(self._rise_stamp, stamp_ns)
        mode = self.mode
        if mode in MOVING and not awake:
            mode = Mode.LIMP
        elif mode in MOVING and self._rise_stamp is None:
            if self._gait_at_work:  # a halt and a reset both came between two ticks
                mode = Mode.STOPPED
            else:
                self._rise_stamp = stamp_ns
        self._gait_at_work = mode in MOVING
        return mode

    def may_move(self, stamp_ns: int) -> bool:
        """False too for what was worked out before this rise. Zero is a message without a stamp."""
        began = self._rise_stamp
        return self.mode in MOVING and began is not None and not 0 < stamp_ns < began

    def follow(self, progress: Progress) -> None:
        """Take the gait's word on how far it has got."""
        self.progress = progress
        if not self.may_move(progress.stamp):
            return
        if progress.hazard is not Hazard.NONE:
            self._stop(_HAZARDS[progress.hazard])
        elif self.mode is Mode.SITTING:
            if progress.activity is Activity.SEATED:
                self._go_limp(self.reason.within("seated ({})"))
        elif progress.strained:
            self._sit(_TOO_HEAVY)
        elif progress.activity in _UPRIGHT:
            self.mode = _UPRIGHT[progress.activity]
            notice = _NOTICES.get(progress.notice, "as commanded")
            self.reason = _ERRANDS.get(progress.errand) or Reason.of(notice)

    def sit_and_stand(self, reason: str) -> None:
        """For a change that takes effect only as the robot rises."""
        if self.mode is not Mode.SITTING:
            self._sit(reason)
            self._rises_again = True

    def fail(self, reason: str, catches: bool) -> None:
        """A fault in the servos. If the robot `catches` itself, it first puts its feet down."""
        self._failure = self._failure or (reason, self._now + catches * _LONGEST_CATCH)

    def fault(self, reason: str) -> None:
        """Hold the last goals until `reset`, for something broken. The first reason is kept."""
        if self.mode is not Mode.FAULT:
            self.mode, self.reason = Mode.FAULT, Reason.of(reason)

    def let_go(self) -> None:
        """Give up the torque where the robot is, without sitting."""
        if self.torque:
            self._stop("the program is ending")
            self.torque = False

    def close(self) -> None:
        """The servos have no torque, and their port is given up."""
        self._go_limp("closed")

    def _idleness(self) -> str:
        if self._drive.feels_heat or self._now - self._still_since < self._idle_time:
            return ""
        return f"it has been idle for {self._idle_time:g} s, and cannot feel its servos' heat"

    def _reset(self) -> str:
        if self.torque:
            return self._rise("reset")
        if refusal := self._drive.find_ready():
            return refusal
        self._failure = None
        self._go_limp("reset; waiting for stand")
        return ""

    def _rise(self, request: str) -> str:
        if (hazard := self.progress.hazard) is not Hazard.NONE:
            doubtful = hazard is Hazard.TIPPED_OVER and self.mode is Mode.LIMP
            return f"{_HAZARDS[hazard]} first" + _IF_UPRIGHT * doubtful
        if refusal := self._drive.reason_to_rest() or self._drive.give_torque():
            return refusal
        self.mode, self.reason, self.torque = Mode.RISING, _RISES[request], True
        self._rise_stamp = self._failure = None
        return ""

    def _sit(self, reason: str) -> None:
        if self.mode in MOVING and self.mode is not Mode.SITTING:
            self.mode, self.reason = Mode.SITTING, Reason.of(reason)

    def _go_limp(self, reason: str) -> None:
        self.mode, self.reason, self.torque = Mode.LIMP, Reason.of(reason), False

    def _stop(self, reason: str) -> None:
        if self.mode not in HALTED:
            self.mode, self.reason = Mode.STOPPED, Reason.of(reason)
