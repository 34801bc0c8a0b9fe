"""Examining every device of a robot without moving it."""

import contextlib
import math
from collections.abc import Callable

import numpy as np

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.sensors.drivers import make_force_sensors, make_imu
from hexapod_control.devices.servos.bus import roll_call
from hexapod_control.devices.servos.links import make_link
from hexapod_control.devices.servos.pwm.pulse_link import PulseLink
from hexapod_control.errors import HexapodError
from hexapod_control.robot.model import GRAVITY, Robot
from hexapod_control.status import Level
from hexapod_control.workshop.findings import Finding, judge_bus, latency_timer
from hexapod_control.workshop.listening import listen
from hexapod_control.workshop.person import Person
from hexapod_control.workshop.ports import Wiring
from hexapod_control.workshop.survey import Survey, dialect_of, survey_bus

_ROW = "{:<12}{:>4}{:>9}  {:<12}{:>8}{:>8}{:>7}{:>13}{:>7}"
_MOST_TILT = math.radians(15)


class Doctor:
    """Tells the person what it sees as it goes, and returns the findings."""

    def __init__(self, robot: Robot, wiring: Wiring, opener: PortOpener, person: Person) -> None:
        self._robot, self._wiring, self._opener, self._person = robot, wiring, opener, person

    def examine(self, all_rates: bool = False) -> list[Finding]:
        """Look at each device in turn; one that fails does not hide the others."""
        checks: list[Callable[[], list[Finding]]] = [self._imu, self._forces]
        is_bus = self._robot.servos.row.family is not None
        checks.insert(0, (lambda: self._bus(all_rates)) if is_bus else self._board)
        findings = []
        for check in checks:
            try:
                findings += check()
            except HexapodError as error:
                findings.append((Level.ERROR, str(error)))
        return findings

    def _bus(self, all_rates: bool) -> list[Finding]:
        path = self._wiring.servo_port()
        survey = survey_bus(self._robot, path, self._opener, self._person.tell, all_rates)
        latency = latency_timer(path)
        lines = [f"\nServos on {path}, through {survey.adapter}", *self._table(survey)]
        if survey.round_trip is not None and survey.cycle is not None:
            lines.append(
                f"Round trip {survey.round_trip * 1000:.1f} ms;"
                f" all positions in {survey.cycle * 1000:.1f} ms"
            )
        lines.append(f"FTDI latency timer: {'none' if latency is None else f'{latency} ms'}")
        self._person.tell("\n".join(lines))
        return judge_bus(self._robot, survey, latency)

    def _table(self, survey: Survey) -> list[str]:
        joints = {servo: name for name, servo in roll_call.joint_ids(self._robot).items()}
        heads = (
            "joint",
            "ID",
            "baud",
            "model",
            "firmware",
            "voltage",
            "temp",
            "return delay",
            "count",
        )
        rows = [
            (
                joints.get(servo.id, "-"),
                servo.id,
                servo.baud,
                dialect_of(self._robot).model_name(servo.identity.number),
                servo.identity.firmware,
                f"{servo.report.voltage:.1f} V",
                f"{servo.report.temperature} °C",
                f"{2 * servo.identity.return_delay} µs",
                servo.report.position,
            )
            for servo in survey.servos
        ]
        return [_ROW.format(*row) for row in (heads, *rows)] if rows else ["None found"]

    def _board(self) -> list[Finding]:
        if self._robot.servos.on_topics:
            self._person.tell(f"Not checked: {self._wiring.why_no_servos}")
            return []
        link = make_link(self._robot, self._wiring.servo_port(), self._opener)
        with contextlib.closing(link):
            link.connect()
            rows = link.checks() if isinstance(link, PulseLink) else []
        figures = link.figures()
        self._person.tell(f"{figures.pop('adapter')} on {link.path}; its servos report nothing")
        for name, figure in figures.items():
            self._person.tell(f"  {name}: {figure}")
        findings = [(row.level, row.message) for row in rows if row.level]
        if isinstance(link, PulseLink) and link.is_holding:
            findings.append(
                (Level.WARN, "an earlier program left the servos holding; switch them off")
            )
        return findings

    def _imu(self) -> list[Finding]:
        if (path := self._wiring.imu) is None:
            self._person.tell("IMU: none found; name one with --imu-port")
            return []
        samples, (status,) = listen(make_imu(self._robot, path, self._opener), self._person)
        up = np.mean([sample.acceleration for sample in samples], axis=0)
        gravity, tilt = math.hypot(*up), math.atan2(math.hypot(up[0], up[1]), up[2])
        self._person.tell(
            f"IMU on {path}: {status.values['protocol']} protocol, {len(samples)} Hz,"
            f" {gravity:.2f} m/s², tilted {math.degrees(tilt):.1f}°"
        )
        findings = []
        if abs(gravity / GRAVITY - 1) > 0.1:
            findings.append("the IMU does not feel 1 g; keep the robot still and try again")
        if tilt > _MOST_TILT:
            findings.append(
                f"the IMU has the robot tilted by {math.degrees(tilt):.0f}°; if it is level,"
                " `hexapod calibrate --only imu` corrects imu.mounting"
            )
        return [(Level.WARN, text) for text in findings]

    def _forces(self) -> list[Finding]:
        if not (paths := self._wiring.forces):
            self._person.tell("Force sensors: none found; name them with --force-ports")
            return []
        samples, statuses = listen(
            make_force_sensors(self._robot, paths, self._opener), self._person
        )
        for status in statuses:
            values = status.values
            loads = (
                f"{leg} {np.mean([s.force[2] for s in samples if s.leg == leg]):.1f} N"
                for leg in values["feet"].split()
            )
            serial_number = values["serial number"] or "without a serial number"
            self._person.tell(f"DAQ {serial_number} on {values['port']}: {', '.join(loads)}")
        return [(status.level, status.message) for status in statuses if status.level]
