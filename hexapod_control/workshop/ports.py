"""Which of the computer's serial ports are the robot's."""

from collections.abc import Sequence
from dataclasses import dataclass

from hexapod_control.devices.usb import UsbPort, why_no_port
from hexapod_control.errors import DeviceError
from hexapod_control.robot.drivers import FORCE_DRIVERS, IMU_DRIVERS, SERVO_DRIVERS, Driver, UsbKind
from hexapod_control.robot.model import Robot


@dataclass(frozen=True)
class Wiring:
    """The ports to use; a device without one is absent."""

    servos: str | None = None
    imu: str | None = None
    forces: tuple[str, ...] = ()
    why_no_servos: str = "found no single servo adapter; plug one in, or name it with --servo-port"

    def servo_port(self) -> str:
        """The servos' port, or a `DeviceError` that says how to name it."""
        if self.servos is None:
            raise DeviceError(self.why_no_servos)
        return self.servos


def describe(port: UsbPort) -> str:
    """The kind of device behind a port."""
    kinds = (kind for row in (*SERVO_DRIVERS, *IMU_DRIVERS, *FORCE_DRIVERS) for kind in row.usb)
    return next((kind.name for kind in kinds if _is_a(port, kind)), "other")


def complete(given: Wiring, robot: Robot, ports: Sequence[UsbPort]) -> Wiring:
    """Fill in what was not given: from the robot file, else from USB IDs that leave no doubt."""

    def only(row: Driver, count: int = 1) -> tuple[str, ...]:
        groups = (sorted(port.path for port in ports if _is_a(port, kind)) for kind in row.usb)
        return next((tuple(paths) for paths in groups if len(paths) == count), ())

    servos = given.servos or robot.servos.port or next(iter(only(robot.servos.row)), None)
    imu, forces = given.imu, given.forces
    if not imu and robot.imu and robot.imu.driver != "external":
        imu = robot.imu.port or next(iter(only(robot.imu.row)), None)
    if not forces and robot.force and robot.force.driver != "external":
        daqs = robot.force.daqs
        named = tuple(daq.port for daq in daqs if daq.port)
        forces = named if len(named) == len(daqs) else only(robot.force.row, len(daqs))
    if robot.servos.on_topics:
        return Wiring(None, imu, forces, "the joints are on topics; use their own driver's tools")
    if servos is None and (cause := why_no_port()):
        return Wiring(None, imu, forces, cause)
    return Wiring(servos, imu, forces)


def _is_a(port: UsbPort, kind: UsbKind) -> bool:
    return port.vendor == kind.vendor and kind.product in (None, port.product)
