"""Requests and replies on a bus, each reply matched to its request, whatever the framing."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import ClassVar, NamedTuple

from hexapod_control.devices.port import Port
from hexapod_control.devices.servos.bus.register import Register
from hexapod_control.devices.servos.bus.sdk_port import SdkPort

PING, READ, WRITE, SYNC_READ, SYNC_WRITE = 0x01, 0x02, 0x03, 0x82, 0x83
BROADCAST_ID = 0xFE
SERVO_IDS = range(253)
SPARE_BYTES = 2
"""The most by which a read may be longer than its run."""
_LATEST_REPLY = 1.0  # s


class Reply(NamedTuple):
    """A status packet's error byte and parameters."""

    error: int
    data: bytes


class Packet(NamedTuple):
    """A whole status packet, as it came."""

    device: int
    reply: Reply
    intact: bool


class Bus(ABC):
    """The servos on one port. Timeouts are in seconds; a lost port raises `DeviceError`.

    Packets have no sequence number, so a late reply looks like the answer to the next request of
    its kind. While a read is unanswered, the next one therefore asks for a byte or two more, and
    is known by its length. Replies keep their order, so any answer settles all earlier requests.
    One that comes too late to be used still frees its own length.

    A timeout begins when the wire has had time for the request and its reply, so the same one
    serves at every baud rate. An adapter's echo of a request is dropped.
    """

    request_frame: ClassVar[int]
    """The bytes of a request beside its parameters."""
    reply_frame: ClassVar[int]
    field_size: ClassVar[int]
    """The bytes of an address, and of a length."""
    ping_size: ClassVar[int]
    """The parameters in the answer to a ping."""
    most_sync_write_bytes: ClassVar[int]

    def __init__(self, port: Port, baud: int = 1_000_000) -> None:
        self.port = port
        self.baud = baud
        self.garbled: Counter[int] = Counter()
        """How many replies from each ID had a bad checksum."""
        self._heard: set[int] = set()
        self._sdk_port = SdkPort(port, baud)
        self._unanswered: dict[tuple[int, int], float] = {}
        self._posted: tuple[int, Register, int] | None = None
        self._collected: Reply | None = None

    @classmethod
    def read_bytes(cls, run: Register) -> int:
        """What a read of one servo puts on the wire, in both directions."""
        return cls.request_frame + 2 * cls.field_size + cls.reply_frame + run.size

    @classmethod
    def write_bytes(cls, register: Register, servos: int) -> int:
        """What a `write` to so many servos puts on the wire."""
        return cls.request_frame + 2 * cls.field_size + servos * (1 + register.size)

    def wire_time(self, byte_count: int) -> float:
        """The seconds that so many bytes take."""
        return 10 * byte_count / self.baud

    def heard(self) -> set[int]:
        """Every ID that has sent an intact packet, however late."""
        return self._heard

    def ping(self, servo: int, timeout: float) -> bool:
        """Whether a servo answers. It does so even if it is set not to answer reads."""
        self.settle()
        return self._ask(servo, PING, b"", self.ping_size, timeout) is not None

    def read(self, servo: int, run: Register, timeout: float) -> Reply | None:
        """Bytes of one servo's table, or None if no good reply came in time."""
        self.settle()
        if (size := self._free_size(servo, run)) is None:
            return None
        return _trimmed(self._ask(servo, READ, self._fields(run.address, size), size, timeout), run)

    def post(self, servo: int, run: Register, timeout: float) -> None:
        """Begin a read without waiting for it. The next transfer first lets it finish."""
        self.settle()
        self._collected = None
        if (size := self._free_size(servo, run)) is not None:
            self._send(servo, READ, self._fields(run.address, size), size, timeout)
            self._posted = servo, run, size

    def collect(self) -> Reply | None:
        """The reply to the last `post`, once."""
        self.settle()
        reply, self._collected = self._collected, None
        return reply

    def sync_read(self, ids: Sequence[int], run: Register, timeout: float) -> dict[int, Reply]:
        """One request, which the servos answer in turn. Not every family has it."""
        self.settle()
        if (size := self._free_size(BROADCAST_ID, run)) is None:
            return {}
        others = self.wire_time((len(ids) - 1) * (self.reply_frame + size))
        parameters = self._fields(run.address, size) + bytes(ids)
        self._send(BROADCAST_ID, SYNC_READ, parameters, size, timeout + others)
        sent, replies = self._unanswered[BROADCAST_ID, size], {}
        while packet := self._receive(ids, size):
            if packet.intact:
                replies[packet.device] = Reply(packet.reply.error, packet.reply.data[: run.size])
            if packet.device == ids[-1]:
                return replies
        self._unanswered[BROADCAST_ID, size] = sent  # the rest may yet come
        return replies

    def write(self, register: Register, values: Mapping[int, int]) -> None:
        """Give each servo ID its value, by SYNC_WRITE. No servo answers."""
        self.settle()
        size = register.size + 1
        groups = b"".join([(v << 8 | i).to_bytes(size, "little") for i, v in values.items()])
        step = self.most_sync_write_bytes - self.most_sync_write_bytes % size
        for start in range(0, len(groups), step):
            parameters = self._fields(*register) + groups[start : start + step]
            self._transmit(BROADCAST_ID, SYNC_WRITE, parameters)

    def write_one(self, servo: int, register: Register, value: int, seconds: float) -> None:
        """Write to one servo, and leave it `seconds` for its EEPROM and for any answer."""
        data = value.to_bytes(register.size, "little")
        self.instruct(servo, WRITE, self._fields(register.address) + data, seconds)

    def instruct(self, servo: int, instruction: int, parameters: bytes, seconds: float) -> None:
        """Send any request, and then `pause`."""
        self.settle()
        self._transmit(servo, instruction, parameters)
        self.pause(seconds)

    def pause(self, seconds: float) -> None:
        """Leave the bus quiet, for late replies or for a servo that writes its EEPROM."""
        self.settle()
        self._sdk_port.expect(seconds)
        self._receive((), 0)

    def settle(self) -> None:
        """Let a posted read finish: the line is half-duplex, so a request would garble it."""
        if self._posted:
            (servo, run, size), self._posted = self._posted, None
            self._collected = _trimmed(self._reply_of(servo, size), run)

    @abstractmethod
    def _transmit(self, device: int, instruction: int, parameters: bytes) -> None:
        """Frame a request and write it."""

    @abstractmethod
    def _next_packet(self) -> Packet | None:
        """None for one that the deadline cut short, and for an echo."""

    def _fields(self, *numbers: int) -> bytes:
        return b"".join([number.to_bytes(self.field_size, "little") for number in numbers])

    def _free_size(self, device: int, run: Register) -> int | None:
        for size in range(run.size, run.size + SPARE_BYTES + 1):
            if not self._awaited(device, size):
                return size
        return None

    def _awaited(self, device: int, size: int) -> bool:
        sent = self._unanswered.get((device, size))
        return sent is not None and self.port.time() - sent < _LATEST_REPLY

    def _ask(
        self, device: int, instruction: int, parameters: bytes, size: int, timeout: float
    ) -> Reply | None:
        self._send(device, instruction, parameters, size, timeout)
        return self._reply_of(device, size)

    def _send(
        self, device: int, instruction: int, parameters: bytes, size: int, timeout: float
    ) -> None:
        self._unanswered[device, size] = self.port.time()
        self._transmit(device, instruction, parameters)
        self._sdk_port.expect(timeout + self.wire_time(self.reply_frame + size))

    def _reply_of(self, device: int, size: int) -> Reply | None:
        packet = self._receive((device,), size)
        return packet.reply if packet and packet.intact else None

    def _receive(self, devices: Collection[int], size: int) -> Packet | None:
        while not self._sdk_port.isPacketTimeout():
            if (packet := self._next_packet()) is None:
                continue
            if packet.intact:
                self._heard.add(packet.device)
                self._unanswered.pop((packet.device, len(packet.reply.data)), None)
            # The SDK compares neither the sender nor the length with the request.
            if packet.device in devices and len(packet.reply.data) == size:
                if packet.intact:
                    self._unanswered.clear()
                else:
                    self.garbled[packet.device] += 1
                return packet
        return None


def _trimmed(reply: Reply | None, run: Register) -> Reply | None:
    return reply and Reply(reply.error, reply.data[: run.size])
