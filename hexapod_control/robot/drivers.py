"""Every device that has a driver: one row each, and nothing else to register.

The robot file needs their names, and its layer may import neither drivers nor emulators. So a row
names them as `module:object`, within the room of its kind in `devices/` and in `sim/emulators/`.
"""

from dataclasses import dataclass
from typing import NamedTuple

from hexapod_control.robot.servo_models import AX, STS, Family, X


class UsbKind(NamedTuple):
    """A kind of USB serial port. Without a `product`, it is any of that vendor's."""

    name: str
    vendor: int
    product: int | None = None


@dataclass(frozen=True)
class Driver:
    """A sensor's row."""

    name: str  # as the robot file has it
    code: str
    emulator: str
    usb: tuple[UsbKind, ...] = ()  # where `doctor` and `calibrate` look for it, the likeliest first


@dataclass(frozen=True)
class ServoDriver(Driver):
    """A servo bus or board. Rows may share a name; the servos' family then picks one."""

    family: Family | None = None  # of bus servos, which report a position that gives way to a load
    takes_pulses: bool = False
    channels: int | None = None  # how many outputs a board has
    usual: tuple[tuple[str, str], ...] = ()  # keys and values for a file that gives none of its own


USB2AX = UsbKind("USB2AX", 0x16D0, 0x06A7)
FTDI = UsbKind("FTDI adapter", 0x0403)
_CH343 = UsbKind("CH343 adapter, such as Waveshare's", 0x1A86, 0x55D3)
CH340 = UsbKind("CH340 adapter, such as Feetech's", 0x1A86, 0x7523)
_OPENRB = UsbKind("OpenRB-150", 0x2F5D, 0x2202)
_MICROSTRAIN = UsbKind("MicroStrain IMU", 0x199B)
_OPTOFORCE = UsbKind("OptoForce DAQ", 0x04D8, 0x000A)
_PICO = UsbKind("Servo 2040, or another RP2040", 0x2E8A, 0x000A)

_HOBBY_GAIN = "servos.pulse_gain", "636.62"  # 500 to 2500 µs over 180°
_PI_BUS = "servos.port", "/dev/i2c-1"
_TWO_CELLS = ("safety.warn_voltage", "6.4"), ("safety.sit_voltage", "6.0")  # MakeYourPet's limits

SERVO_DRIVERS = (
    ServoDriver(
        "dynamixel", "dynamixel_ax:AxLink", "dynamixel_ax:emulate", (USB2AX, FTDI, _OPENRB), AX
    ),
    ServoDriver(
        "dynamixel", "dynamixel_x:XLink", "dynamixel_x:emulate", (FTDI, _OPENRB, USB2AX), X
    ),
    ServoDriver("feetech", "feetech:FeetechLink", "feetech:emulate", (_CH343, CH340, FTDI), STS),
    ServoDriver(
        "ssc32", "pwm.ssc32:Ssc32Link", "ssc32:Ssc32", (FTDI,), takes_pulses=True, channels=32
    ),
    ServoDriver(
        "pca9685",
        "pwm.pca9685:Pca9685Link",
        "pca9685:Pca9685Bus",
        takes_pulses=True,
        usual=(_HOBBY_GAIN, _PI_BUS),
    ),
    ServoDriver(
        "servo2040",
        "pwm.servo2040:Servo2040Link",
        "servo2040:Servo2040",
        (_PICO,),
        takes_pulses=True,
        channels=18,
        usual=(_HOBBY_GAIN, *_TWO_CELLS),
    ),
    # The servo node makes its link, which needs ROS 2. In lockstep, plain joints stand in for it.
    ServoDriver("topics", "simulated:SimulatedLink", "plain_joints:PlainJoints"),
    ServoDriver("none", "simulated:SimulatedLink", "plain_joints:PlainJoints"),
)
IMU_DRIVERS = (
    Driver("microstrain", "microstrain:ImuDriver", "microstrain:ImuEmulator", (_MICROSTRAIN,)),
    # It comes on a topic. In simulation, a MicroStrain stands in for it.
    Driver("external", "microstrain:ImuDriver", "microstrain:ImuEmulator"),
)
FORCE_DRIVERS = (
    Driver("optoforce", "optoforce:ForceDriver", "optoforce:DaqEmulator", (_OPTOFORCE,)),
    Driver("external", "optoforce:ForceDriver", "optoforce:DaqEmulator"),  # as the IMU's
)


def names(rows: tuple[Driver, ...]) -> tuple[str, ...]:
    """What a robot file may choose from."""
    return tuple(dict.fromkeys(row.name for row in rows))
