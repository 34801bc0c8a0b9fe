"""A robot's bus servos, tick by tick."""

from collections.abc import Sequence
from itertools import compress
from typing import ClassVar

import numpy as np

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.servos.bus import inspection, roll_call, startup
from hexapod_control.devices.servos.bus.budget import rate_too_slow, read_budget, why_slow
from hexapod_control.devices.servos.bus.checks import BusChecks, HighSupplyWatch
from hexapod_control.devices.servos.bus.dialect import Dialect, Identity, Settings
from hexapod_control.devices.servos.bus.readers import Reader, SingleReader
from hexapod_control.devices.servos.bus.register import Register
from hexapod_control.devices.servos.bus.transfers import Bus
from hexapod_control.devices.servos.bus.watch import ServoWatch
from hexapod_control.devices.servos.link import ServoLink
from hexapod_control.devices.servos.scale import ServoScale
from hexapod_control.errors import DeviceError
from hexapod_control.kinematics.body import seated_pose
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.safety.health import Vitals
from hexapod_control.signals import Flags, Floats

_POSE_PATIENCE, _FIRST_POSE_PATIENCE = 0.4, 3.0  # s
_FEWEST_POSE_READS = 4  # of each servo, however slow the adapter
_RETRY_PAUSE = 0.005  # s
_LONGEST_SILENCE = 0.4  # s; less than any watchdog is set to
_POSE_AGREEMENT = 0.062  # rad
_LONGEST_FIRST_STEP = 0.1  # rad by which a servo may be pulled in to its own angle limits


class BusLink(ServoLink):
    """Each tick reads all positions, writes all goals, and reads one servo's vitals."""

    dialect: ClassVar[Dialect]

    def __init__(self, robot: Robot, path: str, opener: PortOpener) -> None:
        super().__init__(robot, path, opener)
        family = self.dialect.family
        self._ids = [servo.id for servo in robot.servo_specs]
        self._scale = ServoScale(robot, family.count, family.centre_count)
        self._own_limits: Floats = np.array([[0.0], [family.last_count]])
        self.limits = self._scale.limits(0, family.last_count)
        self._budget = read_budget(robot, self.dialect)
        self._reader: Reader = SingleReader(self._ids, self._budget)
        self._watch = ServoWatch(robot, self.dialect)
        self._checks = BusChecks(robot, self.dialect)
        self._high_supply = HighSupplyWatch(self._checks)
        self._open_bus: Bus | None = None
        self._identities: dict[int, Identity] = {}
        self._torque_limits: list[int] = []
        self._soft = self._released = self._watchdog_armed = False
        self._spoke_at = 0.0

    @property
    def _bus(self) -> Bus:
        if self._open_bus is None or self._open_bus.port is not self.port:
            self._open_bus = self.dialect.protocol(self.port, self.robot.servos.baud)
        return self._open_bus

    def connect(self) -> Floats:
        robot, dialect = self.robot, self.dialect
        if refusal := rate_too_slow(robot, dialect):
            raise DeviceError(refusal)
        self.open()
        self._reader = dialect.find_reader(self._bus, self._ids, self._budget)
        spared = self._ids_of(self.spared)
        found = startup.prepare(robot, dialect, self._bus, spared)
        clashes = roll_call.clashing(self._bus, found)
        if not {*found, *spared}.issuperset(self._ids):
            self.close()  # the search for strays opens it at other rates
        startup.check(robot, dialect, found, spared, clashes, self.path, self._opener)
        if isinstance(self._reader, SingleReader):  # a busy computer may have missed an adapter
            self._reader = dialect.find_reader(self._bus, self._ids, self._budget)
        self._adopt(found)
        if isinstance(pose := self._steady_pose(_FIRST_POSE_PATIENCE), str):
            raise DeviceError(f"{self.path}: {'; '.join(self._inspect()[1]) or pose}")
        return pose

    def read(self) -> tuple[Floats, Flags]:
        self._resume()
        counts, fresh = self._watch.take_states(self._reader.read(self._bus, self.dialect.state))
        self._forget_the_silent()
        return self._scale.positions(counts), fresh

    def find_pose(self) -> Floats | str:
        found = self._identities
        if not set(found).issuperset(self._ids_of(~self.spared)):  # a leg is taken back
            found = startup.prepare(self.robot, self.dialect, self._bus, self._ids_of(self.spared))
            if misfits := roll_call.misfits(self.robot, self.dialect, found):
                return "; ".join(misfits)
        self._identities = self._identities | found
        seen, errors = self._inspect()
        self._adopt(self._identities | seen)
        pose = self._safe_pose()
        if errors:
            return "; ".join([*errors, pose] if isinstance(pose, str) else errors)
        unseen = ~np.isin(self._ids, list(seen)) & ~self.spared
        if unseen.any() and not isinstance(pose, str):
            return f"too few answers from {self._watch.name(unseen)}; check power and cables"
        return pose

    def engage(self, pose: Floats) -> None:
        dialect = self.dialect
        self._set_watchdog(False)
        # The goal comes before anything that may give torque. On some servos it does so itself,
        # and so may a speed, which would send them to the goal that they had before.
        self._watch.goals = (
            np.clip(self._scale.counts(pose), *self._own_limits).astype(int).tolist()
        )
        self._set(dialect.goal, self._watch.goals)
        self._set_each({servo: found.preparation for servo, found in self._identities.items()})
        self._write_compliance(False)
        self._set(dialect.torque_limit, self._torque_limits)
        self._set(dialect.torque_enable, [1] * len(self._ids))
        self._set_watchdog(True)
        self._watch.expect_torque(self._torque_limits)
        self._released = False
        self._high_supply.start()

    def write(self, goals: Floats) -> Floats:
        self._resume()
        counts = self._scale.counts(goals)
        self._watch.goals = counts.astype(int).tolist()
        goals_by_id = self._driven(self._watch.goals)
        for joint in self._watch.broken():  # a goal would give some of them their torque back
            goals_by_id.pop(self._ids[joint])
        self._bus.write(self.dialect.goal, goals_by_id)
        return self._scale.positions(counts)

    def release(self) -> None:
        self._watch.expect_torque(None)
        self._released = True
        self._high_supply.stop()
        self._set(self.dialect.torque_enable, [0] * len(self._ids))
        if self._watchdog_armed:  # or it would stop the next program that gives torque
            self._set_watchdog(False)
        self.set_soft(False)

    def weaken(self, share: float) -> bool:
        self._watch.expect_torque(None)
        self._resume()
        # A limit of zero is the mark of a shutdown: it is left where it is, and never made.
        limits = self._driven([max(round(share * full), 1) for full in self._torque_limits])
        for servo in compress(self._ids, self._watch.shut_down):
            limits.pop(servo, None)
        self._bus.write(self.dialect.torque_limit, limits)
        return True

    def set_soft(self, soft: bool) -> bool:
        if soft != self._soft:
            self._write_compliance(soft)
        return soft

    def read_vitals(self) -> Vitals | None:
        """The reply is the one asked for in the call before, so no tick waits for it."""
        dialect, watch = self.dialect, self._watch
        servo, reply = self._ids[watch.next_vitals], self._bus.collect()
        if (
            (self._released or self.given_up[watch.next_vitals])
            and reply
            and dialect.report_in(reply).has_torque
        ):
            self._bus.write(dialect.torque_enable, {servo: 0})
        vitals = watch.take_vitals(reply)
        if vitals and servo in self._identities and not self.spared[vitals.joint]:
            self._high_supply.take(servo, vitals.voltage, self._identities)
        self._bus.post(self._ids[watch.next_vitals], dialect.vitals, self._reader.timeout)
        return vitals

    def why_slow(self) -> str:
        return why_slow(self.robot, self._reader.latency)

    def reason_to_rest(self) -> str:
        return self._high_supply.reason

    def trouble(self) -> str:
        return self._watch.trouble()

    def failed(self) -> Flags:
        failed: Flags = np.array(self._watch.silent())
        failed[list(self._watch.broken())] = True
        return failed & ~self.given_up

    def doubted(self) -> Flags:
        return np.array(self._watch.doubted())

    def give_up(self, joints: Flags) -> None:
        if ids := self._ids_of(joints & ~self.given_up):
            super().give_up(joints)
            self._watch.ignored = self.given_up.tolist()
            self._write_twice(self.dialect.torque_enable, dict.fromkeys(ids, 0))

    def figures(self) -> dict[str, str]:
        return {"adapter": self._reader.adapter, **self._watch.figures()}

    def _inspect(self) -> tuple[dict[int, Identity], list[str]]:
        """What the servos of the legs in use hold now, and the errors that `doctor` would give.

        One garbled reply in 256 has a good checksum, so any news is read a second time.
        """
        for _ in range(2):
            servos = inspection.sight(self.dialect, self._bus, self._ids_of(~self.spared))
            seen = {servo.id: servo.identity for servo in servos}
            spoilt = inspection.spoilt_in_sync_read(self.dialect, self._bus, self._reader, seen)
            errors = self._checks.errors(servos, spoilt)
            if not errors and self._identities | seen == self._identities:
                break
        return seen, errors

    def _safe_pose(self) -> Floats | str:
        pose = self._steady_pose(_POSE_PATIENCE)
        if not isinstance(pose, str) and any(self._watch.alerts):
            for servo in np.compress(self._watch.alerts, self._ids).tolist():
                self.dialect.clear_alarm(self._bus, servo)
            pose = self._steady_pose(_POSE_PATIENCE)
        if isinstance(pose, str):
            return pose
        counts = self._scale.counts(pose)
        beyond = abs(counts - np.clip(counts, *self._own_limits)) * self.dialect.family.count
        self.give_up((beyond > _LONGEST_FIRST_STEP) & self.spared)
        if (far := (beyond > _LONGEST_FIRST_STEP) & ~self.spared).any():
            return (
                f"torque would make {self._watch.name(far)} jump to the servo's own angle limit;"
                " turn it back by hand, or check its horn"
            )
        return pose

    def _adopt(self, found: dict[int, Identity]) -> None:
        """Drive these servos from now on, each within its own limits."""
        dialect, self._identities = self.dialect, found
        known = [found.get(servo) for servo in self._ids]
        widest = 0, dialect.family.last_count
        self._own_limits = np.array([i.limits if i else widest for i in known], float).T
        lowest, highest = self._own_limits
        # A servo gives way under load and overshoots, so its joint goes beyond its goal.
        self.limits = self._scale.limits(lowest, highest, self.robot.limit_margin)
        self._torque_limits = [
            min(i.max_torque, dialect.full_torque) - 1 if i else 0 for i in known
        ]
        self.given_up = np.array([identity is None for identity in known])
        self._watch.ignored = (self.given_up & self.spared).tolist()
        self._reader.ask_only(self._ids_of(~self.given_up))

    def _forget_the_silent(self) -> None:
        if self.given_up.any():
            self._reader.ask_only(self._ids_of(~(self.given_up & np.array(self._watch.silent()))))

    def _ids_of(self, joints: Flags) -> list[int]:
        return list(compress(self._ids, joints.tolist()))

    def _driven(self, values: Sequence[int]) -> dict[int, int]:
        """One value a joint, by ID, without the servos that are given up."""
        return dict(compress(zip(self._ids, values, strict=True), (~self.given_up).tolist()))

    def _steady_pose(self, patience: float) -> Floats | str:
        """Two reads must agree, since a goal made from one bad value would fling a leg."""
        pose = np.full(len(self._ids), np.nan)
        sure = np.zeros(len(self._ids), bool)
        deadline, asked = self.port.time() + patience, 0
        while self.port.time() < deadline or asked < _FEWEST_POSE_READS * len(self._ids):
            answers = self._reader.read(self._bus, self.dialect.state)
            asked += len(answers)
            counts, fresh = self._watch.take_states(answers)
            latest = self._scale.positions(counts)
            sure = np.where(fresh, abs(latest - pose) <= _POSE_AGREEMENT, sure)
            pose = np.where(fresh, latest, pose)
            had_their_chance = asked >= _FEWEST_POSE_READS * len(self._ids)
            if (sure | (self.spared & (self.given_up | had_their_chance))).all():
                self.give_up(~sure)
                return np.where(sure, pose, seated_pose(self.robot))
            if not fresh.any():
                self.read_vitals()  # any answer settles the reads that went unanswered
                self._bus.pause(_RETRY_PAUSE)
        unsure = self._watch.name(~sure & ~self.spared if sure.any() else ~sure)
        return f"no steady position from {unsure}; check power and cables"

    def _write_compliance(self, soft: bool) -> None:
        spec = self.robot.servos
        by_joint = spec.soft_compliance if soft else {}
        chosen = [by_joint.get(j, spec.compliance) for j in self.robot.leg.joints] * len(LEG_NAMES)
        models = [actuator.model for actuator in self.robot.actuators if actuator.model]
        loops = [self.dialect.loop_settings(*pair) for pair in zip(models, chosen, strict=True)]
        self._set_each(dict(zip(self._ids, loops, strict=True)))
        self._watch.stiffnesses = [loop[self.dialect.stiffness] for loop in loops]
        self._soft = soft

    def _resume(self) -> None:
        """Clear a watchdog that our own silence may have tripped. It would bar all goals.

        Whether to go on after such a silence is for the servo loop to say.
        """
        if self._watchdog_armed:
            silence, self._spoke_at = self.port.time() - self._spoke_at, self.port.time()
            if silence > _LONGEST_SILENCE:
                self._set_watchdog(False)
                self._set_watchdog(True)

    def _set_watchdog(self, armed: bool) -> None:
        if self.dialect.watchdog:
            register, value = self.dialect.watchdog
            self._set(register, [value * armed] * len(self._ids))
            self._watchdog_armed, self._spoke_at = armed, self.port.time()

    def _set_each(self, settings: dict[int, Settings]) -> None:
        driven = self._ids_of(~self.given_up)
        for register in settings[driven[0]]:
            self._write_twice(register, {servo: settings[servo][register] for servo in driven})

    def _set(self, register: Register, values: list[int]) -> None:
        self._write_twice(register, self._driven(values))

    def _write_twice(self, register: Register, values: dict[int, int]) -> None:
        self._bus.collect()  # vitals from before this write would seem to contradict it
        for _ in range(2):  # nothing acknowledges a SYNC_WRITE, and no later tick repeats these
            self._bus.write(register, values)
