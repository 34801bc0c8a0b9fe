"""Feetech STS servos in position mode, after the maker's SDK and its memory table."""

import math
from typing import ClassVar

from hexapod_control.sim.emulators.servos.adapters import FtdiAdapter
from hexapod_control.sim.emulators.servos.bus_servo import (
    BusServo,
    Condition,
    Output,
    Status,
    Table,
)
from hexapod_control.sim.emulators.servos.chain import Chain
from hexapod_control.sim.emulators.servos.protocol1 import Protocol1Wire
from hexapod_control.sim.world import World

ERROR_VOLTAGE, ERROR_OVERHEAT, ERROR_OVERLOAD = 0x01, 0x04, 0x20

_RAM, _GOAL, _MOVE = range(40, 80), 42, range(41, 48)
_RATES = (1_000_000, 500_000, 250_000, 128_000, 115_200, 76_800, 57_600, 38_400)
_TURN = 4096
_RECENTRE = 128  # as a value of the torque switch
_FINE_SPEED, _ZERO_IS_FULL_SPEED, _COUNTS_TURNS = 0x04, 0x08, 0x10  # bits of the phase
_ACCELERATION_UNIT = 100  # counts/s²
_DUTY_PER_RADIAN = 0.166  # for each unit of the P gain, as Rhoban measured it
# Counts/s, by model number. The STS3250's is an estimate from a recording of a fast sweep.
_TOP_SPEED, _TOP_SPEEDS = 3400, {2825: 5600}
_CRAWL, _STILL = 1e-6, 0.05  # rad/s
_TURNAROUND = 20e-6  # s that it needs to answer, beside its return delay; an estimate
_LOW_VOLTAGE_LIMIT = 80  # in units of 0.1 V; all that tells the 7.4 V STS3215 from the 12 V one
_FACTORY = {
    "firmware": 0x0A03,
    "id": 1,
    "status_level": 1,
    "max_position": _TURN - 1,
    "temperature_limit": 70,
    "max_voltage": 140,
    "min_voltage": 40,
    "max_torque": 1000,
    "phase": 12,
    "unloading": 44,
    "alarm_led": 47,
    "p_gain": 32,
    "d_gain": 32,
    "least_torque": 16,
    "cw_dead_zone": 1,
    "ccw_dead_zone": 1,
    "resolution": 1,
    "protective_torque": 20,
    "protection_time": 200,
    "overload_torque": 80,
    "acceleration_limit": 50,
}


def _signed(word: int, sign_bit: int) -> int:
    return -(word & ~(1 << sign_bit)) if word >> sign_bit & 1 else word


def _word(value: float, sign_bit: int) -> int:
    return min(round(abs(value)), (1 << sign_bit) - 1) | (value < 0) << sign_bit


class StsServo(BusServo):
    """It refuses nothing. While it is locked, a write to its EEPROM lasts until it restarts.

    Any part of a move gives it torque: the maker's library starts a wheel by its speed alone.
    """

    registers: ClassVar[Table] = {
        "firmware": (0, 2, None),
        "model": (3, 2, None),
        "id": (5, 1, 253),
        "baud": (6, 1, 7),
        "return_delay": (7, 1, 254),
        "status_level": (8, 1, 1),
        "min_position": (9, 2, _TURN - 1),
        "max_position": (11, 2, _TURN - 1),
        "temperature_limit": (13, 1, 100),
        "max_voltage": (14, 1, 254),
        "min_voltage": (15, 1, 254),
        "max_torque": (16, 2, 1000),
        "phase": (18, 1, 254),
        "unloading": (19, 1, 254),
        "alarm_led": (20, 1, 254),
        "p_gain": (21, 1, 254),
        "d_gain": (22, 1, 254),
        "i_gain": (23, 1, 254),
        "least_torque": (24, 1, 254),
        "cw_dead_zone": (26, 1, 16),
        "ccw_dead_zone": (27, 1, 16),
        "resolution": (30, 1, 128),
        "offset": (31, 2, 0xFFF),
        "mode": (33, 1, 3),
        "protective_torque": (34, 1, 100),
        "protection_time": (35, 1, 254),
        "overload_torque": (36, 1, 100),
        "torque_enable": (40, 1, _RECENTRE),
        "acceleration": (41, 1, 254),
        "goal": (_GOAL, 2, 0xFFFF),
        "goal_time": (44, 2, 1000),
        "goal_speed": (46, 2, 0xFFFF),
        "torque_limit": (48, 2, 1000),
        "lock": (55, 1, 1),
        "position": (56, 2, None),
        "speed": (58, 2, None),
        "load": (60, 2, None),
        "voltage": (62, 1, None),
        "temperature": (63, 1, None),
        "registered": (64, 1, None),
        "status": (65, 1, None),
        "moving": (66, 1, None),
        "acceleration_limit": (85, 1, 254),
    }
    table_size, count, centre, noise = 87, math.tau / _TURN, _TURN // 2, 0.4
    motion_registers = range(58, 67)

    def __setitem__(self, name: str, value: int) -> None:
        """What is set by name is also stored."""
        super().__setitem__(name, value)
        address, size, _ = self.registers[name]
        self._stored[address : address + size] = self.table[address : address + size]

    @property
    def return_delay(self) -> float:
        return _TURNAROUND + super().return_delay

    def sense(self, shaft: int) -> None:
        self._shaft = shaft
        count = (shaft - self._offset) // max(self.table[30], 1)
        self._note(
            "position", _word(count, 15) if self.table[18] & _COUNTS_TURNS else count % _TURN
        )

    def sense_motion(self, speed: float, duty: float) -> None:
        self._note("speed", _word(speed / self.count, 15))
        self._note("load", _word(1000 * duty, 10))
        self._note("moving", abs(speed) > _STILL)

    def aim(self) -> int:
        """A goal beyond its limits is not refused: it goes to the limit."""
        goal = min(max(_signed(self["goal"], 15), self["min_position"]), self["max_position"])
        return goal * max(self.table[30], 1) + self._offset

    def output(self) -> Output:
        if self["torque_enable"] != 1 or self["mode"] or not self["p_gain"]:
            return Output(0.0, 0.0, 1.0, 0.0)
        limit, least = self["torque_limit"] / 1000, self["least_torque"] / 1000
        if self.alarms & ERROR_OVERLOAD:
            limit = min(limit, self["protective_torque"] / 100)
        ramp = (max(limit - least, 0.0) or 1.0) / (self["p_gain"] * _DUTY_PER_RADIAN)
        return Output(limit, self["cw_dead_zone"] * self.count, ramp, least, self._speed())

    def age(self, condition: Condition) -> None:
        self._note("voltage", condition.decivolts)
        self._note("temperature", condition.temperature)
        self._overloaded_for += condition.elapsed
        self._overloaded_for *= 100 * condition.duty > self["overload_torque"]
        self._flag(self.alarms & ERROR_OVERLOAD)
        if not self["min_voltage"] <= condition.decivolts <= self["max_voltage"]:
            self.raise_alarm(ERROR_VOLTAGE)
        if condition.temperature > self["temperature_limit"]:
            self.raise_alarm(ERROR_OVERHEAT)
        if 100 * self._overloaded_for > self["protection_time"]:
            self._overloaded_for = 0.0
            self.raise_alarm(ERROR_OVERLOAD & self["unloading"])

    def raise_alarm(self, error: int = ERROR_OVERLOAD) -> None:
        """An overload only weakens it, and only until the next goal."""
        self._flag(self.alarms | error)
        if error & self["unloading"] & ~ERROR_OVERLOAD:
            self._note("torque_enable", 0)
        self._on_change()

    def restart(self) -> None:
        measured = self.table[62:64]
        self.table[:] = self._stored
        self.table[_RAM.start : _RAM.stop] = bytes(len(_RAM))
        self.table[62:64] = measured
        self.alarms, self._deferred = 0, None
        self.sense(self._shaft)
        self["torque_limit"], self["lock"] = self["max_torque"], 1

    def factory_reset(self) -> None:
        self._stored = bytearray(self.table_size)
        for name, value in {**_FACTORY, "model": self._model}.items():
            self[name] = value
        self.restart()

    def execute(self, instruction: int, parameters: bytes) -> Status | None:
        data = b""
        if instruction == 0x02 and len(parameters) == 2:
            data = bytes(self.table[parameters[0] : sum(parameters)]).ljust(parameters[1], b"\0")
        elif instruction == 0x03 and parameters:
            self.write(parameters[0], parameters[1:])
        elif instruction == 0x04 and parameters:
            self._deferred, self["registered"] = parameters, 1
        elif instruction == 0x05 and (deferred := self._deferred):
            self._deferred, self["registered"] = None, 0
            self.write(deferred[0], deferred[1:])
        elif instruction != 0x01:
            return None
        answers = instruction in (0x01, 0x02) or self["status_level"]
        return (self.alarms, data[:250]) if answers else None

    def write(self, address: int, data: bytes) -> int:
        table, end = self.table, address + len(data)
        if (address, end) == (_GOAL, _GOAL + 2) and table[40] == 1 and not self.alarms:
            table[address:end] = data  # the write of every tick, made cheap
            if table[41] or table[85]:
                self._on_change()
            return 0
        had_torque = table[40]
        for at, byte in enumerate(data, address):
            if 5 <= at < 56 or 80 <= at < self.table_size:
                table[at] = byte
        if address not in _RAM and not self["lock"]:
            self._stored[address:end] = table[address:end]
            self.eeprom_writes += 1
        if table[40] == _RECENTRE:
            table[40], self["offset"] = had_torque, _word(self._shaft - self.centre, 11)
            self.sense(self._shaft)
        if address <= _GOAL < end:
            self._flag(self.alarms & ~ERROR_OVERLOAD)
        if address < _MOVE.stop and end > _MOVE.start:
            table[40] = not self.alarms & self["unloading"]
        self._on_change()
        return 0

    @property
    def _offset(self) -> int:
        return _signed(self["offset"], 11)

    def _rate(self, code: int) -> float:
        return _RATES[code] if code < len(_RATES) else 0.0

    def _flag(self, alarms: int) -> None:
        self.alarms = self.table[65] = alarms

    def _speed(self) -> float:
        """Even without an acceleration of its own, it keeps to the factory's limit on that."""
        unit = 1 if self["phase"] & _FINE_SPEED else 50  # counts/s
        top = _TOP_SPEEDS.get(self._model, _TOP_SPEED)
        speed = min((self["goal_speed"] & 0x7FFF) * unit, top) * self.count
        if not speed and not self["phase"] & _ZERO_IS_FULL_SPEED:
            return _CRAWL
        speed = speed or top * self.count
        if units := [self[name] for name in ("acceleration", "acceleration_limit") if self[name]]:
            return min(speed, self._ramp_speed(min(units) * _ACCELERATION_UNIT * self.count))
        return speed


class _StsWire(Protocol1Wire):
    longest_packet, has_sync_read, answers_a_bad_checksum = 250, True, False


class StsChain(Chain):
    """A robot's STS servos."""

    servo_kind, wire_kind = StsServo, _StsWire

    def __init__(self, world: World, seed: int = 0) -> None:
        super().__init__(world, seed)
        for servo, actuator in zip(self.servos.values(), world.robot.actuators, strict=True):
            if actuator.rated_voltage < _LOW_VOLTAGE_LIMIT / 10:
                servo["max_voltage"] = _LOW_VOLTAGE_LIMIT


def emulate(world: World, seed: int) -> FtdiAdapter:
    """Behind a USB serial bridge that passes answers on within a millisecond."""
    return FtdiAdapter(StsChain(world, seed))
