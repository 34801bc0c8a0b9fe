"""The IMU's driver: finds its protocol, starts it, and keeps it streaming."""

from collections.abc import Iterator

from hexapod_control.devices.port import PortOpener, SerialPort
from hexapod_control.devices.sensors.link import SensorLink
from hexapod_control.devices.sensors.microstrain import mip, single_byte
from hexapod_control.devices.sensors.microstrain.axes import ImuSample, Mounting, Record
from hexapod_control.robot.hardware import ImuSpec
from hexapod_control.robot.model import Robot
from hexapod_control.status import Level, Reason, Status

_COMMAND_PAUSE = 0.05
_PROBE_PAUSE = 0.1
_FIRST_SAMPLE = 0.3


class ImuDriver:
    """Gives samples in `base_link` at about 100 Hz. It saves no setting on the device.

    It waits for no acknowledgement: the proof that a command worked is that samples come.
    """

    def __init__(self, robot: Robot, path: str, opener: PortOpener = SerialPort) -> None:
        spec = robot.imu or ImuSpec()
        self.protocol = ""
        """`mip` or `single_byte`, once samples have come."""
        self._mounting = Mounting(spec.mounting)
        self._link = SensorLink(path, spec.baud, opener, self._handshake)
        self._mip, self._single_byte = mip.MipStream(), single_byte.SingleByteStream()
        self._samples = 0
        self._implausible = False

    def connect(self) -> None:
        """Open the port, or raise `DeviceError`. The device is started by polling."""
        self._link.open()

    def poll(
        self, now_s: float, timeout: float = 0.0, only_newest: bool = False
    ) -> list[ImuSample]:
        """New samples, oldest first, waiting at most `timeout` seconds for bytes."""
        data = self._link.read(now_s, timeout)
        records = self._decode(data) if data else []
        samples: list[ImuSample] = []
        for record in reversed(records):
            if sample := self._mounting.convert(record):
                samples.insert(0, sample)
                if only_newest:
                    break
        if records:
            self._implausible = not samples
        if samples:
            self._link.sampled_at = now_s
            self._samples += len(records)
        return samples

    def statuses(self) -> list[Status]:
        """The health of the device and its line."""
        stream = self._mip if self.protocol == "mip" else self._single_byte
        values = {
            "port": self._link.path,
            "protocol": self.protocol,
            "samples": str(self._samples),
            "skipped bytes": str(stream.framer.skipped),
        }
        return [Status("imu device", *self._verdict(), values)]

    def close(self) -> None:
        """Give the port up."""
        self._link.close()

    def _decode(self, data: bytes) -> list[Record]:
        if self.protocol != "single_byte" and (records := self._mip.feed(data)):
            self.protocol = "mip"
            return records
        if self.protocol != "mip" and (records := self._single_byte.feed(data)):
            self.protocol = "single_byte"
            return records
        return []

    def _handshake(self) -> Iterator[tuple[bytes, float]]:
        self.protocol, self._mip = "", mip.MipStream()
        yield single_byte.STOP, _PROBE_PAUSE
        yield mip.PING, _PROBE_PAUSE
        if not self._mip.heard:
            before = self._samples
            yield single_byte.START, _FIRST_SAMPLE
            if self._samples > before:
                return
        self.protocol = ""
        yield mip.ASK_BASE_RATE, _COMMAND_PAUSE
        for attitude in (mip.MATRIX, mip.EULER):
            yield self._mip.format_command(attitude), _COMMAND_PAUSE
            before = self._samples
            yield mip.STREAM_ON, _COMMAND_PAUSE
            yield mip.RESUME, _FIRST_SAMPLE
            if self._samples > before:
                return

    def _verdict(self) -> tuple[Level, str]:
        link = self._link
        if not link.is_open:
            return Level.ERROR, link.trouble
        if link.is_streaming:
            return Level.OK, "streaming"
        if link.is_starting:
            return Level.OK, "starting"
        if self._single_byte.frozen:
            return Level.ERROR, Reason(
                f"the IMU on {link.path} repeats one record", "plug it in again"
            )
        if self._implausible:
            return Level.ERROR, Reason(
                f"the IMU on {link.path} sends no valid attitude",
                "restore its factory settings",
            )
        return Level.ERROR, Reason(f"no IMU answers on {link.path}", "check the port and imu.baud")
