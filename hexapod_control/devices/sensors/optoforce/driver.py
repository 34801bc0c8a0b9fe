"""The driver of all six feet."""

from collections.abc import Sequence
from typing import NamedTuple

from hexapod_control.devices.port import PortOpener, SerialPort
from hexapod_control.devices.sensors.optoforce import protocol
from hexapod_control.devices.sensors.optoforce.daq import Daq
from hexapod_control.devices.sensors.optoforce.foot import FootSensor
from hexapod_control.devices.sensors.optoforce.roster import Roster
from hexapod_control.errors import DeviceError, OptionError
from hexapod_control.robot.hardware import DaqSpec, FootSensorSpec, ForceSpec
from hexapod_control.robot.model import GRAVITY, LEG_NAMES, Robot
from hexapod_control.signals import Activity, Progress
from hexapod_control.status import Level, Reason, Status


class ForceSample(NamedTuple):
    """The force on one foot."""

    leg: str
    force: tuple[float, float, float]  # N in the sensor's frame; compression is +z


class ForceDriver:
    """Gives each foot's force at 100 Hz. `paths` has a port for each entry of `force.daqs`."""

    def __init__(self, robot: Robot, paths: Sequence[str], opener: PortOpener = SerialPort) -> None:
        spec = robot.force or ForceSpec()
        if len(paths) != len(spec.daqs):
            raise OptionError(
                f"{robot.name} has {len(spec.daqs)} force DAQs and {len(paths)} ports were given;"
                " give one port for each, or list your DAQs under force.daqs in a robot file"
            )
        self.feet = {leg: FootSensor(spec.feet.get(leg, FootSensorSpec())) for leg in LEG_NAMES}
        self._daqs = [Daq(path, opener) for path in paths]
        self._roster = Roster(spec.daqs)
        self._entries: list[DaqSpec | None] = [None] * len(paths)
        self._faults = [""] * len(paths)
        self._suspect_tare = robot.mass * GRAVITY / len(LEG_NAMES)
        self._feet_clear = False

    def connect(self) -> None:
        """Open every port, or raise `DeviceError`. The DAQs are started by polling."""
        try:
            for daq in self._daqs:
                daq.link.open()
        except DeviceError:
            self.close()
            raise

    def poll(
        self, now_s: float, timeout: float = 0.0, only_newest: bool = False
    ) -> list[ForceSample]:
        """New samples, oldest first for each foot, waiting at most `timeout` seconds for bytes."""
        liveliest = max(self._daqs, key=lambda daq: (daq.link.is_open, daq.link.sampled_at))
        samples: list[ForceSample] = []
        first = -1 if only_newest and not self._feet_clear else 0  # a tare needs every frame
        for port, daq in enumerate(self._daqs):
            measurements = daq.poll(now_s, timeout if daq is liveliest else 0.0)
            if not (daq.asked and daq.link.is_streaming):
                self._roster.vacate(port)
            elif measurements:
                self._entries[port] = entry = self._roster.spec_on(port, daq.serial_number)
                if entry is not None:
                    samples += self._convert(port, entry.feet, measurements[first:])
        return samples

    def report(self, progress: Progress) -> None:
        """Follow the gait, so as to tare while it holds the feet in the air."""
        feet_clear = progress.activity == Activity.FEET_CLEAR
        if self._feet_clear and not feet_clear:
            for foot in self.feet.values():
                foot.end_tare(completed=progress.activity == Activity.RAISING)
        self._feet_clear = feet_clear

    def statuses(self) -> list[Status]:
        """The health of the DAQ on each port."""
        statuses = []
        for port, (daq, entry) in enumerate(zip(self._daqs, self._entries, strict=True)):
            values = {
                "port": daq.link.path,
                "serial number": daq.serial_number or "",
                "feet": " ".join(entry.feet) if entry else "",
                "skipped bytes": str(daq.framer.skipped),
            }
            verdict = _line_verdict(daq) or self._feet_verdict(port)
            statuses.append(Status(f"force daq {port + 1}", *verdict, values))
        return statuses

    def close(self) -> None:
        """Give the ports up."""
        for daq in self._daqs:
            daq.link.close()

    def _convert(
        self, port: int, legs: tuple[str, ...], measurements: list[protocol.Measurement]
    ) -> list[ForceSample]:
        samples = []
        for measurement in measurements:
            faults = protocol.faulty_channels(measurement, len(legs))
            for channel, leg in enumerate(legs):
                if channel not in faults:
                    counts = measurement.counts[3 * channel : 3 * channel + 3]
                    if self._feet_clear:
                        self.feet[leg].note_unloaded(counts)
                    samples.append(ForceSample(leg, self.feet[leg].force(counts)))
        self._faults[port] = Reason.of(
            *(Reason.of(why).within(f"{legs[channel]} {{}}") for channel, why in faults.items())
        )
        return samples

    def _feet_verdict(self, port: int) -> tuple[Level, str]:
        daq, entry = self._daqs[port], self._entries[port]
        if entry is None:
            return Level.ERROR, Reason(
                f"DAQ {daq.serial_number} on {daq.link.path} is not in the robot file",
                "correct the serial numbers under force.daqs",
            )
        if faults := self._faults[port]:
            return Level.ERROR, faults
        if entry.serial_number and not daq.serial_number:
            return Level.WARN, (
                f"the DAQ on {daq.link.path} gives no serial number;"
                f" taking it for {entry.serial_number} from the order of the ports"
            )
        if pressed := [leg for leg in entry.feet if self.feet[leg].tared_load > self._suspect_tare]:
            return Level.WARN, Reason(
                f"{', '.join(pressed)} seemed loaded at the tare",
                "stand up again on level ground, or store the zeros with `hexapod calibrate`",
            )
        return Level.OK, "streaming"


def _line_verdict(daq: Daq) -> tuple[Level, str] | None:
    link = daq.link
    if not link.is_open:
        return Level.ERROR, link.trouble
    if link.is_starting or (link.is_streaming and not daq.asked):
        return Level.OK, "starting"
    if link.is_streaming:
        return None
    if daq.frozen:
        return Level.ERROR, Reason(f"the DAQ on {link.path} repeats one frame", "plug it in again")
    return Level.ERROR, Reason(
        f"no OptoForce DAQ answers on {link.path}", "check the port and its cable"
    )
