"""Which of the computer's serial ports are the robot's."""

from collections.abc import Sequence
from dataclasses import dataclass

from hexapod_control.devices.usb import UsbPort
from hexapod_control.errors import DeviceError
from hexapod_control.robot.model import Robot

_FTDI, _MICROSTRAIN = 0x0403, 0x199B
_USB2AX, _OPTOFORCE = (0x16D0, 0x06A7), (0x04D8, 0x000A)


@dataclass(frozen=True)
class Wiring:
    """The ports to use; a device without one is absent."""

    servos: str | None = None
    imu: str | None = None
    forces: tuple[str, ...] = ()

    def servo_port(self) -> str:
        """The servos' port, or a `DeviceError` that says how to name it."""
        if self.servos is None:
            raise DeviceError(
                "found no single USB2AX or FTDI adapter; plug one in, or name it with --servo-port"
            )
        return self.servos


def describe(port: UsbPort) -> str:
    """The kind of device behind a port."""
    if (port.vendor, port.product) == _USB2AX:
        return "USB2AX"
    if (port.vendor, port.product) == _OPTOFORCE:
        return "OptoForce DAQ"
    return {_FTDI: "FTDI adapter", _MICROSTRAIN: "MicroStrain IMU"}.get(port.vendor, "other")


def complete(given: Wiring, robot: Robot, ports: Sequence[UsbPort]) -> Wiring:
    """Fill in what was not given: from the robot file, else from USB IDs that leave no doubt."""

    def only(kind: str, count: int = 1) -> tuple[str, ...]:
        paths = tuple(sorted(port.path for port in ports if describe(port) == kind))
        return paths if len(paths) == count else ()

    adapters = only("USB2AX") if robot.servos.driver == "dynamixel" else ()
    servos = given.servos or robot.servos.port or next(iter(adapters + only("FTDI adapter")), None)
    imu, forces = given.imu, given.forces
    if not imu and robot.imu and robot.imu.driver == "microstrain":
        imu = robot.imu.port or next(iter(only("MicroStrain IMU")), None)
    if not forces and robot.force:
        daqs = robot.force.daqs
        named = tuple(daq.port for daq in daqs if daq.port)
        forces = named if len(named) == len(daqs) else only("OptoForce DAQ", len(daqs))
    return Wiring(servos, imu, forces)
