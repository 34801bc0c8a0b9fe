"""What the servos' replies say about them: silent, shut down, restarted or well."""

from collections.abc import Iterable
from math import log

import numpy as np

from hexapod_control.devices.servos.bus.dialect import Dialect, Report
from hexapod_control.devices.servos.bus.readers import Answers
from hexapod_control.devices.servos.bus.transfers import Reply
from hexapod_control.robot.model import Robot
from hexapod_control.safety.health import Vitals
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Reason

_SILENT_TICKS = 15
_SILENT_READS = 4  # a slow adapter asks each servo only every few ticks
_WRONG_READS = 2
_SUSPICIOUS_ERROR = 0.1  # rad from its goal
_FEWEST_TO_DOUBT, _BY_CHANCE = 3, 1e-7  # misses in a row, and how rarely a sound servo has as many
_LOSS_GAIN = 0.002  # a read; about a second's worth
_LOST = "lost"
_RESTARTED = "restarted and forgot its settings"


class ServoWatch:
    """Keeps the record of each servo. Lists follow `Robot.joint_names`.

    A servo that restarts copies its max torque into its torque limit, and ours is one less. Where
    that limit is not read with the position, every other turn for vitals goes to the servo that
    raises an alert or is furthest from its goal.
    """

    def __init__(self, robot: Robot, dialect: Dialect) -> None:
        ids = [servo.id for servo in robot.servo_specs]
        self._dialect = dialect
        self._names = [f"{name} (ID {i})" for name, i in zip(robot.joint_names, ids, strict=True)]
        self._index = {servo: index for index, servo in enumerate(ids)}
        self._misses = [0] * len(ids)
        self._tick = 0
        self._heard_at = [0] * len(ids)
        self._wrong_limits = [0] * len(ids)
        self._torque_limits: list[int] | None = None
        self._failed: dict[int, str] = {}
        self._doubt = ""
        self._reads = self._bad_reads = 0
        self._loss = 0.0  # the chance that a servo which answered last time does not now
        self._turn, self._on_a_detour = 0, False
        self._suspect: int | None = None
        self.stiffnesses: list[int] = []
        """What the servos were given."""
        self.goals = [0] * len(ids)
        """Likewise, in counts."""
        self.shut_down = [False] * len(ids)
        """Whose torque limit was zero when it was last read."""
        self.alerts = [False] * len(ids)
        self.next_vitals = 0
        """The joint whose vitals are due."""
        self.ignored = [False] * len(ids)
        """Those of which nothing is expected."""

    def expect_torque(self, limits: list[int] | None) -> None:
        """Start afresh with the torque limits just written, or None when torque is off."""
        self._torque_limits = limits
        self._wrong_limits = [0] * len(self._names)
        self._failed.clear()
        self._doubt = ""

    def take_states(self, answers: Answers) -> tuple[Floats, Flags]:
        """Positions in counts from replies to `Dialect.state`, and which of them are valid."""
        counts, valid = [0] * len(self._names), [False] * len(self._names)
        self._tick += 1
        self._reads += len(answers)
        self._suspect, worst = None, 1.0
        for servo, reply in answers.items():
            index = self._index[servo]
            state = reply and self._dialect.state_in(reply)
            if not self._misses[index]:
                self._loss += _LOSS_GAIN * ((state is None) - self._loss)
            if state is None:
                self._misses[index] += 1
                self._bad_reads += 1
                continue
            counts[index], valid[index] = state.position, True
            self._misses[index], self._heard_at[index] = 0, self._tick
            self.shut_down[index], self.alerts[index] = state.torque_limit == 0, state.alerts
            if self._torque_limits is None or self.ignored[index]:
                continue
            if state.torque_limit is None:
                error = abs(self.goals[index] - state.position) * self._dialect.family.count
                if (suspicion := error / _SUSPICIOUS_ERROR + state.alerts) >= worst:
                    self._suspect, worst = index, suspicion
            elif state.torque_limit == self._torque_limits[index]:
                self._wrong_limits[index] = 0
                if state.failure:
                    self._failed.setdefault(index, state.failure)
            else:
                self._wrong_limits[index] += 1
                if self._wrong_limits[index] >= _WRONG_READS:
                    what = _RESTARTED if state.torque_limit else "shut down on overload or heat"
                    self._failed.setdefault(index, what)
        return np.array(counts, float), np.array(valid)

    def take_vitals(self, reply: Reply | None) -> Vitals | None:
        """Take the reply to `Dialect.vitals` from `next_vitals`, and choose the servo to ask next.

        One garbled reply in 256 has a good checksum, so bad news must come twice in a row.
        """
        index, report = self.next_vitals, self._dialect.report_in(reply) if reply else None
        news = _LOST if report is None else self._complaint(index, report)
        if news == self._doubt and news not in ("", _LOST):
            self._failed[index] = news
        self._doubt = "" if self._doubt else news
        if not self._doubt:
            self._move_on()
        return Vitals(index, report.temperature, report.voltage, report.errors) if report else None

    def broken(self) -> dict[int, str]:
        """What is wrong with each servo that still answers."""
        return {index: what for index, what in self._failed.items() if not self.ignored[index]}

    def silent(self) -> list[bool]:
        """Those that have gone for good, whether they are `ignored` or not."""
        since = self._tick - _SILENT_TICKS
        if min(self._heard_at) > since:
            return [False] * len(self._names)
        whole_bus = max(self._heard_at) <= since
        return [
            whole_bus or (at <= since and (ignored or missed >= _SILENT_READS))
            for at, missed, ignored in zip(self._heard_at, self._misses, self.ignored, strict=True)
        ]

    def doubted(self) -> list[bool]:
        """Those that have missed more reads than this line's losses explain, while most answer."""
        least = max(log(_BY_CHANCE) / log(max(self._loss, _BY_CHANCE)), _FEWEST_TO_DOUBT)
        missing = [missed >= least for missed in self._misses]
        return missing if sum(missing) < len(missing) / 2 else [False] * len(missing)

    def trouble(self) -> str:
        """Every servo that is silent or has failed, in words."""
        findings = [f"{self._names[i]} {what}" for i, what in sorted(self.broken().items())]
        unheard = self.silent()
        rows = list(zip(unheard, self._misses, self.ignored, strict=True))
        if any(gone and not ignored for gone, _, ignored in rows):
            # Those behind the same broken cable may have been asked once less.
            missing = [
                (gone or missed >= _SILENT_READS - 1) and not ignored
                for gone, missed, ignored in rows
            ]
            silent = self.name(unheard if all(unheard) else missing)
            findings.append(Reason(f"no answer from {silent}", "check power and cables"))
        return Reason.of(*findings) if findings else ""

    def name(self, chosen: Iterable[bool]) -> str:
        """The chosen joints with their IDs."""
        names = [name for name, flag in zip(self._names, chosen, strict=True) if flag]
        return "any servo" if len(names) == len(self._names) else ", ".join(names)

    def figures(self) -> dict[str, str]:
        """Counters for `diagnostics`."""
        return {"position reads": str(self._reads), "lost or corrupt": str(self._bad_reads)}

    def _move_on(self) -> None:
        if self._suspect is not None and not self._on_a_detour:
            self.next_vitals, self._on_a_detour = self._suspect, True
        else:
            count = len(self._names)
            turns = [(self._turn + step) % count for step in range(1, count + 1)]
            due = (i for i in turns if not self.ignored[i] or self._heard_at[i] == self._tick)
            self._turn = next(due, turns[0])
            self.next_vitals, self._on_a_detour = self._turn, False

    def _complaint(self, index: int, report: Report) -> str:
        if self._torque_limits is None or self.ignored[index]:
            return ""
        if report.failure or index in self._failed:
            return report.failure
        if report.torque_limit > self._torque_limits[index]:
            return _RESTARTED
        if not report.has_torque:
            return "switched its torque off"
        return "forgot its compliance" if report.stiffness != self.stiffnesses[index] else ""
