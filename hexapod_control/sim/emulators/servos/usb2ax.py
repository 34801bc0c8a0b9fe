"""The USB2AX, an adapter with commands of its own, after the source of its firmware."""

from hexapod_control.sim.emulators.servos.adapters import FtdiAdapter
from hexapod_control.sim.emulators.servos.chain import Chain
from hexapod_control.sim.emulators.servos.protocol1 import status_packet

_ERROR_RANGE = 0x08
_BROADCAST, _ADAPTER = 0xFE, 0xFD
_PING, _READ, _WRITE, _RESET, _BOOTLOAD, _SYNC_READ = 0x01, 0x02, 0x03, 0x06, 0x08, 0x84
_USB_DELAY = 0.0005  # s
_USB_PACKET = 16  # bytes
_BUFFERS = {4: 128, 5: 254}  # bytes on their way to USB, by firmware
_CLOCK = 16_000_000  # Hz
_TIMER_UNIT = 20e-6  # s
_BOOTLOADER_BAUD = 1200
# Registers 4 to 6 of firmware 5, and constants in 4: the timeouts for a servo, for flushing to
# USB and for the host, in timer units.
_TIMEOUTS, _LEAST_TIMEOUTS = bytes([50, 4, 100]), bytes([8, 0, 10])
_SERVO_TIMEOUT, _HOST_TIMEOUT = 4, 6


class Usb2ax(FtdiAdapter):
    """Firmware 4, or 5 RC1, as it is when freshly plugged in.

    It holds back whatever might begin a packet for itself, and passes the rest on. After each USB
    packet, firmware 4 waits for its UART to report a finished transmission. If no byte has gone
    out since the UART was last reset, that never comes, and it is `hung` until it is unplugged.

    Answers go into a ring buffer that is never checked for room. A real host empties it at its own
    pace; this one is the slowest, and takes nothing before the last answer to a request has come.
    """

    def __init__(self, chain: Chain, firmware: int = 4) -> None:
        super().__init__(chain, _USB_DELAY)
        self.firmware = firmware
        self.registers = bytearray([0x01, 0x42, firmware, _ADAPTER, *_TIMEOUTS, *bytes(11)])
        self.lose_usb_power()

    def lose_usb_power(self) -> None:
        self.hung = self.in_bootloader = self._has_transmitted = self._restarted = False
        self._held, self._passed = bytearray(), bytearray()
        self._header, self._still_to_pass = b"", 0
        self._held_at = 0.0

    def set_baud(self, baud: int) -> None:
        plain, doubled = (_CLOCK // (n * max(round(_CLOCK / n / baud), 1)) for n in (16, 8))
        self.baud = plain
        if abs(doubled - baud) < abs(plain - baud):
            # Setting the UART's doubling bit also writes back, and so clears, its finished flag.
            self.baud, self._has_transmitted = doubled, False
        self.in_bootloader |= baud == _BOOTLOADER_BAUD

    def advance(self, now: float) -> bytes:
        self.chain.advance(now)
        return self._give_up_waiting(now)

    def _take(self, data: bytes, now: float) -> bytes:
        answer = self._give_up_waiting(now)
        self._held_at = now
        # Where the USB packets end matters only until the first byte has gone out.
        size = _USB_PACKET if not self._has_transmitted else max(len(data), 1)
        for start in range(0, len(data), size):
            if self.hung or self.in_bootloader:
                break
            self._held += data[start : start + size]
            self._restarted = False
            while self._held and (more := self._sift(now)) is not None:
                answer += more
            answer += self._flush(now)
            self.hung = self.firmware == 4 and not (self._has_transmitted or self._restarted)
        return b"" if self.hung else answer

    def _give_up_waiting(self, now: float) -> bytes:
        """Even a checksum of FF waits this long, since it might begin a packet."""
        waiting = self._held or self._still_to_pass
        if not waiting or now - self._held_at <= self.registers[_HOST_TIMEOUT] * _TIMER_UNIT:
            return b""
        if self._still_to_pass:  # firmware 5 then sends the broken packet's header once more
            self._held[:], self._still_to_pass = self._header, 0
        self._pass(len(self._held))
        return b"" if self.hung else self._flush(now)

    def _sift(self, now: float) -> bytes | None:
        """Deal with the first of the held bytes. None if more must come first."""
        held = self._held
        if self._still_to_pass:
            count = min(self._still_to_pass, len(held))
            self._still_to_pass -= count
            return self._pass(count)
        if held[0] != 0xFF:
            return self._pass(len(held) if (start := held.find(0xFF)) < 0 else start)
        if (len(held) > 1 and held[1] != 0xFF) or held[2:3] == b"\xff":
            return self._pass(1)
        if len(held) >= 3 and held[2] not in (_ADAPTER, _BROADCAST):
            if self.firmware == 4:
                return self._pass(3)
            if len(held) >= 4:
                self._header, self._still_to_pass = bytes(held[:4]), max(held[3], 1)
                return self._pass(4)
        return self._sift_own(now) if len(held) >= 4 else None

    def _sift_own(self, now: float) -> bytes | None:
        """The held bytes begin a packet for the adapter, or for everyone."""
        held, newer = self._held, self.firmware >= 5
        device, length = held[2:4]
        if not 1 < length < (124 if newer else 35):
            protocol_2 = device == _ADAPTER and length in (0x00, 0xFD)
            self._disown(4)
            return status_packet(_ADAPTER, _ERROR_RANGE) if newer and not protocol_2 else b""
        if len(held) < 5:
            return None
        instruction = held[4]
        own = (_READ, _RESET, _BOOTLOAD, *((_PING, _WRITE) if newer else ()))
        if instruction != _SYNC_READ and (device != _ADAPTER or instruction not in own):
            return self._disown(5)
        if len(held) < (end := length + 4):
            return None
        if sum(held[2:end]) & 0xFF != 0xFF:
            return self._disown(end)
        parameters = bytes(held[5 : end - 1])
        del held[:end]
        return self._flush(now) + self._obey(instruction, parameters)

    def _pass(self, count: int) -> bytes:
        self._passed += self._held[:count]
        del self._held[:count]
        return b""

    def _disown(self, count: int) -> bytes:
        return self._pass(count - (self._held[count - 1] == 0xFF))

    def _flush(self, now: float) -> bytes:
        if not self._passed:
            return b""
        data, self._has_transmitted = bytes(self._passed), True
        self._passed.clear()
        return self._transmit(data, now)[-_BUFFERS[self.firmware] :]

    def _obey(self, instruction: int, parameters: bytes) -> bytes:
        address, size = (*parameters, 0, 0)[:2]
        if instruction == _SYNC_READ:
            return self._sync_read(address, size, parameters[2:])
        if instruction == _READ:
            return self._read(address, size)
        if instruction == _WRITE:
            return self._write(address, parameters[1:])
        if instruction == _PING:
            return status_packet(_ADAPTER, 0)
        self.in_bootloader, self._restarted = instruction == _BOOTLOAD, True
        if instruction == _RESET:
            self.registers[4:7], self._has_transmitted = _TIMEOUTS, False
        return b""

    def _read(self, address: int, size: int) -> bytes:
        refusal = status_packet(_ADAPTER, _ERROR_RANGE)
        data = bytes(self.registers[address : address + size]).ljust(min(size, 253), b"\0")
        if self.firmware == 4:  # after its refusal it sends whatever follows its four registers
            return refusal * (address + size > 4) + status_packet(_ADAPTER, 0, data)
        fits = size and address + size <= len(self.registers)
        return status_packet(_ADAPTER, 0, data) if fits else refusal

    def _write(self, address: int, data: bytes) -> bytes:
        wanted = self.registers[:address] + data + self.registers[address + len(data) :]
        fits = data and address >= 4 and address + len(data) <= len(self.registers)
        if not fits or any(a < b for a, b in zip(wanted[4:7], _LEAST_TIMEOUTS, strict=True)):
            return status_packet(_ADAPTER, _ERROR_RANGE)
        self.registers = wanted
        return status_packet(_ADAPTER, 0)

    def _sync_read(self, address: int, size: int, ids: bytes) -> bytes:
        fits = size <= 6 if self.firmware == 4 else size <= 122 and size * len(ids) <= 229
        if not size or not fits:
            return status_packet(_ADAPTER, _ERROR_RANGE)
        self._has_transmitted |= bool(ids)
        # Its patience runs to the end of the first byte, so at 9600 baud no servo is in time.
        timeout = self.registers[_SERVO_TIMEOUT] * _TIMER_UNIT
        latest = timeout - 10 / self.baud
        data, byte_count, silence = bytearray(), 8 * len(ids), 0.0
        for answer in self._wire.read_each(ids, address, size, self.baud):
            if answer and answer[0] <= latest:
                data += answer[1]
                byte_count += 6 + size
                silence += answer[0]
            else:
                data += b"\xff" * size
                silence += timeout
        self._spend(byte_count, silence)
        return status_packet(_ADAPTER, 0, bytes(data))
