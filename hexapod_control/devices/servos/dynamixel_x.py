"""Dynamixel X servos, on Protocol 2.0."""

from typing import ClassVar

from hexapod_control.devices.servos.bus.dialect import (
    PATIENCE,
    Dialect,
    Identity,
    Report,
    Settings,
    State,
)
from hexapod_control.devices.servos.bus.link import BusLink
from hexapod_control.devices.servos.bus.protocol2 import Protocol2Bus
from hexapod_control.devices.servos.bus.register import Register, flag_names
from hexapod_control.devices.servos.bus.transfers import SERVO_IDS, Bus, Reply
from hexapod_control.robot.actuators import gain_register
from hexapod_control.robot.hardware import Compliance
from hexapod_control.robot.servo_models import ServoModel, X
from hexapod_control.status import Reason

_MODEL, _FIRMWARE = Register(0, 2), Register(6, 1)
_DRIVE_MODE, _OPERATING_MODE, _SECONDARY_ID = Register(10, 1), Register(11, 1), Register(12, 1)
_HOMING_OFFSET, _MAX_VOLTAGE, _PWM_LIMIT = Register(20, 4), Register(32, 2), Register(36, 2)
_UPPER_LIMIT, _LOWER_LIMIT = Register(48, 4), Register(52, 4)
_HARDWARE_ERROR, _I_GAIN, _WATCHDOG = Register(70, 1), Register(82, 2), Register(98, 1)
_PROFILE_ACCELERATION, _PROFILE_VELOCITY = Register(108, 4), Register(112, 4)
_POSITION, _VOLTAGE, _TEMPERATURE = Register(132, 4), Register(144, 2), Register(146, 1)

_HARDWARE_ERRORS = {
    0x01: "voltage",
    0x04: "overheat",
    0x08: "encoder",
    0x10: "electrical shock",
    0x20: "overload",
}
_ALERT = 0x80  # in a reply's error byte; the rest of it is the number of a refusal
_REVERSED = 0x01
_POSITION_MODE = 3
_LARGEST_OFFSET = 1024  # counts, in that mode
_TRIPPED = 0xFF
_WATCHDOG_TIME = 30  # in units of 20 ms: a little longer than the servo loop's own patience
_REBOOT = 0x08
_REBOOT_PAUSE, _LONGEST_REBOOT = 0.1, 2.0  # s
_TURN = X.last_count + 1


class XDialect(Dialect):
    """Torque locks its EEPROM, and after a shutdown only a reboot lets it take torque again."""

    family, protocol = X, Protocol2Bus
    baud_codes: ClassVar = {
        57_600: 1,
        1_000_000: 3,
        115_200: 2,
        2_000_000: 4,
        3_000_000: 5,
        4_000_000: 6,
        9_600: 0,
    }
    other_models: ClassVar = {
        30: "MX-28",
        311: "MX-64",
        321: "MX-106",
        350: "XL-320",
        1070: "XC430-W150",
        1080: "XC430-W240",
        1120: "XM540-W270",
    }
    full_torque, answer_everything = 885, 2

    id, baud, return_delay = Register(7, 1), Register(8, 1), Register(9, 1)
    torque_enable, status_level = Register(64, 1), Register(68, 1)
    stiffness = Register(84, 2)  # the position's P gain
    torque_limit = Register(100, 2)  # the goal PWM, which in position mode caps the output
    goal = Register(116, 4)
    settings = _MODEL.through(_LOWER_LIMIT)
    state = _POSITION
    vitals = torque_enable.through(_TEMPERATURE)

    watchdog = _WATCHDOG, _WATCHDOG_TIME
    unlocking: ClassVar = {torque_enable: 0}

    def identity(self, data: bytes) -> Identity:
        def value(register: Register) -> int:
            return register.value(data, self.settings, signed=register.size == 4)

        obstacle = ""
        if value(_OPERATING_MODE) != _POSITION_MODE:
            obstacle = Reason(
                f"is in operating mode {value(_OPERATING_MODE)}", "set it to 3, position"
            )
        elif (twin := value(_SECONDARY_ID)) in SERVO_IDS and twin != value(self.id):
            obstacle = Reason(f"would also obey ID {twin}", "set its secondary ID to 255")
        elif abs(value(_HOMING_OFFSET)) > _LARGEST_OFFSET:
            obstacle = Reason(
                "has a homing offset of over a quarter turn, which it ignores", "set it to 0"
            )
        offset, remarks = value(_HOMING_OFFSET), []
        seams = [offset]
        if value(_DRIVE_MODE) & _REVERSED:
            remarks.append("is set to reverse, which its sign in the robot file must allow for")
            # The manual's "not reversed" may mean the offset's counts or its side of the horn.
            seams.append(-offset)
        if offset:
            remarks.append(f"has a homing offset of {offset} counts, on top of its offset_deg")
        return Identity(
            number=value(_MODEL),
            firmware=str(value(_FIRMWARE)),
            return_delay=value(self.return_delay),
            limits=self.clear_of_the_seam(value(_LOWER_LIMIT), value(_UPPER_LIMIT), *seams),
            max_torque=value(_PWM_LIMIT),
            max_voltage=value(_MAX_VOLTAGE) / 10,
            # No profile, so that a goal counts at once; no integral, which would hide a load.
            preparation={_PROFILE_ACCELERATION: 0, _PROFILE_VELOCITY: 0, _I_GAIN: 0},
            obstacle=obstacle,
            remark=", and ".join(remarks),
        )

    def state_in(self, reply: Reply) -> State | None:
        if reply.error & ~_ALERT:
            return None
        # Without torque it counts whole turns too, and drops them when torque comes.
        position = int.from_bytes(reply.data, "little", signed=True) % _TURN
        return State(position, None, alerts=bool(reply.error))

    def report_in(self, reply: Reply) -> Report:
        def value(register: Register) -> int:
            return register.value(reply.data, self.vitals)

        errors, failure = flag_names(value(_HARDWARE_ERROR), _HARDWARE_ERRORS), ""
        if errors and not value(self.torque_enable):
            failure = f"shut down on {errors}"
        elif value(_WATCHDOG) == _TRIPPED:
            failure = "was stopped by its bus watchdog"
        return Report(
            position=value(_POSITION) % _TURN,
            voltage=value(_VOLTAGE) / 10,
            temperature=value(_TEMPERATURE),
            has_torque=bool(value(self.torque_enable)),
            torque_limit=value(self.torque_limit),
            stiffness=value(self.stiffness),
            errors=errors,
            failure=failure,
        )

    def loop_settings(self, model: ServoModel, compliance: Compliance) -> Settings:
        return {self.stiffness: gain_register(model, compliance)}

    def clear_alarm(self, bus: Bus, servo: int) -> None:
        reply = bus.read(servo, self.vitals, PATIENCE)
        if reply is None or not reply.error & _ALERT or self.report_in(reply).has_torque:
            return  # one that still holds its leg up is left alone
        bus.instruct(servo, _REBOOT, b"", _REBOOT_PAUSE)
        deadline = bus.port.time() + _LONGEST_REBOOT
        while not bus.ping(servo, PATIENCE) and bus.port.time() < deadline:
            pass


class XLink(BusLink):
    """X servos behind a U2D2 or any other adapter."""

    dialect = XDialect()
