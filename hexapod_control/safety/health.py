"""Servo temperature and supply voltage: when to warn, and when to sit down."""

from collections.abc import Collection
from dataclasses import dataclass
from statistics import median

from hexapod_control.robot.model import Robot
from hexapod_control.status import Level, Reason, Status

_LONGEST_DIP = 2.0  # s
_LONGEST_WARNING_DIP = 1.0  # s
_OLDEST_REPORT = 10.0  # s


@dataclass(frozen=True)
class Vitals:
    """One servo's own report."""

    joint: int  # index into `Robot.joint_names`
    temperature: float  # °C
    voltage: float  # V
    errors: str = ""


class ServoHealth:
    """Judges vitals as they come in, one servo at a time.

    A temperature counts once two reports in a row reach it. The supply is the median over the
    servos, and must stay low to count. A reason to rest lasts until its warning has ended too.
    """

    def __init__(self, robot: Robot) -> None:
        self._limits = robot.safety
        self._names = robot.joint_names
        self._latest: dict[int, Vitals] = {}
        self._heard_at: dict[int, float] = {}
        self._temperatures: dict[int, float] = {}
        self.overheated: set[int] = set()
        self.supply = 0.0
        """Volts, by the median of the servos; zero until one has reported."""
        self._last_above_warning: float | None = None
        self._last_above_sitting: float | None = None
        self._low = self._flat = False

    def take(self, vitals: Vitals, now_s: float) -> None:
        """Add a report."""
        joint, limits = vitals.joint, self._limits
        if before := self._latest.get(joint):
            self._temperatures[joint] = min(before.temperature, vitals.temperature)
            if self._temperatures[joint] >= limits.sit_temperature:
                self.overheated.add(joint)
            elif max(before.temperature, vitals.temperature) < limits.warn_temperature:
                self.overheated.discard(joint)
        self._latest[joint], self._heard_at[joint] = vitals, now_s

        self.supply = median([report.voltage for report in self._latest.values()])
        if self._last_above_warning is None or self.supply > limits.warn_voltage:
            self._last_above_warning, self._flat = now_s, False
        if self._last_above_sitting is None or self.supply > limits.sit_voltage:
            self._last_above_sitting = now_s
        self._low = now_s - self._last_above_warning > _LONGEST_WARNING_DIP
        self._flat |= now_s - self._last_above_sitting > _LONGEST_DIP

    def reason_to_rest(self, resting: Collection[int] = ()) -> str:
        """Why the robot must sit and stay down; empty if it need not. `resting` joints can cool."""
        hot = sorted(self.overheated.difference(resting))
        reasons = [self._heat(hot)] if hot else []
        if self._flat:
            reasons.append(self._battery())
        return Reason.of(*reasons)

    def statuses(self, now_s: float) -> list[Status]:
        """Temperature, voltage and error flags; nothing for servos that report none."""
        if not self._latest:
            return []
        reports = {self._names[joint]: report for joint, report in sorted(self._latest.items())}
        warm = [j for j, t in self._temperatures.items() if t >= self._limits.warn_temperature]
        hot = sorted({*warm, *self.overheated})
        errors = {name: report.errors for name, report in reports.items() if report.errors}
        for joint, heard_at in self._heard_at.items():
            if now_s - heard_at > _OLDEST_REPORT:
                errors[self._names[joint]] = "no recent report"
        flagged = "; ".join(f"{name}: {flags}" for name, flags in errors.items())
        return [
            Status(
                "servo temperature",
                _level(bool(hot), bool(self.overheated)),
                self._heat(hot) if hot else "normal",
                {f"{name} temperature": f"{r.temperature:.0f} °C" for name, r in reports.items()},
            ),
            Status(
                "servo voltage",
                _level(self._low, self._flat),
                self._battery() if self._low or self._flat else "normal",
                {f"{name} voltage": f"{r.voltage:.1f} V" for name, r in reports.items()},
            ),
            Status(
                "servo errors",
                _level(bool(errors), False),
                Reason(flagged, "check those servos with `hexapod doctor`") if errors else "none",
                errors,
            ),
        ]

    def _heat(self, joints: list[int]) -> str:
        named = (f"{self._names[j]} is at {self._temperatures[j]:.0f} °C" for j in joints)
        return Reason(f"{', '.join(named)}: too hot", "let it cool")

    def _battery(self) -> str:
        return Reason(f"the battery voltage is low, {self.supply:.1f} V", "charge it")


def _level(warning: bool, error: bool) -> Level:
    return Level.ERROR if error else Level.WARN if warning else Level.OK
