"""Dynamixel AX servos, on Protocol 1.0."""

import struct
from collections.abc import Sequence
from typing import ClassVar

from hexapod_control.devices.servos.bus.dialect import (
    Dialect,
    Identity,
    Report,
    Settings,
    State,
    find_usb2ax,
)
from hexapod_control.devices.servos.bus.link import BusLink
from hexapod_control.devices.servos.bus.protocol1 import Protocol1Bus
from hexapod_control.devices.servos.bus.readers import Reader, SingleReader, Usb2axReader
from hexapod_control.devices.servos.bus.register import Register, flag_names
from hexapod_control.devices.servos.bus.transfers import Bus, Reply
from hexapod_control.robot.hardware import Compliance
from hexapod_control.robot.servo_models import AX, ServoModel
from hexapod_control.status import Reason

_MODEL, _FIRMWARE = Register(0, 2), Register(2, 1)
_LOWER_LIMIT, _UPPER_LIMIT, _MAX_TORQUE = Register(6, 2), Register(8, 2), Register(14, 2)
_MAX_VOLTAGE, _MOVING_SPEED, _POSITION = Register(13, 1), Register(32, 2), Register(36, 2)
_VOLTAGE, _TEMPERATURE, _PUNCH = Register(42, 1), Register(43, 1), Register(48, 2)

_ERRORS = {
    0x01: "voltage",
    0x02: "angle limit",
    0x04: "overheat",
    0x08: "range",
    0x10: "checksum",
    0x20: "overload",
    0x40: "instruction",
}
_SHUTDOWN_ERRORS = 0x04 | 0x20
_unpack_state = struct.Struct("<HH").unpack


class AxDialect(Dialect):
    """A goal switches its torque on. It has neither a watchdog nor a SYNC_READ of its own."""

    family, protocol = AX, Protocol1Bus
    baud_codes: ClassVar = {
        1_000_000: 1,
        500_000: 3,
        400_000: 4,
        250_000: 7,
        200_000: 9,
        115_200: 16,
        57_600: 34,
        19_200: 103,
        9_600: 207,
    }
    other_models: ClassVar = {29: "MX-28", 310: "MX-64", 320: "MX-106"}
    full_torque, answer_everything = 1023, 2

    id, baud, return_delay = Register(3, 1), Register(4, 1), Register(5, 1)
    status_level, torque_enable = Register(16, 1), Register(24, 1)
    stiffness = Register(26, 4)  # a margin and a slope for each direction
    goal, torque_limit = Register(30, 2), Register(34, 2)
    settings = _MODEL.through(status_level)
    state = torque_limit.through(_POSITION)
    vitals = torque_enable.through(_TEMPERATURE)

    def identity(self, data: bytes) -> Identity:
        def value(register: Register) -> int:
            return register.value(data, self.settings)

        limits = value(_LOWER_LIMIT), value(_UPPER_LIMIT)
        return Identity(
            number=value(_MODEL),
            firmware=str(value(_FIRMWARE)),
            return_delay=value(self.return_delay),
            limits=limits,
            max_torque=value(_MAX_TORQUE),
            max_voltage=value(_MAX_VOLTAGE) / 10,
            preparation={_MOVING_SPEED: 0},  # which is full speed
            obstacle=Reason("is in wheel mode", "set its CCW limit to 1023")
            if limits == (0, 0)
            else "",
        )

    def state_in(self, reply: Reply) -> State | None:
        limit, position = _unpack_state(reply.data)
        possible = limit <= self.full_torque and position <= AX.last_count
        return State(position, limit) if possible else None

    def report_in(self, reply: Reply) -> Report:
        def value(register: Register) -> int:
            return register.value(reply.data, self.vitals)

        alarms = flag_names(reply.error & _SHUTDOWN_ERRORS, _ERRORS)
        return Report(
            position=value(_POSITION),
            voltage=value(_VOLTAGE) / 10,
            temperature=value(_TEMPERATURE),
            has_torque=bool(value(self.torque_enable)),
            torque_limit=value(self.torque_limit),
            stiffness=value(self.stiffness),
            errors=flag_names(reply.error, _ERRORS),
            failure=alarms and f"shut down on {alarms}",
        )

    def loop_settings(self, model: ServoModel, compliance: Compliance) -> Settings:
        curve = bytes([compliance.margin] * 2 + [compliance.slope] * 2)
        return {self.stiffness: int.from_bytes(curve, "little"), _PUNCH: compliance.punch}

    def find_reader(self, bus: Bus, ids: Sequence[int], budget: float) -> Reader:
        if (firmware := find_usb2ax(bus)) is None:
            return SingleReader(ids, budget)
        return Usb2axReader(ids, budget, firmware)


class AxLink(BusLink):
    """AX servos behind a USB2AX or any plain adapter."""

    dialect = AxDialect()
