"""The voltage and the current of all servos together, for a board that measures them."""

from hexapod_control.robot.hardware import SafetySpec
from hexapod_control.status import Level, Reason, Status

_LONGEST_EXCESS = 2.0  # s; every step makes a shorter one
_LONGEST_SPIKE = 0.5  # s above the highest voltage, as from braking motors
_TWO_FULL_CELLS = 8.7  # V, with room for the converter's error
_FULL_OVER_FLAT = 1.45  # of a lithium battery's voltages, likewise


class _Limit:
    """A value that warns, and then sits the robot down, once it has stayed too high."""

    def __init__(self, warning: float, sitting: float, patience: float = _LONGEST_EXCESS) -> None:
        self.level = Level.OK
        self._bounds, self._patience = (warning, sitting), patience
        self._last_within: list[float] = []

    def take(self, value: float, now_s: float) -> None:
        earlier = self._last_within or [now_s, now_s]
        pairs = zip(self._bounds, earlier, strict=True)
        self._last_within = [now_s if value < bound else then for bound, then in pairs]
        warns, sits = (now_s - then > self._patience for then in self._last_within)
        # A reason to rest lasts until its warning has ended too.
        if sits or (warns and self.level is Level.ERROR):
            self.level = Level.ERROR
        else:
            self.level = Level.WARN if warns else Level.OK


class SupplyWatch:
    """Judges one battery by the robot file's `safety` section. `row` names it in `diagnostics`."""

    def __init__(
        self, limits: SafetySpec, row: str = "servo voltage", battery: str = "the battery"
    ) -> None:
        self._limits, self._row, self._battery = limits, row, battery
        full = max(_FULL_OVER_FLAT * limits.sit_voltage, _TWO_FULL_CELLS)
        self._highest = limits.max_voltage or full
        self.forget()

    def forget(self) -> None:
        """The battery is switched off, and may be another when it comes back."""
        limits = self._limits
        self._sag = _Limit(-limits.warn_voltage, -limits.sit_voltage)
        self._excess = _Limit(self._highest, self._highest, _LONGEST_SPIKE)
        self._draw = _Limit(limits.warn_current, limits.sit_current)
        self.reading: tuple[float, float | None] | None = None
        """The newest volts, and amperes if they are measured."""

    def take(self, volts: float, amps: float | None, now_s: float) -> None:
        """Add a reading."""
        self.reading = volts, amps
        self._sag.take(-volts, now_s)
        self._excess.take(volts, now_s)
        self._draw.take(amps or 0.0, now_s)

    def judge(self, volts: float) -> Status:
        """What one reading says by itself, as before the robot gets torque."""
        limits = self._limits
        low = Level((volts <= limits.warn_voltage) + (volts <= limits.sit_voltage))
        return self._voltage_row(volts, low, volts >= self._highest)

    def reason_to_rest(self) -> str:
        """Why the robot must sit down; empty if it need not."""
        return Reason.of(*(row.message for row in self.statuses() if row.level is Level.ERROR))

    def statuses(self) -> list[Status]:
        """A row for each; none while the battery is switched off."""
        if self.reading is None:
            return []
        volts, amps = self.reading
        rows = [self._voltage_row(volts, self._sag.level, bool(self._excess.level))]
        if amps is not None:
            draw, figure = self._draw.level, f"{amps:.1f} A"
            high = Reason(
                f"the servos draw {figure}: one is stalled, or the robot is too heavy",
                "free the leg, or take some weight off",
            )
            rows.append(
                Status("servo current", draw, high if draw else "normal", {"current": figure})
            )
        return rows

    def _voltage_row(self, volts: float, low: Level, high: bool) -> Status:
        figure, level, message = f"{volts:.1f} V", low, "normal"
        if high:
            level = Level.ERROR
            message = Reason(
                f"{self._battery} voltage is too high, {figure}",
                f"switch off, and use a supply of under {self._highest:.1f} V",
            )
        elif low:
            cure = "charge it, or correct safety.sit_voltage"
            message = Reason(f"{self._battery} voltage is low, {figure}", cure)
        return Status(self._row, level, message, {"voltage": figure})
