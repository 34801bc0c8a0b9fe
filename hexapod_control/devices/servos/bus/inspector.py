"""Whether a robot's bus servos may have torque, and at which pose. Nothing here gives them any."""

from typing import Protocol

import numpy as np

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.servos.bus import inspection, roll_call, startup
from hexapod_control.devices.servos.bus.checks import BusChecks
from hexapod_control.devices.servos.bus.dialect import Dialect, Identity
from hexapod_control.devices.servos.bus.readers import Reader
from hexapod_control.devices.servos.bus.transfers import Bus
from hexapod_control.devices.servos.bus.watch import ServoWatch
from hexapod_control.devices.servos.scale import ServoScale
from hexapod_control.errors import DeviceError
from hexapod_control.kinematics.body import seated_pose
from hexapod_control.robot.model import Robot
from hexapod_control.safety.health import Vitals
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Reason

_POSE_PATIENCE, _FIRST_POSE_PATIENCE = 0.4, 3.0  # s
_FEWEST_POSE_READS = 4  # of each servo, however slow the adapter
_RETRY_PAUSE = 0.005  # s
_POSE_AGREEMENT = 0.062  # rad
_LONGEST_FIRST_STEP = 0.1  # rad by which a servo may be pulled in to its own angle limits
_CHECK_THE_WIRING = "check power and cables"


class Inspected(Protocol):
    """The part of `BusLink` that an inspector may use."""

    robot: Robot
    path: str
    spared: Flags
    given_up: Flags
    reader: Reader
    identities: dict[int, Identity]
    own_limits: Floats

    @property
    def bus(self) -> Bus: ...
    def ids_of(self, joints: Flags) -> list[int]: ...
    def read_vitals(self) -> Vitals | None: ...
    def adopt(self, found: dict[int, Identity]) -> None: ...
    def give_up(self, joints: Flags) -> None: ...
    def close(self) -> None: ...


class Inspector:
    """Tells a link which servos to adopt, and which of a spared leg's to give up."""

    def __init__(
        self, link: Inspected, dialect: Dialect, watch: ServoWatch, scale: ServoScale
    ) -> None:
        self._link, self._dialect, self._watch, self._scale = link, dialect, watch, scale
        self._ids = [servo.id for servo in link.robot.servo_specs]
        self.checks = BusChecks(link.robot, dialect)

    def call_the_roll(self, opener: PortOpener) -> dict[int, Identity]:
        """The servos that answer. Raises one `DeviceError` for all missing and wrong ones."""
        link, dialect = self._link, self._dialect
        spared = link.ids_of(link.spared)
        found = startup.prepare(link.robot, dialect, link.bus, spared)
        clashes = roll_call.clashing(link.bus, found)
        if not {*found, *spared}.issuperset(self._ids):
            link.close()  # the search for strays opens it at other rates
        startup.check(link.robot, dialect, found, spared, clashes, link.path, opener)
        return found

    def first_pose(self) -> Floats:
        """Where the servos are on connecting. Raises `DeviceError` if they do not say."""
        if isinstance(pose := self._steady_pose(_FIRST_POSE_PATIENCE), str):
            errors = self._inspect()[1] or [pose]
            raise DeviceError(Reason.of(*errors).within(f"{self._link.path}: {{}}"))
        return pose

    def find_pose(self) -> Floats | str:
        """A pose sure enough to give torque at, or else the reason why there is none."""
        link, dialect = self._link, self._dialect
        if not set(link.identities).issuperset(link.ids_of(~link.spared)):  # a leg is taken back
            found = startup.prepare(link.robot, dialect, link.bus, link.ids_of(link.spared))
            if misfits := roll_call.misfits(link.robot, dialect, found):
                return Reason.of(*misfits)
            link.identities = link.identities | found
        seen, errors = self._inspect()
        link.adopt(link.identities | seen)
        pose = self._safe_pose()
        if errors:
            return Reason.of(*errors, pose if isinstance(pose, str) else "")
        unseen = ~np.isin(self._ids, list(seen)) & ~link.spared
        if unseen.any() and not isinstance(pose, str):
            return Reason(f"too few answers from {self._watch.name(unseen)}", _CHECK_THE_WIRING)
        return pose

    def _inspect(self) -> tuple[dict[int, Identity], list[str]]:
        """What the servos of the legs in use hold now, and the errors that `doctor` would give.

        One garbled reply in 256 has a good checksum, so any news is read a second time.
        """
        link = self._link
        for _ in range(2):
            servos = inspection.sight(self._dialect, link.bus, link.ids_of(~link.spared))
            seen = {servo.id: servo.identity for servo in servos}
            spoilt = inspection.spoilt_in_sync_read(self._dialect, link.bus, link.reader, seen)
            errors = self.checks.errors(servos, spoilt)
            if not errors and link.identities | seen == link.identities:
                break
        return seen, errors

    def _safe_pose(self) -> Floats | str:
        link, pose = self._link, self._steady_pose(_POSE_PATIENCE)
        if not isinstance(pose, str) and any(self._watch.alerts):
            for servo in np.compress(self._watch.alerts, self._ids).tolist():
                self._dialect.clear_alarm(link.bus, servo)
            pose = self._steady_pose(_POSE_PATIENCE)
        if isinstance(pose, str):
            return pose
        counts = self._scale.counts(pose)
        beyond = abs(counts - np.clip(counts, *link.own_limits)) * self._dialect.family.count
        link.give_up((beyond > _LONGEST_FIRST_STEP) & link.spared)
        if (far := (beyond > _LONGEST_FIRST_STEP) & ~link.spared).any():
            return Reason(
                f"torque would make {self._watch.name(far)} jump to the servo's own angle limit",
                "turn it back by hand, or check its horn",
            )
        return pose

    def _steady_pose(self, patience: float) -> Floats | str:
        """Two reads must agree, since a goal made from one bad value would fling a leg."""
        link, bus = self._link, self._link.bus
        pose = np.full(len(self._ids), np.nan)
        sure = np.zeros(len(self._ids), bool)
        deadline, asked = bus.port.time() + patience, 0
        while bus.port.time() < deadline or asked < _FEWEST_POSE_READS * len(self._ids):
            answers = link.reader.read(bus, self._dialect.state)
            asked += len(answers)
            counts, fresh = self._watch.take_states(answers)
            latest = self._scale.positions(counts)
            sure = np.where(fresh, abs(latest - pose) <= _POSE_AGREEMENT, sure)
            pose = np.where(fresh, latest, pose)
            had_their_chance = asked >= _FEWEST_POSE_READS * len(self._ids)
            if (sure | (link.spared & (link.given_up | had_their_chance))).all():
                link.give_up(~sure)
                return np.where(sure, pose, seated_pose(link.robot))
            if not fresh.any():
                link.read_vitals()  # any answer settles the reads that went unanswered
                bus.pause(_RETRY_PAUSE)
        unsure = self._watch.name(~sure & ~link.spared if sure.any() else ~sure)
        return Reason(f"no steady position from {unsure}", _CHECK_THE_WIRING)
