"""The serial ports on USB, and finding one again after it was unplugged."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from serial.tools import list_ports

from hexapod_control.errors import DeviceError
from hexapod_control.robot.drivers import CH340
from hexapod_control.status import Reason

_USB_DEVICES = Path("/sys/bus/usb/devices")


class UsbPort(NamedTuple):
    """A serial port on USB."""

    path: str
    vendor: int
    product: int
    serial_number: str
    socket: str


def usb_ports() -> list[UsbPort]:
    """The USB serial ports that are plugged in."""
    try:
        ports = list_ports.comports()
    except (OSError, TypeError, ValueError):  # sysfs entries vanish while a device is unplugged
        return []
    return [
        UsbPort(port.device, port.vid, port.pid, port.serial_number or "", port.location or "")
        for port in ports
        if port.vid is not None and port.pid is not None
    ]


def why_no_port() -> str:
    """The cause and the cure if a CH340 is plugged in and has no serial port; else empty."""
    wanted = f"{CH340.vendor:04x}", f"{CH340.product:04x}"
    for device in _USB_DEVICES.glob("*"):
        with contextlib.suppress(OSError):  # an interface has no IDs, and any entry may vanish
            ids = tuple((device / name).read_text().strip() for name in ("idVendor", "idProduct"))
            if ids == wanted and not any(device.glob("*/tty*")):
                return (
                    "a CH340 adapter, such as the FE-URT-1, is plugged in but has no port: on"
                    " Ubuntu 22.04 brltty takes it for a braille display; install the rules of"
                    " `hexapod doctor --udev` and restart, or run `sudo apt remove brltty`"
                )
    return ""


class PortFinder:
    """Follows a USB device that comes back under another name. Make it while it is at `path`.

    The device is known by its serial number or, if that is absent or shared, by its socket.
    """

    def __init__(self, path: str, listing: Callable[[], list[UsbPort]] = usb_ports) -> None:
        self._path, self._listing = path, listing
        ports, device = listing(), str(Path(path).resolve())
        self._known = known = next((port for port in ports if port.path == device), None)
        twins = [port for port in ports if known and port.serial_number == known.serial_number]
        self._by_socket = len(twins) != 1 or not twins[0].serial_number

    def current(self) -> str:
        """The device's present name. Raises `DeviceError` while a USB device is unplugged."""
        if self._known is None:
            return self._path
        for port in self._listing():
            if self._identity(port) == self._identity(self._known):
                return port.path
        # Its old name may by now belong to another device.
        raise DeviceError(Reason(f"{self._path} has gone", "check its USB cable"))

    def _identity(self, port: UsbPort) -> tuple[int, int, str]:
        return port.vendor, port.product, port.socket if self._by_socket else port.serial_number
