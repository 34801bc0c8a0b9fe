"""A servo loop on an emulated bus, with the test in the controller's place."""

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.devices.servos.loop import ServoLoop
from hexapod_control.robot.model import TICK
from hexapod_control.robot.servo_models import AX, STS, X
from hexapod_control.signals import Activity, JointCommand, Mode, Progress
from hexapod_control.sim.emulators.servos.adapters import FtdiAdapter
from hexapod_control.sim.emulators.servos.dynamixel_ax import AxChain
from hexapod_control.sim.emulators.servos.dynamixel_x import XChain
from hexapod_control.sim.emulators.servos.feetech import StsChain
from hexapod_control.sim.emulators.servos.usb2ax import Usb2ax
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World

CHAINS = {AX: AxChain, X: XChain, STS: StsChain}
ADAPTERS = {
    "v04": lambda chain: Usb2ax(chain, 4),
    "v05": lambda chain: Usb2ax(chain, 5),
    "ftdi": FtdiAdapter,
    "slow ftdi": lambda chain: FtdiAdapter(chain, latency=0.016),
    "echoing": lambda chain: FtdiAdapter(chain, echoes=True),
}


class Stand:
    """The robot hangs in the air. `sent` has every packet that the driver wrote."""

    def __init__(self, robot, adapter=None, sensors=(), seed=0, wear="none"):
        self.robot = robot
        self.world = World(robot, wear=wear)
        self.world.hold_body((0, 0, 0.5))
        emulator = None
        if family := robot.servos.row.family:
            self.chain = CHAINS[family](self.world, seed)
            self.servos = self.chain.servos
            emulator = ADAPTERS[adapter or ("v04" if family is AX else "ftdi")](self.chain)
        self.bench = Bench(self.world, sensors, seed, emulator)
        self.line = self.bench.lines["servos"]
        self.loop = ServoLoop(robot, "servos", self.open_port)
        self.sent, self.opened = [], []
        self.clock_offset = 0.0
        send = self.line.send
        self.line.send = lambda data, now: (self.sent.append(data.lstrip(b"\0")), send(data, now))

    def open_port(self, path, baud):
        self.opened.append(baud)
        return self.bench.open_port(path, baud)

    def up(self):
        self.loop.connect()
        self.tick()
        assert self.loop.request("stand")[0]
        self.run(2.0, lambda: self.reading.mode is Mode.RISING, self.tick)
        self.pose = self.reading.positions
        self.report(activity=Activity.STANDING)
        assert self.loop.mode is Mode.STANDING
        return self

    def report(self, **fields):
        self.loop.report(Progress(self.reading.stamp, **fields))

    def tick(self, goals=None, answer=True):
        start = self.bench.time
        self.reading = self.loop.read(round((1000 + start + self.clock_offset) * 1e9), start)
        if answer:
            wanted = self.reading.goals if goals is None else goals
            self.loop.write(JointCommand(self.reading.stamp, wanted))
        self.busy = self.bench.time - start
        self.bench.advance(start + TICK)
        return self.reading

    def wave(self):
        return self.tick(self.pose + 0.15 * np.sin(8 * self.bench.time))

    def run(self, seconds, until=lambda: False, tick=None):
        """Seconds that passed until the condition held, or None."""
        start = self.bench.time
        while self.bench.time - start < seconds:
            (tick or self.wave)()
            if until():
                return self.bench.time - start
        return None

    def until_mode(self, mode, seconds):
        return self.run(seconds, lambda: self.loop.mode is mode)

    def status(self, name):
        return next(status for status in self.loop.statuses() if status.name == name)

    def registers(self, name):
        return [servo[name] for servo in self.servos.values()]

    def goals_stay(self, seconds=0.3):
        before = self.world.motors.goal.copy()
        self.run(seconds)
        return np.array_equal(before, self.world.motors.goal)
