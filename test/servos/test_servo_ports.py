"""Real serial ports, on pseudo-terminals."""

import time

import pytest
from servo_harness import Stand

from hexapod_control.devices.port import SerialPort
from hexapod_control.devices.servos.bus.protocol1 import Protocol1Bus
from hexapod_control.devices.servos.loop import ServoLoop
from hexapod_control.devices.usb import PortFinder, UsbPort
from hexapod_control.errors import DeviceError
from hexapod_control.signals import Mode


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.03)


@pytest.mark.live
def test_a_second_copy_is_refused_and_an_unplugged_port_is_reopened(phantomx):
    stand = Stand(phantomx)
    with stand.bench.served() as paths:
        loop = ServoLoop(phantomx, paths.servos)
        loop.connect()
        with pytest.raises(DeviceError, match="in use by another program"):
            ServoLoop(phantomx, paths.servos).connect()

        def read():
            return loop.read(time.time_ns(), time.monotonic())

        stand.line.unplug()
        eventually(lambda: read().mode is Mode.FAULT)
        stand.line.plug()
        eventually(lambda: read().fresh.all())
        eventually(lambda: loop.request("reset")[0] and loop.request("stand")[0])
        eventually(lambda: all(stand.registers("torque_enable")))
        loop.close()
        eventually(lambda: not any(stand.registers("torque_enable")))


@pytest.mark.live
def test_a_rate_that_the_sdk_lacks_reaches_the_servo(phantomx):
    stand = Stand(phantomx)
    stand.servos["lf_coxa"]["baud"] = 7
    with stand.bench.served() as paths:
        port = SerialPort(paths.servos, 250_000)
        assert Protocol1Bus(port).ping(1, 20.0)
        assert not Protocol1Bus(port).ping(2, 0.05)
        port.close()


@pytest.mark.parametrize(
    ("name", "baud", "words"),
    [("absent", 9600, "does not exist"), ("file", 9600, "not a usable"), ("file", 1200, "boot")],
)
def test_a_bad_port_gets_its_cause(tmp_path, name, baud, words):
    (tmp_path / "file").touch()
    with pytest.raises(DeviceError, match=words):
        SerialPort(str(tmp_path / name), baud)


@pytest.mark.parametrize(("serial_numbers", "socket"), [("AB", "1-3"), ("AA", "1-1")])
def test_a_device_is_followed_to_its_new_name(serial_numbers, socket):
    ours, theirs = serial_numbers
    ports = [
        UsbPort("/dev/ttyACM0", 1, 2, ours, "1-1"),
        UsbPort("/dev/ttyACM1", 1, 2, theirs, "1-2"),
    ]
    finder = PortFinder("/dev/ttyACM0", lambda: ports)
    ports[:] = [UsbPort("/dev/ttyACM0", 1, 2, theirs, "1-2")]
    with pytest.raises(DeviceError, match="has gone"):
        finder.current()
    ports.append(UsbPort("/dev/ttyACM2", 1, 2, ours, socket))
    assert finder.current() == "/dev/ttyACM2"
