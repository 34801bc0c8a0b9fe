"""A robot's bus servos, tick by tick."""

from collections.abc import Sequence
from itertools import compress
from typing import ClassVar

import numpy as np

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.servos.bus.budget import rate_too_slow, read_budget, why_slow
from hexapod_control.devices.servos.bus.checks import HighSupplyWatch
from hexapod_control.devices.servos.bus.dialect import Dialect, Identity, Settings
from hexapod_control.devices.servos.bus.inspector import Inspector
from hexapod_control.devices.servos.bus.readers import Reader, SingleReader
from hexapod_control.devices.servos.bus.register import Register
from hexapod_control.devices.servos.bus.transfers import Bus
from hexapod_control.devices.servos.bus.watch import ServoWatch
from hexapod_control.devices.servos.link import ServoLink
from hexapod_control.devices.servos.scale import ServoScale
from hexapod_control.errors import DeviceError
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.safety.health import Vitals
from hexapod_control.signals import Flags, Floats

_LONGEST_SILENCE = 0.4  # s; less than any watchdog is set to


class BusLink(ServoLink):
    """Each tick reads all positions, writes all goals, and reads one servo's vitals.

    Whether the servos may have torque at all is for its `Inspector` to say.
    """

    dialect: ClassVar[Dialect]

    def __init__(self, robot: Robot, path: str, opener: PortOpener) -> None:
        super().__init__(robot, path, opener)
        family = self.dialect.family
        self._ids = [servo.id for servo in robot.servo_specs]
        self._scale = ServoScale(robot, family.count, family.centre_count)
        self.own_limits: Floats = np.array([[0.0], [family.last_count]])
        self.limits = self._scale.limits(0, family.last_count)
        self._budget = read_budget(robot, self.dialect)
        self.reader: Reader = SingleReader(self._ids, self._budget)
        self._watch = ServoWatch(robot, self.dialect)
        self._inspector = Inspector(self, self.dialect, self._watch, self._scale)
        self._high_supply = HighSupplyWatch(self._inspector.checks)
        self._open_bus: Bus | None = None
        self.identities: dict[int, Identity] = {}
        self._torque_limits: list[int] = []
        self._soft = self._released = self._watchdog_armed = False
        self._spoke_at = 0.0

    @property
    def bus(self) -> Bus:
        """On the port as it was last opened."""
        if self._open_bus is None or self._open_bus.port is not self.port:
            self._open_bus = self.dialect.protocol(self.port, self.robot.servos.baud)
        return self._open_bus

    def connect(self) -> Floats:
        robot, dialect = self.robot, self.dialect
        if refusal := rate_too_slow(robot, dialect):
            raise DeviceError(refusal)
        self.open()
        self.reader = dialect.find_reader(self.bus, self._ids, self._budget)
        found = self._inspector.call_the_roll(self._opener)
        if isinstance(self.reader, SingleReader):  # a busy computer may have missed an adapter
            self.reader = dialect.find_reader(self.bus, self._ids, self._budget)
        self.adopt(found)
        return self._inspector.first_pose()

    def find_pose(self) -> Floats | str:
        return self._inspector.find_pose()

    def read(self) -> tuple[Floats, Flags]:
        self._resume()
        counts, fresh = self._watch.take_states(self.reader.read(self.bus, self.dialect.state))
        self._forget_the_silent()
        return self._scale.positions(counts), fresh

    def engage(self, pose: Floats) -> None:
        dialect = self.dialect
        self._set_watchdog(False)
        # The goal comes before anything that may give torque. On some servos it does so itself,
        # and so may a speed, which would send them to the goal that they had before.
        self._watch.goals = np.clip(self._scale.counts(pose), *self.own_limits).astype(int).tolist()
        self._set(dialect.goal, self._watch.goals)
        self._set_each({servo: found.preparation for servo, found in self.identities.items()})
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
        self.bus.write(self.dialect.goal, goals_by_id)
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
        self.bus.write(self.dialect.torque_limit, limits)
        return True

    def set_soft(self, soft: bool) -> bool:
        if soft != self._soft:
            self._write_compliance(soft)
        return soft

    def read_vitals(self) -> Vitals | None:
        """The reply is the one asked for in the call before, so no tick waits for it."""
        dialect, watch = self.dialect, self._watch
        servo, reply = self._ids[watch.next_vitals], self.bus.collect()
        if (
            (self._released or self.given_up[watch.next_vitals])
            and reply
            and dialect.report_in(reply).has_torque
        ):
            self.bus.write(dialect.torque_enable, {servo: 0})
        vitals = watch.take_vitals(reply)
        if vitals and servo in self.identities and not self.spared[vitals.joint]:
            self._high_supply.take(servo, vitals.voltage, self.identities)
        self.bus.post(self._ids[watch.next_vitals], dialect.vitals, self.reader.timeout)
        return vitals

    def why_slow(self) -> str:
        return why_slow(self.robot, self.reader.latency)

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
        if ids := self.ids_of(joints & ~self.given_up):
            super().give_up(joints)
            self._watch.ignored = self.given_up.tolist()
            self._write_twice(self.dialect.torque_enable, dict.fromkeys(ids, 0))

    def figures(self) -> dict[str, str]:
        return {"adapter": self.reader.adapter, **self._watch.figures()}

    def adopt(self, found: dict[int, Identity]) -> None:
        """Drive these servos from now on, each within its own limits."""
        dialect, self.identities = self.dialect, found
        known = [found.get(servo) for servo in self._ids]
        widest = 0, dialect.family.last_count
        self.own_limits = np.array([i.limits if i else widest for i in known], float).T
        lowest, highest = self.own_limits
        # A servo gives way under load and overshoots, so its joint goes beyond its goal.
        self.limits = self._scale.limits(lowest, highest, self.robot.limit_margin)
        self._torque_limits = [
            min(i.max_torque, dialect.full_torque) - 1 if i else 0 for i in known
        ]
        self.given_up = np.array([identity is None for identity in known])
        self._watch.ignored = (self.given_up & self.spared).tolist()
        self.reader.ask_only(self.ids_of(~self.given_up))

    def _forget_the_silent(self) -> None:
        if self.given_up.any():
            self.reader.ask_only(self.ids_of(~(self.given_up & np.array(self._watch.silent()))))

    def ids_of(self, joints: Flags) -> list[int]:
        """The IDs of these joints' servos."""
        return list(compress(self._ids, joints.tolist()))

    def _driven(self, values: Sequence[int]) -> dict[int, int]:
        """One value a joint, by ID, without the servos that are given up."""
        return dict(compress(zip(self._ids, values, strict=True), (~self.given_up).tolist()))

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
        driven = self.ids_of(~self.given_up)
        for register in settings[driven[0]]:
            self._write_twice(register, {servo: settings[servo][register] for servo in driven})

    def _set(self, register: Register, values: list[int]) -> None:
        self._write_twice(register, self._driven(values))

    def _write_twice(self, register: Register, values: dict[int, int]) -> None:
        self.bus.collect()  # vitals from before this write would seem to contradict it
        for _ in range(2):  # nothing acknowledges a SYNC_WRITE, and no later tick repeats these
            self.bus.write(register, values)
