"""Protocol 1.0 transfers, each reply matched to its request."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dynamixel_sdk import COMM_SUCCESS
from dynamixel_sdk.protocol1_packet_handler import Protocol1PacketHandler

from hexapod_control.devices.dynamixel.registers import FIRMWARE, ID, MODEL, Register
from hexapod_control.devices.dynamixel.sdk_port import SdkPort
from hexapod_control.devices.port import Port, read_until

_PING, _READ, _SYNC_READ = 0x01, 0x02, 0x84
_USB2AX_ID, _USB2AX_MODEL = 0xFD, 0x4201
_LONGEST_SYNC_READ = 6  # bytes a servo, in firmware v04
_MOST_SYNC_READS = 30  # servos, in firmware v04
# A longer broadcast draws an error from firmware v05; the servos' own buffer takes 143 bytes.
_MOST_SYNC_WRITE_BYTES = 119
_SPARE_BYTES = 2
_LATEST_REPLY = 1.0  # s


class Reply(NamedTuple):
    """A status packet's error byte and parameters."""

    error: int
    data: bytes


class Bus:
    """The servos on one port. Timeouts are in seconds; a lost port raises `DeviceError`.

    Packets have no sequence number, so a late reply looks like the answer to the next request of
    its kind. While a read is unanswered, the next one therefore asks for a byte or two more, and
    is known by its length. Replies keep their order, so any answer settles all earlier requests.
    """

    def __init__(self, port: Port) -> None:
        self.port = port
        self.garbled: Counter[int] = Counter()
        """How many replies from each ID had a bad checksum."""
        self._sdk_port = SdkPort(port)
        self._packets = Protocol1PacketHandler()
        self._unanswered: dict[tuple[int, int], float] = {}

    def usb2ax_firmware(self, timeout: float) -> int | None:
        """The adapter's firmware version if it is a USB2AX. Version 4 ignores a ping."""
        run = MODEL.through(ID)
        self._unanswered.clear()  # the answer never changes, so a late one is as good
        reply = self._ask(_USB2AX_ID, _READ, run, run.size, timeout)
        if reply is None or MODEL.value(reply.data, run) != _USB2AX_MODEL:
            return None
        return FIRMWARE.value(reply.data, run)

    def ping(self, servo: int, timeout: float) -> bool:
        """Whether a servo answers. It does so even if it is set not to answer reads."""
        return self._ask(servo, _PING, (), 0, timeout) is not None

    def read(self, servo: int, run: Register, timeout: float) -> Reply | None:
        """Bytes of one servo's table, or None if no good reply came in time."""
        for size in range(run.size, run.size + _SPARE_BYTES + 1):
            if not self._awaited(servo, size):
                reply = self._ask(servo, _READ, (run.address, size), size, timeout)
                return reply and Reply(reply.error, reply.data[: run.size])
        return None

    def sync_read(self, ids: Sequence[int], run: Register, timeout: float) -> list[bytes | None]:
        """The same bytes of each servo, through a USB2AX; None for a servo that gave none."""
        if len(ids) > _MOST_SYNC_READS:
            first, rest = ids[:_MOST_SYNC_READS], ids[_MOST_SYNC_READS:]
            return self.sync_read(first, run, timeout) + self.sync_read(rest, run, timeout)
        for size in range(run.size, _LONGEST_SYNC_READ + 1):
            total = size * len(ids)
            if self._awaited(_USB2AX_ID, total):
                continue
            reply = self._ask(_USB2AX_ID, _SYNC_READ, (run.address, size, *ids), total, timeout)
            if reply is None:
                break
            silence = b"\xff" * run.size
            parts = (reply.data[start : start + run.size] for start in range(0, total, size))
            return [None if part == silence else part for part in parts]
        return [None] * len(ids)

    def write(self, register: Register, values: Mapping[int, int]) -> None:
        """Give each servo ID its value, by SYNC_WRITE. No servo answers."""
        parameters = bytearray()
        for servo, value in values.items():
            parameters.append(servo)
            parameters += value.to_bytes(register.size, "little")
        step = _MOST_SYNC_WRITE_BYTES - _MOST_SYNC_WRITE_BYTES % (register.size + 1)
        for start in range(0, len(parameters), step):
            part = parameters[start : start + step]
            self._sdk_port.is_using = False
            self._packets.syncWriteTxOnly(self._sdk_port, *register, part, len(part))

    def pause(self, seconds: float) -> None:
        """Leave the bus quiet, as a servo needs while it writes its EEPROM."""
        read_until(self.port, lambda _: False, seconds)

    def _awaited(self, device: int, size: int) -> bool:
        sent = self._unanswered.get((device, size))
        return sent is not None and self.port.time() - sent < _LATEST_REPLY

    def _ask(
        self, device: int, instruction: int, parameters: Sequence[int], size: int, timeout: float
    ) -> Reply | None:
        port = self._sdk_port
        port.is_using = False  # the SDK leaves this set after any exception
        self._unanswered[device, size] = self.port.time()
        self._packets.txPacket(
            port, [0, 0, device, len(parameters) + 2, instruction, *parameters, 0]
        )
        port.expect(timeout)
        while not port.isPacketTimeout():
            packet, result = self._packets.rxPacket(port)
            # The SDK compares neither the sender nor the length with the request.
            if len(packet) == size + 6 and packet[2] == device:
                if result != COMM_SUCCESS:
                    self.garbled[device] += 1
                    break
                self._unanswered.clear()
                return Reply(packet[4], bytes(packet[5:-1]))
        return None
