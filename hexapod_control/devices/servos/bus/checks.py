"""The one list of checks on servos that answer: `doctor` prints its errors, and `stand` refuses."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from statistics import median

import numpy as np

from hexapod_control.devices.servos.bus import roll_call
from hexapod_control.devices.servos.bus.dialect import Dialect, Identity
from hexapod_control.devices.servos.bus.inspection import Sighting
from hexapod_control.devices.servos.scale import ServoScale
from hexapod_control.kinematics.travel import needed_travel
from hexapod_control.robot.model import Robot
from hexapod_control.robot.servo_models import MODELS
from hexapod_control.signals import Floats
from hexapod_control.status import Reason

_MOST_NAMED = 3
_SHORTFALL = 0.035  # rad of the needed travel that a joint can do without


class BusChecks:
    """Each error names the servo and the cure. A servo that is not shown to it is not judged."""

    def __init__(self, robot: Robot, dialect: Dialect) -> None:
        self._robot, self._dialect = robot, dialect
        ids = roll_call.joint_ids(robot)
        self._names = {servo: f"{name} (ID {servo})" for name, servo in ids.items()}
        self._joints = {servo: joint for joint, servo in enumerate(ids.values())}
        self._scale = ServoScale(robot, dialect.family.count, dialect.family.centre_count)

    def errors(self, servos: Collection[Sighting], spoilt: Collection[int] = ()) -> list[str]:
        """All that must keep torque away. `spoilt` are the IDs that a sync read does not bring."""
        identities = {servo.id: servo.identity for servo in servos}
        return [
            *self.high_supply({servo.id: servo.report.voltage for servo in servos}, identities),
            *roll_call.misfits(self._robot, self._dialect, identities),
            *self._low_supply(servos),
            *self._heat(servos),
            *self._stored_limits(identities),
            *self._sync_read(identities, spoilt),
        ]

    def high_supply(
        self, volts: Mapping[int, float], identities: Mapping[int, Identity]
    ) -> Iterator[str]:
        """By the robot file, and by the limit in each servo, which no robot file can change."""
        groups: dict[str, list[int]] = {}
        for servo, supply in volts.items():
            if why := self._why_too_high(servo, supply, identities[servo]):
                groups.setdefault(why, []).append(servo)
        for why, group in groups.items():
            supply = max(volts[servo] for servo in group)
            yield Reason.of(why).within(
                f"the supply is too high for {self._named(group)}: {supply:.1f} V, but {{}}"
            )

    def versions(self, identities: Mapping[int, Identity]) -> str:
        """Who has which firmware, the rarest first."""
        groups: dict[str, list[int]] = {}
        for servo, identity in identities.items():
            groups.setdefault(identity.firmware, []).append(servo)
        ordered = sorted(groups.items(), key=lambda group: len(group[1]))
        return " and ".join(f"{version} on {self._named(ids)}" for version, ids in ordered)

    def _why_too_high(self, servo: int, supply: float, identity: Identity) -> str:
        model, cure = self._robot.actuators[self._joints[servo]].model, "use a lower supply"
        if model and supply > model.highest_voltage:
            return Reason(
                f"the {model.name} is made for {model.rated_voltage:g} V", f"switch off, and {cure}"
            )
        if supply > identity.max_voltage:
            # Models for different voltages share a number, so the frailest of them must bear it.
            alike = [
                m for m in MODELS if (m.family, m.number) == (self._dialect.family, identity.number)
            ]
            if supply <= min((m.highest_voltage for m in alike), default=0.0):
                cure += ", or raise that limit with the maker's tool"
            return Reason(f"the servo's own voltage limit is {identity.max_voltage:g} V", cure)
        if (most := self._robot.safety.max_voltage) and supply > most:
            return Reason(f"safety.max_voltage is {most:g} V", cure)
        return ""

    def _low_supply(self, servos: Collection[Sighting]) -> Iterator[str]:
        if servos and (supply := supply_of(servos)) <= self._robot.safety.sit_voltage:
            yield low_supply(supply)

    def _heat(self, servos: Iterable[Sighting]) -> Iterator[str]:
        for servo in servos:
            if servo.report.temperature >= self._robot.safety.sit_temperature:
                yield too_hot(self._names[servo.id], servo.report.temperature)

    def _stored_limits(self, identities: Mapping[int, Identity]) -> Iterator[str]:
        slack = _SHORTFALL / self._dialect.family.count
        for servo, identity in identities.items():
            first, last = identity.limits
            lowest, highest = self.joint_counts[self._joints[servo]]
            if identity.obstacle or (first <= lowest and highest <= last):
                continue
            lowest, highest = self._needed[self._joints[servo]]
            if first > lowest + slack or last < highest - slack:
                yield Reason(
                    f"{self._names[servo]} has angle limits of {first} to {last}, but the stances"
                    f" and the stride need {lowest} to {highest}",
                    "widen them with the maker's tool",
                )

    def _sync_read(
        self, identities: Mapping[int, Identity], spoilt: Collection[int]
    ) -> Iterator[str]:
        if spoilt:
            mixed = len({identity.firmware for identity in identities.values()}) > 1
            cure = "give all the same" if mixed else "try another adapter, or update the"
            yield Reason(
                f"the sync read fails for {self._named(sorted(spoilt))}, though single reads work;"
                f" the firmware is {self.versions(identities)}",
                f"{cure} firmware with the maker's tool",
            )

    @cached_property
    def joint_counts(self) -> list[list[int]]:
        """Each joint's limits in the robot file, as its servo's lowest and highest count."""
        return self._counts(self._scale.limits(0, self._dialect.family.last_count))

    @cached_property
    def _needed(self) -> list[list[int]]:
        """It takes a while to work out, and servos with their factory's limits never ask for it."""
        goals = self._scale.limits(0, self._dialect.family.last_count, self._robot.limit_margin)
        return self._counts([np.clip(end, *goals) for end in needed_travel(self._robot)])

    def _counts(self, ends: Iterable[Floats]) -> list[list[int]]:
        counts: list[list[int]] = (
            np.sort([self._scale.counts(e) for e in ends], axis=0).T.astype(int).tolist()
        )
        return counts

    def _named(self, ids: Collection[int]) -> str:
        if len(ids) == len(self._names):
            return "all servos"
        names, more = [self._names[servo] for servo in ids], len(ids) - _MOST_NAMED
        return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


class HighSupplyWatch:
    """The same check while the servos have torque. A braking motor's spike lasts one report."""

    def __init__(self, checks: BusChecks) -> None:
        self._checks = checks
        self._last: dict[int, float] | None = None
        self.reason = ""
        """Why the robot must sit; empty if it need not."""

    def start(self) -> None:
        """The servos have been given torque."""
        self._last, self.reason = {}, ""

    def stop(self) -> None:
        """They have lost it, and the next `stand` will look afresh."""
        self._last, self.reason = None, ""

    def take(self, servo: int, volts: float, identities: Mapping[int, Identity]) -> None:
        """Add one servo's report."""
        if self._last is not None and not self.reason:
            held, self._last[servo] = min(volts, self._last.get(servo, 0.0)), volts
            self.reason = Reason.of(*self._checks.high_supply({servo: held}, identities))


def supply_of(servos: Iterable[Sighting]) -> float:
    """In volts, by the median, which a bad cable to one leg does not change."""
    return median(servo.report.voltage for servo in servos)


def low_supply(volts: float) -> str:
    """The words for it, as a warning or as an error."""
    return Reason(f"the supply is low, {volts:.1f} V", "charge the battery")


def too_hot(who: str, temperature: int) -> str:
    """Likewise."""
    return Reason(f"{who} is at {temperature} °C", "let it cool for 20 minutes")
