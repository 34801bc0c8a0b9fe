"""What the servos are plugged into: a plain FTDI bridge, or a USB2AX with its own commands."""

from collections.abc import Iterator

from hexapod_control.sim.emulators.ax_chain import AxChain
from hexapod_control.sim.emulators.ax_servo import ERROR_CHECKSUM, ERROR_RANGE

_BROADCAST, _ADAPTER = 0xFE, 0xFD
_SERVO_BUFFER = 143  # bytes
_PACKET_GAP = 0.1  # s
_USB_DELAY = 0.0005  # s


def status_packet(device: int, error: int, data: bytes = b"") -> bytes:
    """A device's answer, framed."""
    body = bytes([device, len(data) + 2, error]) + data
    return b"\xff\xff" + body + bytes([~sum(body) & 0xFF])


class FtdiAdapter:
    """Passes bytes both ways, and holds answers back for its latency timer, in seconds."""

    def __init__(self, chain: AxChain, latency: float = 0.001) -> None:
        self.chain = chain
        self.latency = latency
        self.baud = 1_000_000
        self.answer_time = 0.0
        self._pending = bytearray()
        self._heard_at = 0.0

    def receive(self, data: bytes, now: float) -> bytes:
        if now - self._heard_at > _PACKET_GAP:
            self._pending.clear()
        self._heard_at = now
        self._pending += data
        self.answer_time = self.latency
        return b"".join(self._handle(packet) for packet in self._packets())

    def advance(self, now: float) -> bytes:
        self.chain.advance(now)
        return b""

    def _packets(self) -> Iterator[bytes]:
        """Whole packets from the ID to the checksum."""
        pending = self._pending
        while len(pending) >= 4:
            if pending[0] != 0xFF or pending[1] != 0xFF or pending[2] == 0xFF or pending[3] < 2:
                del pending[0]
            elif len(pending) < (end := pending[3] + 4):
                return
            else:
                packet = bytes(pending[2:end])
                del pending[:end]
                yield packet

    def _handle(self, packet: bytes) -> bytes:
        device, instruction, parameters = packet[0], packet[2], packet[3:-1]
        listeners = self.chain.listeners(self.baud)
        self._spend(len(packet) + 2)
        if len(packet) + 2 > _SERVO_BUFFER:
            return b""
        if sum(packet) & 0xFF != 0xFF:
            heard = any(servo["status_level"] == 2 for servo in listeners.get(device, ()))
            return status_packet(device, ERROR_CHECKSUM) if heard else b""
        if device != _BROADCAST:
            return self._address(device, instruction, parameters)
        if instruction == 0x83 and len(parameters) > 2:
            address, size = parameters[:2]
            for start in range(2, len(parameters) - size, size + 1):
                for servo in listeners.get(parameters[start], ()):
                    servo.write(address, parameters[start + 1 : start + 1 + size])
        else:
            for servo in [servo for group in listeners.values() for servo in group]:
                servo.execute(instruction, parameters)
        self.chain.drive()
        return b""

    def _address(self, device: int, instruction: int, parameters: bytes) -> bytes:
        self.chain.sense()
        answers = []
        for servo in self.chain.listeners(self.baud).get(device, ()):
            if instruction == 0x02 and sum(parameters) > 38:
                self.chain.sense_motion(servo)
            if status := servo.execute(instruction, parameters):
                answers.append(status_packet(device, *status))
                self._spend(len(answers[-1]), servo["return_delay"])
        if instruction != 0x02:
            self.chain.drive()
        if len(answers) > 1:  # servos that share an ID talk over each other
            return answers[0][:-1] + bytes([answers[0][-1] ^ 0x55])
        return b"".join(answers)

    def _spend(self, byte_count: int, return_delay: int = 0) -> None:
        self.answer_time += 10 * byte_count / self.baud + 2e-6 * return_delay


class Usb2ax(FtdiAdapter):
    """Firmware 4 or 5. Once in its bootloader it is deaf."""

    def __init__(self, chain: AxChain, firmware: int = 4) -> None:
        super().__init__(chain, _USB_DELAY)
        self.firmware = firmware
        self.in_bootloader = False

    def _handle(self, packet: bytes) -> bytes:
        device, instruction, parameters = packet[0], packet[2], packet[3:-1]
        if self.in_bootloader:
            return b""
        if device != _ADAPTER and (device, instruction) != (_BROADCAST, 0x84):
            answer = super()._handle(packet)
            if self.firmware >= 5 and device == _BROADCAST and packet[1] >= 124:
                return status_packet(_ADAPTER, ERROR_RANGE)
            return answer
        if sum(packet) & 0xFF != 0xFF:
            return b""
        if instruction == 0x84 and len(parameters) >= 2:
            return self._sync_read(parameters[0], parameters[1], parameters[2:])
        if instruction == 0x02 and len(parameters) == 2:
            table = bytes([0x01, 0x42, self.firmware, _ADAPTER])
            table += bytes([50, 4, 100]) if self.firmware >= 5 else b""
            if sum(parameters) > len(table):
                return status_packet(_ADAPTER, ERROR_RANGE)
            return status_packet(_ADAPTER, 0, table[parameters[0] : sum(parameters)])
        self.in_bootloader = instruction == 0x08
        answered = self.firmware >= 5 and instruction in (0x01, 0x03)
        return status_packet(_ADAPTER, 0) if answered else b""

    def _sync_read(self, address: int, size: int, ids: bytes) -> bytes:
        if self.firmware >= 5:
            fits = size <= 122 and len(ids) <= 119 and size * len(ids) <= 229
        else:
            fits = size <= 6 and len(ids) <= 30
        if not size or not fits:
            return status_packet(_ADAPTER, ERROR_RANGE)
        self.chain.sense()
        listeners, end = self.chain.listeners(self.baud), address + size
        data = bytearray()
        answered = return_delays = 0
        for servo_id in ids:
            group = listeners.get(servo_id, ())
            if len(group) != 1 or not (table := group[0].table)[16] or end > len(table):
                data += b"\xff" * size
                continue
            if end > 38:
                self.chain.sense_motion(group[0])
            data += table[address:end]
            answered += 1
            return_delays += table[5]
        self._spend(8 * len(ids) + (6 + size) * answered, return_delays)
        self.answer_time += 0.001 * (len(ids) - answered)
        return status_packet(_ADAPTER, 0, bytes(data))
