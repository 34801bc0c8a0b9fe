import numpy as np
import pytest
from transforms3d.euler import euler2mat

from hexapod_control.errors import DeviceError
from hexapod_control.robot.model import GRAVITY, TICK
from hexapod_control.sim.wiring.lines import Line
from hexapod_control.sim.wiring.ports import MemoryPort


class Desk:
    """Sensors on a desk: a world whose truth the test sets, and the cables to its emulators."""

    def __init__(self, robot):
        self.robot = robot
        self.time = 0.0
        self.rpy = (0.0, 0.0, 0.0)
        self.rate = np.zeros(3)
        self.forces = np.zeros((6, 3))
        self.lines = {}
        self.openings = 0

    def imu(self):
        rotation = euler2mat(*self.rpy)
        return rotation, self.rate, GRAVITY * rotation[2]

    def foot_forces(self):
        return self.forces

    def plug(self, name, emulator):
        if name in self.lines:
            self.lines[name].unplug()
        self.lines[name] = Line(emulator)
        return emulator

    def open(self, path, baud):
        self.openings += 1
        if path not in self.lines:
            raise DeviceError(f"{path} does not exist")
        return MemoryPort(path, self.lines[path], baud, self)

    def run(self, driver, seconds, **options):
        samples = []
        for _ in range(round(seconds / TICK)):
            for _ in range(3):
                self.time += TICK / 3
                for line in self.lines.values():
                    line.advance(self.time)
            samples += driver.poll(self.time, **options)
        return samples


@pytest.fixture
def desk(phantomx):
    return Desk(phantomx)


class Recording:
    """A device that sends the same bytes over and over, and heeds nothing."""

    def __init__(self, data):
        self.data = data
        self.received = b""

    def receive(self, data, now):
        self.received += data
        return b""

    def advance(self, now):
        return self.data


@pytest.fixture
def recording():
    return Recording
