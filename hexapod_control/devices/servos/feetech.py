"""Feetech STS servos, which Waveshare sells as ST. Their framing is Dynamixel Protocol 1.0's."""

from typing import ClassVar

from hexapod_control.devices.servos.bus.dialect import Dialect, Identity, Report, Settings, State
from hexapod_control.devices.servos.bus.link import BusLink
from hexapod_control.devices.servos.bus.protocol1 import Protocol1Bus
from hexapod_control.devices.servos.bus.register import Register, flag_names
from hexapod_control.devices.servos.bus.transfers import Reply
from hexapod_control.robot.actuators import dead_zone_register, gain_register
from hexapod_control.robot.hardware import Compliance
from hexapod_control.robot.servo_models import STS, ServoModel
from hexapod_control.status import Reason

_FIRMWARE, _MODEL = Register(0, 2), Register(3, 2)
_LOWER_LIMIT, _UPPER_LIMIT, _MAX_TORQUE = Register(9, 2), Register(11, 2), Register(16, 2)
_PHASE, _I_GAIN, _DEAD_ZONES = Register(18, 1), Register(23, 1), Register(26, 2)
_RESOLUTION, _OFFSET, _MODE = Register(30, 1), Register(31, 2), Register(33, 1)
_ACCELERATION, _GOAL_TIME, _GOAL_SPEED = Register(41, 1), Register(44, 2), Register(46, 2)
_LOCK, _POSITION = Register(55, 1), Register(56, 2)
_VOLTAGE, _TEMPERATURE = Register(62, 1), Register(63, 1)
_MAX_VOLTAGE, _UNLOADING, _ACCELERATION_LIMIT = Register(14, 1), Register(19, 1), Register(85, 1)

_ERRORS = {0x01: "voltage", 0x02: "encoder", 0x04: "overheat", 0x08: "current", 0x20: "overload"}
_GRAVE_ERRORS = 0x02 | 0x04 | 0x08 | 0x20
_FINE_SPEED, _ZERO_IS_FULL_SPEED, _COUNTS_TURNS = 0x04, 0x08, 0x10  # bits of the phase
_AMPLE_SPEED = 10_000  # counts/s; about twice that of the fastest model
_COARSE_SPEED_UNIT = 50  # counts/s
_LARGEST_OFFSET = 1024  # counts; with more, the encoder's own seam is within a joint's usual travel
_POSITION_SIGN_BIT, _OFFSET_SIGN_BIT = 15, 11
_VOLTAGE_ERROR = 0x01  # also among the reasons for unloading
_FACTORY_LIMIT, _TWO_FULL_CELLS = 80, 86  # in units of 0.1 V, for the 7.4 V model


class StsDialect(Dialect):
    """A goal switches its torque on, and it has no watchdog.

    Its gains lie in the EEPROM. While that is locked, a write takes effect but is not stored, so
    changing them wears nothing out.
    """

    family, protocol = STS, Protocol1Bus
    baud_codes: ClassVar = {
        1_000_000: 0,
        500_000: 1,
        250_000: 2,
        128_000: 3,
        115_200: 4,
        76_800: 5,
        57_600: 6,
        38_400: 7,
    }
    other_models: ClassVar = {1284: "SCS0009", 11272: "SM8512BL"}
    minds_mixed_firmware = True
    full_torque, answer_everything = 1000, 1

    id, baud, return_delay = Register(5, 1), Register(6, 1), Register(7, 1)
    status_level, torque_enable = Register(8, 1), Register(40, 1)
    stiffness = Register(21, 1)  # the position's P gain
    goal, torque_limit = Register(42, 2), Register(48, 2)
    settings = _FIRMWARE.through(_POSITION)
    state = torque_limit.through(_POSITION)
    vitals = stiffness.through(_TEMPERATURE)

    unlocking: ClassVar = {_LOCK: 0}
    locking: ClassVar = {_LOCK: 1}

    def identity(self, data: bytes) -> Identity:
        def value(register: Register) -> int:
            return register.value(data, self.settings)

        limits, obstacle = (value(_LOWER_LIMIT), value(_UPPER_LIMIT)), ""
        offset = _signed(value(_OFFSET), _OFFSET_SIGN_BIT)
        # One that counts turns starts within its encoder's own turn, which the offset then shifts.
        seam = -offset if value(_PHASE) & _COUNTS_TURNS else 0
        if value(_MODE):
            obstacle = Reason(f"is in mode {value(_MODE)}", "set it to 0, position")
        elif limits == (0, 0):
            obstacle = Reason("is set to turn without end", "set its max angle limit to 4095")
        elif value(_RESOLUTION) > 1:
            obstacle = Reason(
                f"would turn {value(_RESOLUTION)} times too far", "set its resolution to 1"
            )
        elif abs(seam) > _LARGEST_OFFSET or value(_POSITION) > STS.last_count:
            obstacle = Reason(
                "counts whole turns, and may be one off", "clear bit 4 of register 18, phase"
            )
        return Identity(
            number=value(_MODEL),
            firmware=f"{data[0]}.{data[1]}",
            return_delay=value(self.return_delay),
            limits=self.clear_of_the_seam(*limits, seam),
            max_torque=value(_MAX_TORQUE),
            max_voltage=_highest_voltage(value(_MAX_VOLTAGE), value(_UNLOADING)),
            # No ramps, so that a goal counts at once; no integral, which would hide a load.
            preparation={
                **self.locking,
                _ACCELERATION_LIMIT: 0,
                _ACCELERATION: 0,
                _GOAL_TIME: 0,
                _GOAL_SPEED: _full_speed(value(_PHASE)),
                _I_GAIN: 0,
            },
            obstacle=obstacle,
            remark=f"has its centre moved by {offset} counts, on top of its offset_deg"
            if offset
            else "",
        )

    def state_in(self, reply: Reply) -> State | None:
        limit = self.torque_limit.value(reply.data, self.state)
        position = _signed(_POSITION.value(reply.data, self.state), _POSITION_SIGN_BIT)
        # One that counts whole turns would take any goal of ours for an order to turn back.
        if limit > self.full_torque or not 0 <= position <= STS.last_count:
            return None
        # The next goal clears an overload's flag, so a second sighting cannot be waited for.
        return State(position, limit, _failure(reply.error))

    def report_in(self, reply: Reply) -> Report:
        def value(register: Register) -> int:
            return register.value(reply.data, self.vitals)

        is_charged = _FACTORY_LIMIT <= value(_VOLTAGE) <= _TWO_FULL_CELLS
        return Report(
            position=_signed(value(_POSITION), _POSITION_SIGN_BIT),
            voltage=value(_VOLTAGE) / 10,
            temperature=value(_TEMPERATURE),
            has_torque=bool(value(self.torque_enable)),
            torque_limit=value(self.torque_limit),
            stiffness=value(self.stiffness),
            errors=flag_names(reply.error & ~(_VOLTAGE_ERROR * is_charged), _ERRORS),
            failure=_failure(reply.error),
        )

    def loop_settings(self, model: ServoModel, compliance: Compliance) -> Settings:
        dead_zones = dead_zone_register(compliance) * 0x0101  # one for each direction
        return {self.stiffness: gain_register(model, compliance), _DEAD_ZONES: dead_zones}


class FeetechLink(BusLink):
    """STS servos behind any half-duplex adapter."""

    dialect = StsDialect()


def _signed(word: int, sign_bit: int) -> int:
    """Its negative numbers are a sign and a magnitude."""
    size = word & ~(1 << sign_bit)
    return -size if word >> sign_bit & 1 else size


def _highest_voltage(limit: int, unloading: int) -> float:
    """A charged battery of two cells passes the factory's limit, which then only raises a flag."""
    harmless = limit == _FACTORY_LIMIT and not unloading & _VOLTAGE_ERROR
    return (_TWO_FULL_CELLS if harmless else limit) / 10


def _full_speed(phase: int) -> int:
    """The goal speed that limits nothing. With some phases, zero stops the servo."""
    if phase & _ZERO_IS_FULL_SPEED:
        return 0
    return _AMPLE_SPEED if phase & _FINE_SPEED else _AMPLE_SPEED // _COARSE_SPEED_UNIT


def _failure(error: int) -> str:
    grave = flag_names(error & _GRAVE_ERRORS, _ERRORS)
    return grave and f"cut its output on {grave}"
