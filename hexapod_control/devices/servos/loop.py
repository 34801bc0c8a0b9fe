"""The servos' side of a tick: it does what the mode machine allows, within the last limits."""

import contextlib
from collections.abc import Callable, Iterator

import numpy as np

from hexapod_control.control.modes import HALTED, MOVING, ModeMachine
from hexapod_control.devices.port import PortOpener, SerialPort, read_until
from hexapod_control.devices.servos.legs_out import LegsOut
from hexapod_control.devices.servos.link import ServoLink
from hexapod_control.devices.servos.links import make_link
from hexapod_control.errors import DeviceError
from hexapod_control.kinematics.formation import legs_named, names_of
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.safety.bus_pace import BusPace
from hexapod_control.safety.fade import TorqueFade
from hexapod_control.safety.folded import folded_legs
from hexapod_control.safety.health import ServoHealth
from hexapod_control.safety.joints import GoalGuard, PositionFilter
from hexapod_control.safety.watchdog import Watchdog
from hexapod_control.signals import Flags, Floats, JointCommand, Mode, Progress, Reading
from hexapod_control.status import Level, Reason, Status

_REOPEN_PERIOD = 0.5  # s


class ServoLoop:
    """Call `read` once a tick and `write` with each answer. Only `connect` raises.

    `link` is the path of the servos' port, or a link that needs none.
    """

    def __init__(
        self, robot: Robot, link: str | ServoLink, opener: PortOpener = SerialPort
    ) -> None:
        self._link = link if isinstance(link, ServoLink) else make_link(robot, link, opener)
        self._speed = np.array([actuator.no_load_speed for actuator in robot.actuators])
        self._modes = ModeMachine(self, robot.safety)
        self._legs = LegsOut(robot, self._link, self._modes)
        self._health = ServoHealth(robot)
        self._watchdog, self._pace = Watchdog(), BusPace()
        self._goals: Floats = np.zeros(len(robot.joint_names))
        self._guard = GoalGuard(self._link.limits, robot.limit_margin, self._speed, self._goals)
        self._filter = PositionFilter(self._speed, self._goals)
        self._engaged = self._soft = self._vitals_due = self._awake = False
        self._fade: TorqueFade | None = None
        self._now = self._next_reopen = 0.0
        self._written_at: float | None = None
        self._refused_commands = 0
        self.sensor_rows: Callable[[], list[Status]] = list
        """Gives the rows of the sensors' drivers. As for `doctor`, an error among them counts."""

    @property
    def mode(self) -> Mode:
        """What may move."""
        return self._modes.mode

    @property
    def reason(self) -> Reason:
        """Why the mode is what it is."""
        return self._modes.reason

    @property
    def has_torque(self) -> bool:
        """Whether any servo may be holding a goal of ours."""
        return self._engaged

    @property
    def supply(self) -> float:
        """The servos' voltage; zero if they report none."""
        return self._health.supply or self._link.supply()

    @property
    def measures(self) -> bool:
        """False if the servos give no feedback, so that positions are only as commanded."""
        return self._link.measures

    @property
    def feels_heat(self) -> bool:
        """Whether the servos report their temperatures."""
        return self._link.robot.servos.row.family is not None

    @property
    def legs_out(self) -> str:
        """The legs that it does without now, such as `lm,rm`."""
        return names_of(np.flatnonzero(self._legs.out).tolist(), ",")

    @property
    def without_leg(self) -> str:
        """The legs that it was told to do without, and any that `safety.limp_home` has added."""
        return names_of(self._legs.wanted, ",")

    def do_without(self, legs: str) -> None:
        """Take a list such as `lm,rm`. To take a leg back, a robot that is up sits and stands.

        Raises `OptionError` if it cannot walk without them.
        """
        if back := self._legs.choose(legs_named(legs)):
            self._modes.sit_and_stand(f"it will stand again with {names_of(back)}")

    def connect(self) -> None:
        """Check the servos without moving them. Raises `DeviceError` if they cannot be used."""
        try:
            self._start_from(self._link.connect())
        except BaseException:
            self._link.close()
            raise

    def read(self, stamp_ns: int, now_s: float) -> Reading:
        """Begin the tick named `stamp_ns`, at the monotonic time `now_s`."""
        interval, self._now = now_s - self._now if self._engaged else 0.0, now_s
        self._modes.begin_tick(now_s, self._watchdog.tick(now_s))
        fresh = self._read_servos()
        self._modes.end_reading()
        self._guard.start_tick(self._filter.positions, fresh)
        mode = self._modes.mode_for_the_gait(stamp_ns, self._awake)
        positions = self._filter.positions
        goals = self._goals if self._engaged else positions
        times = interval, 0.0 if self._written_at is None else now_s - self._written_at
        airborne, slow = self._modes.progress.airborne, self._pace.is_slow
        reading = Reading(
            stamp_ns, mode, positions, fresh, goals, self._soft, airborne, *times, slow
        )
        reading.out, reading.failing = self._legs.out, self._legs.failing
        if self._link.is_open and (touching := self._link.touches()) is not None:
            reading.touch_read[:], reading.touching = True, touching
        return reading

    def write(self, command: JointCommand, now_s: float | None = None) -> None:
        """Send the command, within the joints' limits, if the mode lets the robot move.

        `now_s` is on the clock of `read`, and tells the estimator how late the goals went out.
        """
        wanted = command.positions
        if wanted.shape != self._goals.shape or not np.isfinite(wanted).all():
            self._refused_commands += 1
            return
        self._watchdog.feed()
        if self._link.is_open:
            with self._minding_the_port():
                if self._modes.may_move(command.stamp):
                    self._goals = self._link.write(self._guard.limit(self._legs.relieve(wanted)))
                    self._written_at = now_s
                self._read_vitals()

    def report(self, progress: Progress) -> None:
        """Take the gait's newest word."""
        self._modes.follow(progress)

    def request(self, name: str) -> tuple[bool, str]:
        """Ask for `stand`, `sit`, `estop` or `reset`. Returns whether it was granted, and why."""
        refusal = self._modes.request(name)
        return not refusal, refusal or self._describe()

    def reason_to_rest(self) -> str:
        """Why the servos must not carry the robot now; empty if they may."""
        resting = np.flatnonzero(self._legs.joints).tolist()
        return self._health.reason_to_rest(resting) or self._link.reason_to_rest()

    def give_torque(self) -> str:
        """For the mode machine: hold the measured pose. Returns the reason if that cannot be."""
        if isinstance(pose := self._find_pose(), str):
            return pose
        with self._minding_the_port():
            goals = np.where(self._legs.joints, pose, self._goals)  # an idle leg may lie anyhow
            if self._engaged and (refusal := folded_legs(self._link.robot, pose, goals)):
                return refusal
            self._legs.start_from(pose)
            self._link.engage(pose)
            self._start_from(pose)
            self._engaged, self._soft, self._awake, self._fade = True, False, False, None
            self._watchdog.restart()
            return ""
        return self._gone

    def find_ready(self) -> str:
        """For the mode machine: why servos without torque could not be given any."""
        if self._fade is not None and self._link.is_open:
            return Reason("the torque is fading", "wait until the body is down")
        if isinstance(pose := self._find_pose(), str):
            return pose
        with self._minding_the_port():
            self._legs.start_from(pose)
            return ""
        return self._gone

    def statuses(self) -> list[Status]:
        """The mode, the bus and the servos' health."""
        link = self._link
        trouble = link.trouble() if link.is_open else f"{link.path} has gone; waiting for it"
        kind = "measured" if self.measures else "commanded, not measured"
        figures = {
            "joint states": kind,
            **link.figures(),
            "read afresh each tick": f"{self._pace.share:.0%}",
            "implausible positions": str(self._filter.rejected),
            "limited commands": str(self._guard.limited),
            "refused commands": str(self._refused_commands),
            "late ticks": str(self._watchdog.late_ticks),
        }
        level, message = Level.OK, f"joint states are {kind}"
        if trouble:
            level, message = Level.ERROR, trouble
        elif self._pace.is_slow:
            level, message = (
                Level.WARN,
                Reason.of(link.why_slow()).within("too slow for the feeling gaits and vmc: {}"),
            )
        elif self._pace.is_lossy:
            level, message = (
                Level.WARN,
                Reason("positions are lost, corrupt or late", link.loss_advice),
            )
        return [
            self._modes.status(self._legs.describe()),
            Status("servo bus", level, message, figures),
            *self._legs.statuses(),
            *self._health.statuses(self._now),
            *link.statuses(),
        ]

    def close(self) -> None:
        """Release torque and give the port up. Unless the robot is seated, that takes seconds."""
        self._modes.let_go()
        with contextlib.suppress(DeviceError):
            while self._engaged:
                self._now += TICK
                self._filter.take(*self._link.read(), self._now)
                self._let_go()
                if self._engaged:
                    read_until(self._link.port, lambda _: False, TICK)
            self._link.release()
        self._link.close()
        self._modes.close()
        self._engaged = False

    def _describe(self) -> str:
        return self._modes.describe(self._legs.describe())

    @property
    def _gone(self) -> Reason:
        return Reason(f"{self._link.path} has gone", "check its USB cable")

    def _find_pose(self) -> Floats | str:
        """The joints as measured, or why the servos or the sensors are not fit for torque."""
        with self._minding_the_port():
            return self._sensor_errors() or self._link.find_pose()
        return self._gone

    def _sensor_errors(self) -> str:
        """The trouble of one foot begins with its leg's name, and a leg that is out is spared."""
        rows, out = self.sensor_rows(), self.legs_out.split(",")
        return Reason.of(
            *(
                Reason(cause, row.reason.cure)
                for row in rows
                if row.level is Level.ERROR
                for cause in row.reason.cause.split("; ")
                if cause.partition(" ")[0] not in out
            )
        )

    def _start_from(self, pose: Floats) -> None:
        self._goals = pose
        self._guard.start_from(pose, self._link.limits)
        self._filter.start_from(pose)

    @contextlib.contextmanager
    def _minding_the_port(self) -> Iterator[None]:
        try:
            yield
        except DeviceError as error:
            self._link.close()
            self._modes.fault(Reason.of(*error.args))

    def _read_servos(self) -> Flags:
        link, modes = self._link, self._modes
        if not link.is_open and self._now >= self._next_reopen:
            self._next_reopen = self._now + _REOPEN_PERIOD
            with contextlib.suppress(DeviceError):
                link.open()
        with self._minding_the_port():
            self._legs.rest(self._health.overheated)
            modes.spare_the_servos()
            if self._engaged and not modes.torque:
                self._let_go()
            fresh = self._filter.take(*link.read(), self._now)
            self._read_vitals()
            self._vitals_due = True
            if self.mode in MOVING and link.measures:
                self._legs.follow(self._goals, self._filter.positions, fresh, self._soft)
            self._legs.watch()
            if not link.trouble():
                self._pace.take(fresh[~link.given_up])
            if self.mode in MOVING:
                self._awake = self._awake or link.wake()
                self._soft = link.set_soft(modes.progress.soft)
            return fresh
        return np.zeros(len(self._goals), bool)

    def _let_go(self) -> None:
        """A seated robot loses its torque at once, and a halted one little by little."""
        if self.mode in HALTED:
            self._fade = self._fade or TorqueFade()
            if (share := self._fade.step(self._filter.positions)) and self._link.weaken(share):
                return
        self._link.release()
        self._engaged, self._soft, self._fade = False, False, None

    def _read_vitals(self) -> None:
        """Once a tick: after the goals have gone out, or in the next tick if none came."""
        if self._vitals_due:
            self._vitals_due = False
            if vitals := self._link.read_vitals():
                self._health.take(vitals, self._now)
